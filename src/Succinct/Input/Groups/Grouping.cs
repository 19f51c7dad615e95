using System.Text;
using Succinct.Basics;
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

    /// <param name="documents">The documents' names, which may repeat.</param>
    /// <param name="groups">The table.</param>
    /// <param name="needsPositive">Whether to throw if no label is clearly the positive one.</param>
    public static Grouping Of(IReadOnlyList<string> documents, GroupTable groups, bool needsPositive) =>
        Of(documents, LabelTable.Read(groups), needsPositive);

    /// <summary>The same, with a table that has been read already.</summary>
    public static Grouping Of(IReadOnlyList<string> documents, LabelTable table, bool needsPositive)
    {
        LabelRow?[] rows = [.. documents.Select(table.Find)];
        string[] unmatched = [.. documents.Where((_, document) => rows[document] is null)];
        string[] Omitted(Omission reason) => [.. documents.Where((_, document) => rows[document] is { Label: null } row && row.Omission == reason)];
        LabelRow[] unused = [.. table.Rows.Except(documents.SelectMany(table.Matches))];
        RefuseNearMatches(unmatched, unused, table);

        List<string> labels = [.. rows.Select(row => row?.Label).OfType<string>().Order(StringComparer.Ordinal).Distinct(Labels.Comparer)];
        if (labels.Count == 0)
        {
            throw NothingToGroup(documents, table, anyMatched: unmatched.Length < documents.Count);
        }

        Limits.Check(labels.Count, Limits.Databases, $"groups in {table.File}");
        var remarks = new Remarks();
        string? positive = ChoosePositive(labels, table, needsPositive);
        labels = [.. labels.OrderBy(label => label != positive)];
        Dictionary<string, int> databaseOfLabel = labels.Index().ToDictionary(entry => entry.Item, entry => entry.Index, Labels.Comparer);
        int[] databaseOfDocument = [.. rows.Select(row => row?.Label is { } label ? databaseOfLabel[label] : LeftOut)];
        Dictionary<int, int> sizes = databaseOfDocument.CountBy(database => database).ToDictionary();

        string column = table.Column is null ? "the last column" : $"column {Wording.Quote(table.Column)}";
        remarks.Notes.Add($"Grouped by {column} of {table.File}{(needsPositive ? $", with {Wording.Quote(positive!)} as positive" : "")}.");
        Describe(remarks.Notes, Omitted(Omission.NoLabel), count => $"Left out {Wording.Count(count, "document")} with NA or no label");
        Describe(remarks.Notes, Omitted(Omission.OtherLabel), count => $"Left out {Wording.Count(count, "document")} whose label is on neither side");
        Describe(remarks.Notes, Omitted(Omission.NoStratum), count => $"Left out {Wording.Count(count, "document")} with no stratum");
        Describe(remarks.Warnings, Omitted(Omission.AstrideCutoff),
            count => $"Left out {Wording.Count(count, "document")} whose value, with its < or >, may lie on either side of --cutoff");
        Describe(remarks.Warnings, unmatched, count => $"Left out {Wording.Count(count, "document")} with no row in the table");
        Describe(remarks.Notes, [.. unused.Select(row => row.Name)], count => $"Found no document for {Wording.Count(count, "row")} of the table");
        Describe(remarks.Warnings, [.. labels.Where(label => label != table.Sides.Positive && label != table.Sides.Negative && Labels.IsFraction(label))],
            _ => "These labels look like measurements, but each is a group of its own unless you give --cutoff");
        remarks.Warnings.AddRange(table.Sides.Warnings);
        if (table.Sides.Positive is null && labels is ["1", "2"] or ["1", "0", "2"])
        {
            remarks.Warnings.Add($"Took 1 as the positive label of {table.File}, but in PLINK's coding the cases are 2. Give --positive 2 or --positive 1.");
        }

        return new Grouping([.. labels.Select((label, database) => new Database(label, sizes[database]))], databaseOfDocument, remarks.Notes, remarks.Warnings)
        {
            Column = table.Column,
            Strata = table.StrataColumn is null ? null : Stratifying.Divide(table, labels, databaseOfDocument, rows, remarks),
        };
    }

    private static void Describe(List<string> sentences, string[] items, Func<int, string> opening) => Remarks.Add(sentences, opening(items.Length), items);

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
            ? throw new UsageException($"{table.File}: it is not clear which group is positive. Give --positive one of: {candidates}."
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

    private static InputException NothingToGroup(IReadOnlyList<string> documents, LabelTable table, bool anyMatched) => new(anyMatched
        ? $"{table.File}: every matched sample has NA or no label of either side in column {Wording.Quote(table.Column ?? "")}"
            + (table.StrataColumn is { } strata ? $", or no stratum in {Wording.Quote(strata)}. Choose others with --column and --strata." : ". Choose another with --column.")
        : $"{table.File}: no name in the first column ({Wording.Some([.. table.Rows.Select(row => row.Name)])}) is a document's ({Wording.Some(documents)}).\n"
            + "Use the same names in both; --per file or --per record chooses what a document is.");
}
