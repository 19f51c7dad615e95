using Succinct.Basics;

namespace Succinct.Input.Tables;

/// <summary>A sheet whose header has been found.</summary>
/// <param name="Sheet">All the rows, a title among them.</param>
/// <param name="Header">The row of headings. In a table without one, it is the first row of data.</param>
/// <param name="Rows">The rows below it.</param>
internal sealed record Table(Sheet Sheet, TableRow Header, List<TableRow> Rows)
{
    private const int MostShown = 12;

    public string Name => Sheet.Name;

    public IEnumerable<int> Columns => Enumerable.Range(0, Header.Width);

    /// <summary>The tables of a file that have all the headings. If none has, it gives the first, so that the error can list its columns.</summary>
    public static List<Table> ReadAll(string path, IReadOnlyList<string> headings)
    {
        List<Sheet> sheets = Sheet.ReadAll(path);
        List<Table> tables = [.. sheets.Select(sheet => Of(sheet, headings)).OfType<Table>().OrderBy(table => table.Rows.Count == 0)];
        if (tables.Count == 0)
        {
            throw new InputException($"{sheets[0].Name}, line 1: no two columns were found. "
                + "Give a header, then a sample and its group on each line, separated by a tab, comma or semicolon.");
        }

        List<Table> complete = tables.FindAll(table => CountHeadings(table.Header, headings) == headings.Count);
        return complete.Count > 0 ? complete : [tables.MaxBy(table => CountHeadings(table.Header, headings))!];
    }

    /// <returns>Null if no row has two cells.</returns>
    public static Table? Of(Sheet sheet, IReadOnlyList<string> headings) =>
        FindHeader(sheet.Rows, headings) is >= 0 and int header ? new Table(sheet, sheet.Rows[header], sheet.Rows[(header + 1)..]) : null;

    /// <summary>The words of a heading, in lower case.</summary>
    public static string[] WordsOf(string heading) =>
        string.Concat(heading.Select(character => char.IsLetterOrDigit(character) ? char.ToLowerInvariant(character) : ' '))
            .Split(' ', StringSplitOptions.RemoveEmptyEntries);

    /// <param name="heading">The column's name. Case matters only between two that differ in nothing else.</param>
    /// <param name="flag">The option that named it.</param>
    public int Find(string heading, string flag)
    {
        int[] Matching(StringComparer comparer) => [.. Columns.Where(column => comparer.Equals(Header[column], heading.Trim()))];

        int[] matches = Matching(StringComparer.Ordinal) is { Length: > 0 } exact ? exact : Matching(Labels.Comparer);
        string place = $"{Name}, line {Header.Line}";

        // The first column is most often the samples', so it is offered last.
        IEnumerable<string> choices = Header.Cells.Skip(1).Append(Header[0]).Where(cell => cell != "");
        return matches switch
        {
            [int only] => only,

            // The samples' column may be headed with the trait's name.
            [0, int other] => other,
            [] => throw new UsageException($"{place}: no column is named {Wording.Quote(heading)}. Give {flag} one of: {Wording.Some(choices, MostShown)}."),
            _ => throw new InputException(
                $"{place}: columns {string.Join(" and ", matches.Select(column => column + 1))} are each named {Wording.Quote(heading)}. Rename all but one."),
        };
    }

    /// <summary>The rows that have, in each column that is named, one of the values given for it.</summary>
    public List<TableRow> Where(IReadOnlyList<(string Column, string Value)> conditions)
    {
        List<TableRow> kept = Rows;
        foreach (IGrouping<int, string> wanted in conditions.GroupBy(condition => Find(condition.Column, "--where"), condition => condition.Value.Trim()))
        {
            kept.ForEach(row => Sheet.RequireValue(row, wanted.Key));
            HashSet<string?> values = new(wanted.Select(Labels.Parse), Labels.Comparer);
            List<TableRow> matching = kept.FindAll(row => values.Contains(Labels.Parse(row[wanted.Key])));
            kept = matching.Count > 0 ? matching : throw new UsageException(
                $"{Name}: no row{(kept == Rows ? "" : " that the other --where keeps")} has {Wording.Quote(wanted.First())} in column "
                + $"{Wording.Quote(Header[wanted.Key])}"
                + (ValuesOf(kept, wanted.Key) is [_, ..] found ? $". Give --where one of: {Wording.Some(found, MostShown)}." : ", which is empty."));
        }

        return kept;
    }

    /// <summary>The different cells of a column, without the empty one.</summary>
    public static List<string> ValuesOf(IEnumerable<TableRow> rows, int column, StringComparer? comparer = null) =>
        [.. rows.Select(row => row[column]).Where(cell => cell != "").Distinct(comparer ?? Labels.Comparer)];

    private static int CountHeadings(TableRow row, IReadOnlyList<string> headings) =>
        headings.Count(heading => row.Cells.Contains(heading.Trim(), Labels.Comparer));

    /// <summary>Finds the first row that has most of the headings. Failing that, finds the first row as wide as most, which skips a title.</summary>
    private static int FindHeader(List<TableRow> rows, IReadOnlyList<string> headings)
    {
        if (!rows.Exists(row => row.Width > 1))
        {
            return -1;
        }

        // A title or a line of a legend may start with a heading, so a row that has one further along comes first.
        (int Index, TableRow Row)[] named = [.. rows.Index().Where(entry => entry.Item.Width > 1 && CountHeadings(entry.Item, headings) > 0)];
        if (named.Length > 0)
        {
            bool IsPastFirstCell(TableRow row) => CountHeadings(row with { Cells = row.Cells[1..] }, headings) > 0;
            return named.MaxBy(entry => (CountHeadings(entry.Row, headings), IsPastFirstCell(entry.Row))).Index;
        }

        int usualWidth = rows.Where(row => row.Width > 1).CountBy(row => row.Width).MaxBy(width => (width.Value, width.Key)).Key;
        int first = rows.FindIndex(row => row.Width >= usualWidth);

        // Separators in a title can make it longer than every row of the table.
        int longestBelow = rows.Skip(first + 1).Select(row => row.Cells.Length).DefaultIfEmpty(int.MaxValue).Max();
        int second = rows.FindIndex(first + 1, row => row.Width >= usualWidth);
        bool secondIsHeader = second > 0 && !rows.Skip(second + 1).Any(row => Labels.Comparer.Equals(row[usualWidth - 1], rows[second][usualWidth - 1]));
        return rows[first].Width > longestBelow && secondIsHeader ? second : first;
    }
}
