using Succinct.Input.Sources;

namespace Succinct.Input.Tables;

/// <summary>A row of a table that is not blank, its cells trimmed.</summary>
internal sealed record TableRow(int Line, string[] Cells)
{
    /// <summary>The cells up to the last one that is filled.</summary>
    public int Width => Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;

    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    /// <summary>Drops invisible characters, and the <c>="007"</c> with which a spreadsheet is made to keep zeros.</summary>
    public static string Clean(string cell)
    {
        cell = cell.Replace('\u00A0', ' ').Trim().Trim('\uFEFF', '\u200B', '\u001A').Trim();
        return cell is ['=', '"', .. var text, '"'] ? text : cell;
    }
}

/// <summary>The rows of a text file, or of one sheet of a workbook.</summary>
/// <remarks>
/// This is the first stage of reading any table. A <see cref="Table"/> then finds the header and filters the rows,
/// <see cref="SampleColumn"/> matches them with documents, and <see cref="Labels"/> and <see cref="Measurement"/> read the values.
/// </remarks>
/// <param name="Name">The file's name in messages, with the sheet's if the workbook has several.</param>
/// <param name="Rows">The rows that are not blank.</param>
internal sealed record Sheet(string Name, List<TableRow> Rows)
{
    /// <summary>The memory that reading it left in use beside the rows, which matters only for a workbook.</summary>
    public long ReaderBytes { get; init; }

    /// <summary>Reads a text file's one sheet, or a workbook's visible ones. There is always at least one.</summary>
    public static List<Sheet> ReadAll(string path)
    {
        using var file = new InputFile(path);
        return ReadAll(file);
    }

    public static List<Sheet> ReadAll(InputFile file)
    {
        List<Sheet> sheets = file.Peek(Workbook.Is) ? Workbook.Read(file) : [new Sheet(file.Name, SeparatedText.Read(file))];
        return sheets.Count == 0 ? [new Sheet(file.Name, [])] : sheets.ConvertAll(sheet => sheet.WithoutMargin());
    }

    /// <summary>Refuses a row whose cell a spreadsheet would show, but the file does not hold.</summary>
    public void RequireValue(TableRow row, int column)
    {
        if (row[column] == UncalculatedCells.Text)
        {
            throw new InputException($"{Name}, line {row.Line}: a cell holds a formula whose value was never saved. "
                + "Open the workbook in a spreadsheet program and save it again.");
        }
    }

    /// <summary>A table need not start in the first column.</summary>
    private Sheet WithoutMargin()
    {
        int margin = Rows.Where(row => row.Width > 1).Select(row => Array.FindIndex(row.Cells, cell => cell.Length > 0)).DefaultIfEmpty().Min();
        return margin == 0 ? this : this with { Rows = [.. Rows.Where(row => row.Width > margin).Select(row => row with { Cells = row.Cells[margin..] })] };
    }
}
