using System.Globalization;
using Succinct.Basics;
using Succinct.Input.Tables;

namespace Succinct.Input.Groups;

/// <summary>Turns the labels of a table into its groups, as <c>--positive</c>, <c>--negative</c> and <c>--cutoff</c> ask.</summary>
/// <param name="Rows">The rows, each with its group as its label.</param>
/// <param name="Positive">The first group, if it was asked for or follows from what was.</param>
/// <param name="Negative">The second group, if it was asked for.</param>
/// <param name="Warnings">Sentences on what may be a mistake.</param>
internal sealed record Sides(List<LabelRow> Rows, string? Positive, string? Negative, List<string> Warnings)
{
    public const int MostLabelsShown = 10;

    private const string Rest = "rest";

    /// <summary>Whether the rows are one group, and each has its number.</summary>
    public bool IsMeasurement { get; private init; }

    /// <summary>Whether a number divides the samples. A positive side such as <c>&lt;18</c> implies one, unless it is a label.</summary>
    public static bool HasCutoff(GroupTable groups, IEnumerable<string> cells) => groups.Cutoff is not null
        || (BoundOf(groups.Positive) is not null && !cells.Contains(groups.Positive!.Trim()));

    public static Sides ByCutoff(List<LabelRow> rows, GroupTable groups)
    {
        Measurement? bound = BoundOf(groups.Positive);
        (decimal cutoff, string relation) = (groups.Cutoff ?? bound!.Value.Value, bound?.Relation ?? ">=");
        bool isInclusive = relation is ">=" or "<";
        string number = cutoff.ToString("0.############################", CultureInfo.InvariantCulture);
        (string high, string low) = isInclusive ? ($">={number}", $"<{number}") : ($">{number}", $"<={number}");
        (string positive, string negative) = relation[0] == '>' ? (high, low) : (low, high);
        if ((groups.Positive is not null && bound?.Value != cutoff) || (groups.Negative is not null && BoundOf(groups.Negative) != BoundOf(negative)))
        {
            throw new UsageException("--cutoff decides which samples are positive and negative. "
                + $"Leave out --positive and --negative, or swap the sides with --positive '<{number}'.");
        }

        List<LabelRow> placed = Measure(rows, "a cutoff", (row, measurement) => measurement.IsAbove(cutoff, isInclusive) is { } isAbove
            ? row with { Label = isAbove ? high : low }
            : row with { Label = null, Omission = Omission.AstrideCutoff });
        return new Sides(placed, positive, negative, []);
    }

    /// <summary>Makes one group of the rows that have a number.</summary>
    public static Sides ByValue(List<LabelRow> rows, string name) =>
        new(Measure(rows, "a measurement", (row, measurement) => row with { Label = name, Value = (double)measurement.Value }), null, null, [])
        {
            IsMeasurement = true,
        };

    /// <summary>Whether most cells are numbers, with more than two values. The rest are then taken for slips, and refused.</summary>
    public static bool HoldsMeasurements(List<LabelRow> rows)
    {
        List<LabelRow> measured = ByValue(rows, "").Rows.FindAll(row => row.Label is not null);
        List<LabelRow> numbers = measured.FindAll(row => row.Fault is null);
        return 2 * numbers.Count > measured.Count && numbers.DistinctBy(row => row.Value).Count() > 2;
    }

    /// <summary>The bound in a side such as <c>&lt;18</c>, or null.</summary>
    private static Measurement? BoundOf(string? side) =>
        side.AsSpan().ContainsAny(Measurement.SignCharacters) && Measurement.Parse(side!.Trim()) is { Relation: not "" } bound ? bound : null;

