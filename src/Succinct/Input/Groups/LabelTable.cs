using Succinct.Basics;
using Succinct.Input.Tables;

namespace Succinct.Input.Groups;

/// <summary>A document's row in a table of groups.</summary>
/// <param name="Source">All its cells.</param>
/// <param name="Name">The sample.</param>
/// <param name="Cell">The trait as it is written, with its sign.</param>
/// <param name="Label">The group; null leaves the document out.</param>
internal sealed record LabelRow(TableRow Source, string Name, string Cell, string? Label)
{
    public int Line => Source.Line;

    /// <summary>The number, where the trait is a measurement.</summary>
    public double? Value { get; init; }

    /// <summary>The cell of the column of strata; null if that is missing or none is asked for.</summary>
    public string? Stratum { get; init; }

    /// <summary>Why the label is null, if it is.</summary>
    public Omission Omission { get; init; }

    /// <summary>What is wrong with the label, and how to fix it.</summary>
    public string? Fault { get; init; }
}

/// <summary>Why a row leaves its document out.</summary>
internal enum Omission
{
    NoLabel,
    OtherLabel,
    AstrideCutoff,
    NoStratum,
    NoCovariate,
    Filtered,
}

/// <summary>A table of groups, reduced to each document's label.</summary>
/// <remarks>A faulty row causes an error only when a document matches it, so footnotes and rows of other studies are harmless.</remarks>
internal sealed class LabelTable
{
    /// <summary>What a trait is called in a table without a header.</summary>
    public const string UnnamedTrait = "trait";

    private readonly SampleColumn _samples;

    /// <param name="columns">The table.</param>
    /// <param name="groups">The options.</param>
    /// <param name="documents">The names of the documents, as far as they are known.</param>
    public LabelTable(TableColumns columns, GroupTable groups, IReadOnlyList<string> documents)
    {
        (Columns, Groups) = (columns, groups);
        Table table = columns.Table;
        bool hasCutoff = Sides.HasCutoff(groups, table.Rows.Select(row => row[columns.Trait]));
        (Signs, SignsInDoubt) = hasCutoff ? SignColumn.Of(table, columns.Trait, columns.Samples) : default;
        bool hasHeader = TableColumns.HeadingsIn(groups).Length > 0 || !StartsWithData(readsNumbers: hasCutoff || groups.Trait is not null);
        Column = hasHeader ? columns.Heading(columns.Trait) : null;

        HashSet<TableRow> matching = [.. table.Where(groups.Where)];
        List<TableRow> body = hasHeader ? table.Rows : [table.Header, .. table.Rows];
        List<LabelRow> rows = [.. body.Where(row => row[columns.Samples] != "").Select(row => RowOf(row, isKept: !hasHeader || matching.Contains(row)))];
        bool mayBeMeasurement = groups is { Trait: not null, Positive: null, Negative: null };
        Sides = hasCutoff ? Sides.ByCutoff(rows, groups)
            : mayBeMeasurement && Sides.HoldsMeasurements(rows) ? Sides.ByValue(rows, Column ?? UnnamedTrait)
            : Sides.ByLabel(rows, groups, File);
        Rows = Sides.Rows.ConvertAll(LeaveOutIfIncomplete);
        _samples = new SampleColumn(Rows.ConvertAll(row => row.Name), documents);
        Bytes = table.Sheet.ReaderBytes + (hasCutoff || mayBeMeasurement ? Measurement.CodeBytes : 0)
            + table.Rows.Sum(row => 600 + (8L * row[columns.Samples].Length) + row.Cells.Sum(cell => 32 + (2L * cell.Length)));
    }

    public TableColumns Columns { get; }

    public GroupTable Groups { get; }

    public string File => Columns.Table.Name;

    /// <summary>The heading of the labels; null in a table without a header.</summary>
    public string? Column { get; }

    /// <summary>The column whose signs were joined to the numbers.</summary>
    public int? Signs { get; }

    /// <summary>A column of signs that was not joined, though it may belong to the numbers.</summary>
    public int? SignsInDoubt { get; }

    public Sides Sides { get; }

    public List<LabelRow> Rows { get; }

    /// <summary>The memory of the rows, and of the code that read them.</summary>
    public long Bytes { get; }

