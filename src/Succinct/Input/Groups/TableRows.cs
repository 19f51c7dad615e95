using System.Text;
using CsvHelper;
using Succinct.Input.Formats;
using Succinct.Input.Sources;
using Succinct.Input.Streams;

namespace Succinct.Input.Groups;

/// <summary>A row of a table that is not blank, its cells trimmed.</summary>
internal sealed record TableRow(int Line, string[] Cells)
{
    /// <summary>The cells up to the last one that is filled.</summary>
    public int Width => Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;

    public string this[int column] => column < Cells.Length ? Cells[column] : "";
}

/// <summary>Splits a table into rows, by whichever separator fits it.</summary>
internal static class TableRows
{
    private const int RowsProbed = 200;

    /// <summary>In order of preference: a decimal comma splits a table of semicolons just as evenly.</summary>
    private static readonly char[] Separators = ['\t', ';', ',', '|', ' '];

    /// <param name="file">A table in plain text, or a workbook.</param>
    /// <param name="column">A heading that tells which of a workbook's sheets is meant.</param>
    public static (List<TableRow> Rows, bool IsWorkbook, string? Sheet) Read(InputFile file, string? column)
    {
        bool isWorkbook = file.Peek(Workbook.Is);
        (List<TableRow> rows, string? sheet) = isWorkbook ? Workbook.Read(file, column) : (ReadSeparated(file), null);

        // A sheet need not start in its first column.
        int margin = rows.Where(row => row.Width > 1).Select(row => Array.FindIndex(row.Cells, cell => cell.Length > 0)).DefaultIfEmpty().Min();
        return (margin == 0 ? rows : [.. rows.Where(row => row.Width > margin).Select(row => row with { Cells = row.Cells[margin..] })], isWorkbook, sheet);
    }

    private static List<TableRow> ReadSeparated(InputFile file)
    {
        string text = file.Read(ReadText);
        char separator = Separators.MaxBy(candidate => Fit([.. Split(text, candidate).Take(RowsProbed)], candidate));
        List<TableRow> rows = [.. Split(text, separator)];
        if (rows.Find(row => row.Cells.Any(cell => cell.Contains('\n') && cell.Contains(separator))) is { } open
            && text.Count('"') % 2 == 1)
        {
            throw new InputException($"{file.Name}, line {open.Line}: a quote is opened and never closed. Close or remove it.");
        }

        return rows;
    }

    private static string ReadText(LineReader lines)
    {
        if (FormatSniffer.ForeignFormatOf(lines.Ahead) is { } foreign)
        {
            throw new LineFaultException($"a table of groups must be TSV, CSV or .xlsx, but this is {foreign}", 1);
        }

        var text = new StringBuilder();
        while (lines.NextLine(out ReadOnlySpan<byte> piece))
        {
            text.Append(TextEncodings.Decode(lines.WholeLine(piece))).Append('\n');
            if (text.Length > Limits.TableBytes)
            {
                throw new LineFaultException(
                    $"the table is over {Limits.TableBytes >> 20} MiB, which is the limit. Keep only the columns of samples and groups.");
            }
        }

        return text.ToString();
    }

    /// <summary>How many rows a separator splits. Spaces also stand in titles and names, so they count for less.</summary>
    private static double Fit(List<TableRow> rows, char separator) => rows.Count(row => row.Cells.Length > 1) * (separator == ' ' ? 0.3 : 1);

    private static IEnumerable<TableRow> Split(string text, char separator)
    {
        var options = new CsvReaderOptions { Separator = separator, HasHeader = false, TrackLineNumbers = true, TrimWhitespace = separator != ' ' };
        using var reader = CsvReader.FromText(text, options);
        while (reader.Read())
        {
            var row = new TableRow((int)reader.LineNumber, [.. reader.Current.ToArray().Select(Clean).Where(cell => separator != ' ' || cell.Length > 0)]);
            if (row.Width > 0)
            {
                yield return row;
            }
        }
    }

    /// <summary>Drops invisible characters, and the <c>="007"</c> with which a spreadsheet is made to keep zeros.</summary>
    public static string Clean(string cell)
    {
        cell = cell.Replace('\u00A0', ' ').Trim().Trim('\uFEFF', '\u200B', '\u001A').Trim();
        return cell is ['=', '"', .. var text, '"'] ? text : cell;
    }
}
