using Succinct.Basics;
using Succinct.Input.Tables;

namespace Succinct.Input.Groups;

/// <summary>Says how a table of groups was read, what it left out, and what in it may be a mistake.</summary>
internal static class TableRemarks
{
    public const string MeasurementAdvice = "Give --cutoff X to divide them in two, or use gwas, which takes a measurement as it is.";

    private static readonly string[] DrugWords = ["antibiotic", "antibiotics", "antimicrobial", "antifungal", "drug", "compound", "agent"];
    private static readonly string[] MeasurementWords = ["mic", "zone", "diameter", "mm", "mg", "measurement"];

    public static void DescribeChoices(LabelTable table, string? positive, Remarks remarks)
    {
        string Named(int column) => table.Column is null ? $"column {column + 1}" : $"column {Wording.Quote(table.Columns.Heading(column))}";
        string trait = table.Column is null && table.Columns.Trait == table.Columns.Table.Header.Width - 1 ? "the last column" : Named(table.Columns.Trait);
        remarks.Notes.Add(table.Sides.IsMeasurement
            ? $"Read {trait} of {table.File} as a measurement."
            : $"Grouped by {trait} of {table.File}{(positive is null ? "" : $", with {Wording.Quote(positive)} as positive")}.");
        if (table.Columns.Samples > 0 && table.Groups.SampleColumn is null)
        {
            remarks.Notes.Add($"Found the samples in {Named(table.Columns.Samples)}.");
        }

        if (table.Signs is int signs)
        {
            remarks.Notes.Add($"Joined the signs in {Named(signs)} to the numbers.");
        }

        if (table.SignsInDoubt is int stray)
        {
            remarks.Warnings.Add($"The signs in {Named(stray)} were not joined to {trait}, since they may be those of other numbers. "
                + "If they belong to it, give them its heading with 'sign' added.");
        }
    }

    /// <param name="documents">The names of all the documents.</param>
    /// <param name="rows">Each document's row.</param>
    /// <param name="unused">The rows that name no document.</param>
    /// <param name="remarks">Takes the sentences.</param>
    public static void DescribeOmissions(IReadOnlyList<string> documents, LabelRow?[] rows, LabelRow[] unused, Remarks remarks)
    {
        void Describe(List<string> sentences, Omission? reason, string why)
        {
            string[] names = [.. documents.Where((_, document) => rows[document]?.Label is null && rows[document]?.Omission == reason)];
            Remarks.Add(sentences, $"Left out {Wording.Count(names.Length, "document")} {why}", names);
        }

        Describe(remarks.Notes, Omission.NoLabel, "with NA or no label");
        Describe(remarks.Notes, Omission.OtherLabel, "whose label is on neither side");
        Describe(remarks.Notes, Omission.NoStratum, "with no stratum");
        Describe(remarks.Notes, Omission.NoCovariate, "with a missing covariate");
        Describe(remarks.Notes, Omission.Filtered, "with no row that --where keeps");
        Describe(remarks.Warnings, Omission.AstrideCutoff, "whose value, with its < or >, may lie on either side of --cutoff");
        Describe(remarks.Warnings, null, "with no row in the table");
        Remarks.Add(remarks.Notes, $"Found no document for {Wording.Count(unused.Length, "row")} of the table", Array.ConvertAll(unused, row => row.Name));
    }

