using System.Globalization;

namespace Succinct.Input.Tables;

/// <summary>What the cells of a column of groups mean.</summary>
internal static class Labels
{
    private static readonly string[] Missing = ["", "NA", "N/A", "#N/A", "#NA", "<NA>", "NaN", "NULL", ".", "?"];
    private static readonly string[] NotMeasured = ["-", "--", "\u2013", "\u2014", "ND", "N.D.", "NT", "not tested", "not done", "missing"];

    /// <summary>The pairs whose positive side is beyond doubt.</summary>
    private static readonly (string Positive, string Negative)[] Pairs =
    [
        ("yes", "no"), ("y", "n"), ("true", "false"), ("t", "f"), ("+", "-"), ("positive", "negative"), ("pos", "neg"),
        ("present", "absent"), ("case", "control"), ("r", "s"), ("resistant", "susceptible"), ("resistant", "sensitive"),
    ];

    public static StringComparer Comparer => StringComparer.OrdinalIgnoreCase;

    /// <summary>The label in a cell, with <c>1.0</c> and <c>1,00</c> as <c>1</c>; null for a missing value.</summary>
    public static string? Parse(string cell)
    {
        if (Missing.Contains(cell, Comparer))
        {
            return null;
        }

        int point = cell.AsSpan().IndexOfAny('.', ',');
        bool isWhole = point > 0 && long.TryParse(cell[..point], CultureInfo.InvariantCulture, out _) && !cell.AsSpan(point + 1).ContainsAnyExcept('0');
        return isWhole ? cell[..point] : cell;
    }

    /// <summary>Whether a cell is a missing value, in a column whose values are not labels.</summary>
    public static bool IsNotMeasured(string cell) => Missing.Contains(cell, Comparer) || NotMeasured.Contains(cell, Comparer);

    /// <summary>PLINK's <c>-9</c> and a dash, where there are two groups without them, and none is a negative number or a plus.</summary>
    public static IEnumerable<string> MissingCodes(IReadOnlyList<string> labels)
    {
        string[] codes = ["-9", "-", "\u2013", "\u2014"];
        string[] others = [.. labels.Except(codes)];
        return codes.Intersect(labels).Where(code => others.Length >= 2 && !others.Any(label => code == "-9" ? label[0] == '-' : label.Contains('+')));
    }

    /// <summary>The label that is positive by convention, or null.</summary>
    public static string? DefaultPositive(IReadOnlyList<string> labels)
    {
        string? Find(string wanted) => labels.FirstOrDefault(label => Comparer.Equals(label, wanted));

        return Find("1") ?? Pairs
            .Where(pair => labels.Count == 2 && Find(pair.Negative) is not null)
            .Select(pair => Find(pair.Positive))
            .FirstOrDefault(label => label is not null);
    }
}
