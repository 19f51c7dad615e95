using System.Text;
using Succinct.Basics;
using Succinct.Input.Tables;
using Succinct.Text;

namespace Succinct.Input.Groups;

/// <summary>Documents sorted into databases by a table, from their names alone.</summary>
/// <param name="Databases">One for each label that a document has: the positive first, the others by name.</param>
/// <param name="DatabaseOfDocument">Each document's index in the databases; <see cref="LeftOut"/> when it has no label.</param>
/// <param name="Notes">Sentences on the choices made and on what was left out.</param>
/// <param name="Warnings">Sentences on what may be a mistake.</param>
internal sealed record Grouping(IReadOnlyList<Database> Databases, int[] DatabaseOfDocument, IReadOnlyList<string> Notes, IReadOnlyList<string> Warnings)
{
    public const int LeftOut = -1;

    /// <summary>The heading of the labels; null in a table without one.</summary>
    public string? Column { get; private init; }

    /// <summary>How the table divides the databases further, if that is asked for.</summary>
    public Strata? Strata { get; private init; }

    /// <summary>The values and covariates of the documents that are kept, if those are asked for.</summary>
    public Trait? Trait { get; private init; }

    /// <param name="documents">The documents' names, which may repeat.</param>
    /// <param name="groups">The table.</param>
    /// <param name="needsPositive">Whether to throw if no label is clearly the positive one.</param>
    public static Grouping Of(IReadOnlyList<string> documents, GroupTable groups, bool needsPositive) =>
        Of(documents, LabelTable.Read(groups, documents), needsPositive);

    /// <summary>The same, with a table that has been read already.</summary>
    public static Grouping Of(IReadOnlyList<string> documents, LabelTable table, bool needsPositive)
    {
        LabelRow?[] rows = [.. documents.Select(table.Find)];
        string[] unmatched = [.. documents.Where((_, document) => rows[document] is null)];
        LabelRow[] unused = [.. table.Rows.Where(row => row.Omission != Omission.Filtered).Except(documents.SelectMany(table.Matches))];
        RefuseNearMatches(unmatched, unused, table);

        List<string> labels = [.. rows.Select(row => row?.Label).OfType<string>().Order(StringComparer.Ordinal).Distinct(Labels.Comparer)];
        if (labels.Count == 0)
        {
            throw NothingToGroup(documents, table, anyMatched: unmatched.Length < documents.Count);
        }

        Limits.Check(labels.Count, Limits.Databases, $"groups in {table.File}");
        var remarks = new Remarks();
        needsPositive = table.Groups.Trait is null ? needsPositive : !table.Sides.IsMeasurement;
        if (table.Groups.Trait is not null && labels.Count > 2)
        {
            throw new UsageException($"{table.File}: a trait is two groups or a measurement, but there are {labels.Count} labels: "
                + $"{Wording.Some(labels, Sides.MostLabelsShown)}. Choose the sides with --positive and --negative, or divide numbers with --cutoff.");
        }

        string? positive = ChoosePositive(labels, table, needsPositive);
        labels = [.. labels.OrderBy(label => label != positive)];
        Dictionary<string, int> databaseOfLabel = labels.Index().ToDictionary(entry => entry.Item, entry => entry.Index, Labels.Comparer);
        int[] databaseOfDocument = [.. rows.Select(row => row?.Label is { } label ? databaseOfLabel[label] : LeftOut)];
        Dictionary<int, int> sizes = databaseOfDocument.CountBy(database => database).ToDictionary();

        TableRemarks.DescribeChoices(table, needsPositive ? positive : null, remarks);
        TableRemarks.DescribeOmissions(documents, rows, unused, remarks);
        TableRemarks.DescribeDoubts(table, labels, [.. documents.SelectMany(table.Matches).Where(row => row.Label is not null)], remarks);
        return new Grouping([.. labels.Select((label, database) => new Database(label, sizes[database]))], databaseOfDocument, remarks.Notes, remarks.Warnings)
        {
            Column = table.Column,
            Strata = table.Columns.Strata is null ? null : Stratifying.Divide(table, labels, databaseOfDocument, rows, remarks),
            Trait = table.Groups.Trait is null ? null : Traits.Of(table, [.. rows.OfType<LabelRow>().Where(row => row.Label is not null)], positive, remarks),
        };
    }