    public static LabelTable Read(GroupTable groups, IReadOnlyList<string> documents) =>
        new(TableColumns.Choose(Table.ReadAll(groups.Path, TableColumns.HeadingsIn(groups)), groups, documents), groups, documents);

    public IEnumerable<LabelRow> Matches(string document) => _samples.RowsOf(document).Select(row => Rows[row]);

    /// <summary>A document's row, or null. Throws when its rows disagree.</summary>
    public LabelRow? Find(string document)
    {
        LabelRow? first = null, filtered = null;
        foreach (LabelRow row in Matches(document))
        {
            if (row.Source.Width > Columns.Table.Header.Width)
            {
                throw Fault(row, "the row has more cells than the header. Name every column, and quote cells that hold the separator.");
            }

            if (row.Omission == Omission.Filtered)
            {
                filtered = row;
            }
            else
            {
                Check(row, first ??= row, document);
            }
        }

        return first ?? filtered;
    }

    private LabelRow RowOf(TableRow row, bool isKept)
    {
        Columns.Table.Sheet.RequireValue(row, Columns.Samples);
        string cell = Signs is int signs ? Measurement.Join(row[signs], row[Columns.Trait]) : row[Columns.Trait];
        return new LabelRow(row, row[Columns.Samples], cell, isKept ? Labels.Parse(cell) : null)
        {
            Omission = isKept ? Omission.NoLabel : Omission.Filtered,
            Stratum = Columns.Strata is int strata ? Stratifying.Parse(row[strata]) : null,
            Fault = Signs is int column && SignColumn.IsStray(row[column]) && !Labels.IsNotMeasured(cell)
                ? $"{Wording.Quote(row[column])} is no sign. Write <, <=, =, >= or >, or leave the cell empty."
                : null,
        };
    }

    /// <summary>If the first row's cell looks like a label, that row is data and the table has no header.</summary>
    private bool StartsWithData(bool readsNumbers)
    {
        (TableRow first, int trait, int samples) = (Columns.Table.Header, Columns.Trait, Columns.Samples);
        string? label = Labels.Parse(first[trait]);
        return label is null or "0" or "1"
            || Columns.Table.Rows.Exists(row => row[samples] != first[samples] && Labels.Comparer.Equals(Labels.Parse(row[trait]), label))
            || (readsNumbers && Measurement.Parse(first[trait]) is not null);
    }

    private LabelRow LeaveOutIfIncomplete(LabelRow row) =>
        row.Label is null ? row
        : Columns.Strata is not null && row.Stratum is null ? row with { Label = null, Omission = Omission.NoStratum }
        : Array.Exists(Columns.Covariates, column => Labels.IsNotMeasured(row.Source[column])) ? row with { Label = null, Omission = Omission.NoCovariate }
        : row;

    private void Check(LabelRow row, LabelRow first, string document)
    {
        Array.ForEach(Columns.Values, column => Columns.Table.Sheet.RequireValue(row.Source, column));
        if (row.Fault is not null)
        {
            throw Fault(row, row.Fault);
        }

        if (!Labels.Comparer.Equals(row.Label, first.Label) || row.Value != first.Value)
        {
            string Shown(LabelRow one) => Wording.Quote(one.Value is null ? one.Label ?? "NA" : one.Cell);
            throw Disagreement($"is {Shown(row)} here but {Shown(first)}");
        }

        if (row.Label is not null && !Labels.Comparer.Equals(row.Stratum, first.Stratum))
        {
            throw Disagreement("is in another stratum");
        }

        bool Differs(int column) => !Labels.Comparer.Equals(Labels.Parse(row.Source[column]), Labels.Parse(first.Source[column]));
        if (row.Label is not null && Array.FindIndex(Columns.Covariates, Differs) is >= 0 and int covariate)
        {
            throw Disagreement($"has another {Wording.Quote(Columns.Heading(Columns.Covariates[covariate]))}");
        }

        InputException Disagreement(string how) =>
            Fault(row, $"{Wording.Quote(document)} {how} on line {first.Line}. {TableRemarks.HowToChoose(this, first.Source, row.Source)}");
    }

    private InputException Fault(LabelRow row, string message) => new($"{File}, line {row.Line}: {message}");
}