    /// <param name="table">The table.</param>
    /// <param name="labels">The names of the databases.</param>
    /// <param name="used">The rows that put a document in one.</param>
    /// <param name="remarks">Takes the sentences.</param>
    public static void DescribeDoubts(LabelTable table, List<string> labels, LabelRow[] used, Remarks remarks)
    {
        if (LookMeasured(table, labels))
        {
            Remarks.Add(remarks.Warnings, "These labels look like measurements, but each is a group of its own", labels, MeasurementAdvice);
        }

        remarks.Warnings.AddRange(table.Sides.Warnings);
        if (table.Sides.Positive is null && labels is ["1", "2"] or ["1", "0", "2"])
        {
            remarks.Warnings.Add($"Took 1 as the positive label of {table.File}, but in PLINK's coding the cases are 2. Give --positive 2 or --positive 1.");
        }

        foreach ((string heading, string value) in table.Groups.Where)
        {
            int column = table.Columns.Table.Find(heading, "--where");
            string[] words = Table.WordsOf(value);
            List<string> similar = Table.ValuesOf(table.Columns.Table.Rows, column).FindAll(cell => cell.Any(char.IsLetter)
                && Table.WordsOf(cell).SequenceEqual(words) && !table.Groups.Where.Any(other => Labels.Comparer.Equals(other.Value.Trim(), cell)));
            Remarks.Add(remarks.Warnings, $"Passed over rows that spell {Wording.Quote(value)} another way", similar, "Give --where for each spelling.");
        }

        foreach (int column in FreeColumns(table).Where(column => NamesDrugs(table, column)))
        {
            if (Table.ValuesOf(used.Select(row => row.Source), column) is [var first, _, ..] drugs)
            {
                Remarks.Add(remarks.Warnings, "Pooled the rows of several drugs", drugs, $"Choose one, as with {WhereFlag(table, column, first)}.");
            }
        }
    }

    /// <summary>Whole numbers may as well be lineages, so it takes a fraction, a sign, a series of dilutions or a heading such as MIC.</summary>
    public static bool LookMeasured(LabelTable table, List<string> labels)
    {
        string[] numbers = [.. labels.Where(label => label != table.Sides.Positive && label != table.Sides.Negative)
            .Where(label => !char.IsLetter(label[0]))];
        if (table.Sides.IsMeasurement || numbers.Length == 0)
        {
            return false;
        }

        bool IsFractionOrBound(string label) => !long.TryParse(label, out _) && Measurement.Parse(label) is not null && !label.Contains('/');
        bool AreWhole(Func<long, bool> test) => Array.TrueForAll(numbers, label => long.TryParse(label, out long number) && test(number));
        return Array.Exists(numbers, IsFractionOrBound)
            || (numbers.Length > 2 && (AreWhole(long.IsPow2) || (AreWhole(_ => true) && Table.WordsOf(table.Column ?? "").Intersect(MeasurementWords).Any())));
    }

    /// <summary>The advice for a sample whose two rows disagree. A column that tells them apart, and has few values, is likely the drug's.</summary>
    public static string HowToChoose(LabelTable table, TableRow first, TableRow second)
    {
        List<TableRow> rows = table.Columns.Table.Rows;
        int SamplesToldApart(int column) => rows.DistinctBy(row => (row[table.Columns.Samples], row[column])).Count();
        int[] candidates = [.. FreeColumns(table)
            .Where(column => column != table.Signs && first[column] != "" && !Labels.Comparer.Equals(first[column], second[column]))
            .Where(column => NamesDrugs(table, column) || 2 * Table.ValuesOf(rows, column).Count <= rows.Count)
            .OrderByDescending(column => (NamesDrugs(table, column), SamplesToldApart(column)))];
        return candidates is [int best, ..] ? $"Choose the rows to keep, as with {WhereFlag(table, best, first[best])}." : "Keep one of the rows.";
    }

    /// <summary>The named columns that no option reads or filters by.</summary>
    private static IEnumerable<int> FreeColumns(LabelTable table) => table.Column is null ? [] : table.Columns.Table.Columns.Except(
        [table.Columns.Samples, .. table.Columns.Values, .. table.Groups.Where.Select(condition => table.Columns.Table.Find(condition.Column, "--where"))]);

    private static bool NamesDrugs(LabelTable table, int column) =>
        Table.WordsOf(table.Columns.Heading(column)).Where(word => word is not ("name" or "tested")).ToArray() is [_, ..] words
        && words.All(DrugWords.Contains);

    /// <summary>The option as it would be typed in a shell.</summary>
    private static string WhereFlag(LabelTable table, int column, string value) =>
        $"--where '{Wording.Printable($"{table.Columns.Heading(column)}={value}").Replace("'", @"'\''", StringComparison.Ordinal)}'";
}