    private static List<LabelRow> Measure(List<LabelRow> rows, string purpose, Func<LabelRow, Measurement, LabelRow> place)
    {
        char mark = Measurement.DecimalMarkOf(rows.Select(row => row.Cell));
        bool hasNegatives = rows.Exists(row => row.Label is not (null or "-9") && Measurement.Parse(row.Cell, mark)?.Value < 0);
        return rows.ConvertAll(row =>
            row.Label is null || Labels.IsNotMeasured(row.Label) || (row.Label == "-9" && !hasNegatives) ? row with { Label = null }
            : Measurement.Parse(row.Cell, mark) is { } measurement ? place(row, measurement)
            : row with { Fault = $"{Wording.Quote(row.Cell)} is not plainly a number, which {purpose} needs. Write it as 0.5, 1024, <=0.06, >32 or NA." });
    }

    public static Sides ByLabel(List<LabelRow> rows, GroupTable groups, string file)
    {
        List<string> labels = [.. rows.Select(row => row.Label).OfType<string>().Order(StringComparer.Ordinal).Distinct(Labels.Comparer)];
        if (labels.Count == 0)
        {
            return new Sides(rows, null, null, []);
        }

        List<string> warnings = [];
        List<string> Find(string? wanted, string flag) => wanted is null ? [] : FindLabels(wanted, labels, flag, file, warnings);

        bool takesRest = Labels.Comparer.Equals(groups.Negative, Rest) && !labels.Contains(Rest, Labels.Comparer);
        (List<string> positives, List<string> negatives) = (Find(groups.Positive, "--positive"), Find(takesRest ? null : groups.Negative, "--negative"));
        if (positives.Find(negatives.Contains) is { } both)
        {
            throw new UsageException($"{file}: {Wording.Quote(both)} is given to both --positive and --negative. Keep it in one.");
        }

        string[] missing = [.. Labels.MissingCodes(labels).Except([.. positives, .. negatives])];
        labels.RemoveAll(missing.Contains);
        if (groups.Negative is not null && positives.Count == 0)
        {
            List<string> others = [.. labels.Except(negatives)];
            positives.Add((others is [var only] ? only : Labels.DefaultPositive(labels) is { } usual && others.Contains(usual) ? usual : null)
                ?? throw new UsageException($"{file}: it is not clear which group is positive. Give --positive one of: {Wording.Some(others, MostLabelsShown)}."));
        }

        string? positive = positives.Count > 0 ? string.Join(',', positives) : null;
        string? negative = takesRest ? Rest : negatives.Count > 0 ? string.Join(',', negatives) : null;
        LabelRow Place(LabelRow row) =>
            row.Label is null || missing.Contains(row.Label) ? row with { Label = null }
            : positives.Contains(row.Label, Labels.Comparer) ? row with { Label = positive }
            : takesRest || negatives.Contains(row.Label, Labels.Comparer) ? row with { Label = negative }
            : negative is null ? row
            : row with { Label = null, Omission = Omission.OtherLabel };

        return new Sides(rows.ConvertAll(Place), positive, negative, warnings);
    }

    /// <summary>The labels that a flag names. One of several may be absent, as I is where no sample is intermediate.</summary>
    private static List<string> FindLabels(string wanted, List<string> labels, string flag, string file, List<string> warnings)
    {
        string? Find(string text) => labels.Find(label => Labels.Comparer.Equals(label, Labels.Parse(text.Trim())));

        // "1,0" is two labels here, though a cell that reads so holds the number 1.
        bool isWhole = !wanted.Contains(',') || labels.Contains(wanted.Trim(), Labels.Comparer);
        string[] pieces = isWhole ? [wanted] : wanted.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        List<string> found = [.. pieces.Select(Find).OfType<string>().Distinct()];
        Remarks.Add(warnings, $"No row of {file} has these labels of {flag}", [.. pieces.Where(piece => Find(piece) is null)]);
        return found.Count > 0
            ? found
            : throw new UsageException($"{file}: no sample is {Wording.Quote(wanted)}. Give {flag} one of: {Wording.Some(labels, MostLabelsShown)}; or choose a --column.");
    }
}
