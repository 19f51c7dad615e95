using Succinct.Basics;
using Succinct.Input.Formats;
using Succinct.Input.Sources;

namespace Succinct.Input.Groups;

/// <summary>A document's row in a table of groups.</summary>
/// <param name="Name">The first cell.</param>
/// <param name="Label">The group; null leaves the document out.</param>
/// <param name="Line">The row's line in the file.</param>
/// <param name="Overflows">Whether it has more cells than the header.</param>
internal sealed record LabelRow(string Name, string? Label, int Line, bool Overflows)
{
    /// <summary>The label as it is written.</summary>
    public string Cell { get; init; } = "";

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
}

/// <summary>A table of groups, reduced to each document's label.</summary>
/// <remarks>A faulty row causes an error only when a document matches it, so footnotes and rows of other studies are harmless.</remarks>
internal sealed class LabelTable
{
    private const int MostColumnsShown = 12;

    private readonly ILookup<string, LabelRow> _byName;
    private readonly ILookup<string, LabelRow> _byFileStem;
    private readonly ILookup<string, LabelRow> _byCore;

    private LabelTable(string file, string? column, Sides sides)
    {
        (File, Column, Sides) = (file, column, sides);
        _byName = Rows.ToLookup(row => row.Name);
        _byFileStem = Rows.ToLookup(row => FileNames.Stem(row.Name));
        _byCore = Rows.ToLookup(row => FileNames.FormatOf(row.Name) == InputFormat.Fastq ? ReadNames.Of(row.Name).Sample : GenomeNames.Core(FileNames.Stem(row.Name)));
    }

    public string File { get; }

    /// <summary>The heading of the labels; null in a table without a header.</summary>
    public string? Column { get; }

    /// <summary>The heading of the strata, if any are asked for.</summary>
    public string? StrataColumn { get; private init; }

    public Sides Sides { get; }

    public IReadOnlyList<LabelRow> Rows => Sides.Rows;

    /// <summary>What reading a workbook or measurements left in memory.</summary>
    public long ReaderBytes { get; private init; }

    public static LabelTable Read(GroupTable groups)
    {
        using var file = new InputFile(groups.Path);
        (List<TableRow> rows, bool isWorkbook, string? sheet) = TableRows.Read(file, groups.Column ?? groups.Strata);
        int headerIndex = FindHeader(rows, groups.Column ?? groups.Strata);
        if (headerIndex < 0)
        {
            throw new InputException($"{file.Name}, line 1: no two columns were found. Give a header, then a sample and its group on each line, separated by a tab, comma or semicolon.");
        }

        TableRow header = rows[headerIndex];
        int column = groups.Column is null ? header.Width - 1 : FindColumn(header, groups.Column, "--column", file.Name);
        int? strata = groups.Strata is null ? null : FindColumn(header, groups.Strata, "--strata", file.Name);
        if (strata == column)
        {
            throw new UsageException($"{file.Name}: {Wording.Quote(header[column])} is the column of the groups, and cannot be their strata too. Name the trait with --column.");
        }

        List<LabelRow> labelled = [.. rows.Skip(headerIndex).Select(row => new LabelRow(row[0], Labels.Parse(row[column]), row.Line, row.Width > header.Width)
        {
            Cell = row[column],
            Stratum = strata is int index ? Stratifying.Parse(row[index]) : null,
        })];

        // If the first row's cell looks like a label, that row is data and the table has no header.
        bool hasHeader = (groups.Column ?? groups.Strata) is not null || !(labelled[0].Label is null or "0" or "1" || labelled.Skip(1).Any(row => SharesLabel(row, labelled[0]))
            || (groups.Cutoff is not null && Measurement.Parse(labelled[0].Cell) is not null));
        labelled = [.. labelled.Skip(hasHeader ? 1 : 0).Where(row => row.Name.Length > 0)];
        string name = sheet is null ? file.Name : $"{file.Name} (sheet {Wording.Quote(sheet)})";
        var sides = Sides.Of(labelled, groups, name);
        return new LabelTable(name, hasHeader ? header[column] : null, strata is null ? sides : Stratifying.LeaveOutUnplaced(sides))
        {
            StrataColumn = strata is null ? null : header[strata.Value],
            ReaderBytes = isWorkbook ? Workbook.CodeBytes + rows.Sum(row => 64L * row.Cells.Length) : groups.Cutoff is null ? 0 : Measurement.CodeBytes,
        };
    }