    private static string? ChoosePositive(List<string> labels, LabelTable table, bool needsPositive)
    {
        string candidates = Wording.Some(labels, Sides.MostLabelsShown);
        if (needsPositive && labels.Count == 1)
        {
            throw new InputException($"{table.File}: every matched sample is {Wording.Quote(labels[0])}, so there is nothing to compare. "
                + (table.Sides.Negative is null ? "Choose another column with --column." : "Choose other sides, or another column."));
        }

        if (Array.Find([table.Sides.Positive, table.Sides.Negative], side => side is not null && !labels.Contains(side)) is { } absent)
        {
            throw new UsageException($"{table.File}: no matched sample is {Wording.Quote(absent)}. Choose the sides from: {candidates}.");
        }

        string? positive = table.Sides.Positive ?? Labels.DefaultPositive(labels);
        return positive is null && needsPositive
            ? throw new UsageException(TableRemarks.LookMeasured(table, labels)
                ? $"{table.File}: the labels look like measurements: {candidates}. "
                    + (table.Groups.Trait is null ? TableRemarks.MeasurementAdvice : "There are only two values, so divide them with --cutoff X.")
                : $"{table.File}: it is not clear which group is positive. Give --positive one of: {candidates}."
                    + (labels.Count > 2 ? " Choose the other side with --negative, or divide numbers with --cutoff." : ""))
            : positive;
    }

    /// <summary>
    /// A spreadsheet drops leading zeros, and pipelines change case, accents and punctuation. Matching such names would be a
    /// guess, and leaving them out would quietly shrink the study.
    /// </summary>
    private static void RefuseNearMatches(string[] unmatched, LabelRow[] unused, LabelTable table)
    {
        ILookup<string, LabelRow> similar = unused.Where(row => row.Label is not null).ToLookup(row => Outline(row.Name));
        if (Array.Find(unmatched, name => similar.Contains(Outline(name))) is { } document)
        {
            LabelRow[] candidates = [.. similar[Outline(document)]];
            throw new InputException(
                $"{table.File}, line {candidates[0].Line}: no row is named {Wording.Quote(document)}, but it may be {Wording.Some([.. candidates.Select(row => Wording.Quote(row.Name))])}.\n"
                + "Spell the name as the document does, with its case, accents and leading zeros, or give the document a row with NA.");
        }
    }

    /// <summary>
    /// Reduces a name to a form that ignores case, punctuation and leading zeros. An accented Latin letter becomes an
    /// underscore, whether it is one character or, as on macOS, a letter and a combining mark.
    /// </summary>
    private static string Outline(string name)
    {
        var outline = new StringBuilder();
        foreach (char character in name)
        {
            if (character is >= '\u0300' and <= '\u036F' && outline.Length > 0)
            {
                outline[^1] = '_';
            }
            else
            {
                outline.Append(char.IsLetterOrDigit(character) && character is (< '\u00C0' or > '\u024F') ? char.ToUpperInvariant(character) : '_');
            }
        }

        return outline.ToString().TrimStart('0');
    }

    private static InputException NothingToGroup(IReadOnlyList<string> documents, LabelTable table, bool anyMatched)
    {
        if (!anyMatched)
        {
            string where = table.Groups.SampleColumn is { } named ? $"column {Wording.Quote(named)}" : "the first column";
            return new InputException($"{table.File}: no name in {where} ({Wording.Some(table.Rows.Select(row => row.Name).Distinct())}) "
                + $"{(table.Groups.SampleColumn is null ? "or any other " : "")}is a document's ({Wording.Some(documents)}).\n"
                + "Use the same names in both; --per file, --per sample or --per record chooses what a document is.");
        }

        string others = (table.Groups.Strata is { } strata ? $", or no stratum in {Wording.Quote(strata)}" : "")
            + (table.Columns.Covariates.Length > 0 ? ", or lacks a covariate" : "")
            + (table.Groups.Where.Count > 0 ? ", or has no row that --where keeps" : "");
        return new InputException(
            $"{table.File}: every matched sample has NA or no label of either side in column {Wording.Quote(table.Column ?? "")}{others}. "
            + (table.Groups.Strata is null ? "Choose another with --column." : "Choose others with --column and --strata."));
    }
}