    /// <summary>The rows that name a document, or failing that its file, or failing that its accession or sample without what pipelines add.</summary>
    public IEnumerable<LabelRow> Matches(string document) =>
        _byName.Contains(document) ? _byName[document]
        : _byFileStem.Contains(document) ? _byFileStem[document]
        : GenomeNames.Core(document) is { Length: > 0 } core ? _byCore[core].Where(row => core == document || document.StartsWith(FileNames.Stem(row.Name), StringComparison.Ordinal))
        : [];

    /// <summary>A document's row, or null. Throws when its rows disagree.</summary>
    public LabelRow? Find(string document)
    {
        LabelRow? first = null;
        foreach (LabelRow row in Matches(document))
        {
            first ??= row;
            if (row.Overflows)
            {
                throw new InputException(
                    $"{File}, line {row.Line}: the row has more cells than the header. Name every column, and quote cells that hold the separator.");
            }

            if (row.Fault is not null)
            {
                throw new InputException($"{File}, line {row.Line}: {row.Fault}");
            }

            if (!Labels.Comparer.Equals(row.Label, first.Label))
            {
                throw new InputException(
                    $"{File}, line {row.Line}: {Wording.Quote(document)} is {Wording.Quote(row.Label ?? "NA")} here but {Wording.Quote(first.Label ?? "NA")} on line {first.Line}. Keep one of the rows.");
            }

            if (row.Label is not null && !Labels.Comparer.Equals(row.Stratum, first.Stratum))
            {
                throw new InputException($"{File}, line {row.Line}: {Wording.Quote(document)} is in another stratum on line {first.Line}. Keep one of the rows.");
            }
        }

        return first;
    }

    private static bool SharesLabel(LabelRow row, LabelRow first) => row.Name != first.Name && Labels.Comparer.Equals(row.Label, first.Label);

    /// <summary>Finds the first row that has the named column. Failing that, finds the first row as wide as most, which skips a title.</summary>
    private static int FindHeader(List<TableRow> rows, string? column)
    {
        int named = column is null ? -1 : rows.FindIndex(row => row.Cells.Skip(1).Contains(column.Trim(), Labels.Comparer));
        if (named >= 0 || !rows.Exists(row => row.Width > 1))
        {
            return named;
        }

        int usualWidth = rows.Where(row => row.Width > 1).CountBy(row => row.Width).MaxBy(width => (width.Value, width.Key)).Key;
        int first = rows.FindIndex(row => row.Width >= usualWidth);

        // Separators in a title can make it longer than every row of the table.
        int longestBelow = rows.Skip(first + 1).Select(row => row.Cells.Length).DefaultIfEmpty(int.MaxValue).Max();
        int second = rows.FindIndex(first + 1, row => row.Width >= usualWidth);
        bool secondIsHeader = second > 0 && !rows.Skip(second + 1).Any(row => Labels.Comparer.Equals(row[usualWidth - 1], rows[second][usualWidth - 1]));
        return rows[first].Width > longestBelow && secondIsHeader ? second : first;
    }

    private static int FindColumn(TableRow header, string name, string flag, string file)
    {
        int[] Matching(StringComparer comparer) => [.. Enumerable.Range(1, header.Width - 1).Where(column => comparer.Equals(header[column], name.Trim()))];

        int[] matches = Matching(StringComparer.Ordinal) is { Length: > 0 } exact ? exact : Matching(Labels.Comparer);
        return matches.Length switch
        {
            1 => matches[0],
            0 => throw new UsageException(
                $"{file}, line {header.Line}: no column is named {Wording.Quote(name)}. Give {flag} one of: {Wording.Some(header.Cells[1..header.Width], MostColumnsShown)}."),
            _ => throw new InputException(
                $"{file}, line {header.Line}: columns {string.Join(" and ", matches.Select(column => column + 1))} are each named {Wording.Quote(name)}. Rename all but one."),
        };
    }
}
