using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using ExcelNumberFormat;
using Succinct.Basics;
using Succinct.Input.Sources;
using Succinct.Input.Streams;

namespace Succinct.Input.Tables;

/// <summary>Reads the sheets of an Excel workbook as a person sees them.</summary>
internal static class Workbook
{
    /// <summary>The reader's code, once compiled, and its buffers.</summary>
    private const long CodeBytes = 20 << 20;

    private const long BytesPerCell = 64;

    public static bool Is(ReadOnlySpan<byte> start) => Archive.IsZip(start) || start is [0xD0, 0xCF, 0x11, 0xE0, ..];

    /// <summary>The visible sheets that are not blank.</summary>
    public static List<Sheet> Read(InputFile file)
    {
        if (!file.CanLookAt())
        {
            throw new InputException($"{file.Name}: a workbook cannot be read from a pipe. Name the file itself.");
        }

        try
        {
            List<Sheet> sheets = ReadSheets(file);
            file.CheckUnchanged();
            return sheets;
        }
        catch (Exception exception) when (exception is not (InputException or OutOfMemoryException))
        {
            throw new InputException(
                $"{file.Name}: this is not an Excel workbook, or it is damaged or has a password. Save the table as .xlsx or CSV.", exception);
        }
    }

    private static List<Sheet> ReadSheets(InputFile file)
    {
        using var stream = new FileStream(file.Path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        using ZipArchive? zip = stream.ReadByte() == 'P' ? new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true) : null;
        CheckSize(zip?.Entries.Sum(entry => entry.Length) ?? stream.Length, file);
        ILookup<string, (int Row, int Column)>? uncalculated = zip is null ? null : UncalculatedCells.Find(zip);
        stream.Position = 0;

        // The library asks for Windows-1252 whatever the workbook holds.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using IExcelDataReader reader = ExcelReaderFactory.CreateReader(stream);
        List<Sheet> sheets = [];
        do
        {
            if (reader.VisibleState is not ("hidden" or "veryhidden") && ReadRows(reader, uncalculated?[reader.Name] ?? [], file) is [_, ..] rows)
            {
                sheets.Add(new Sheet(reader.ResultsCount > 1 ? $"{file.Name} (sheet {Wording.Quote(reader.Name)})" : file.Name, rows));
            }
        }
        while (reader.NextResult());

        long bytes = CodeBytes + sheets.Sum(sheet => sheet.Rows.Sum(row => BytesPerCell * row.Cells.Length));
        return sheets.ConvertAll(sheet => sheet with { ReaderBytes = bytes });
    }

    private static List<TableRow> ReadRows(IExcelDataReader reader, IEnumerable<(int Row, int Column)> uncalculated, InputFile file)
    {
        ILookup<int, int> formulas = uncalculated.ToLookup(cell => cell.Row, cell => cell.Column);
        int width = Math.Max(reader.FieldCount, uncalculated.Select(cell => cell.Column + 1).DefaultIfEmpty().Max());
        List<TableRow> rows = [];
        for (int index = 0; reader.Read(); index++)
        {
            CheckSize((index + 1L) * width, file);
            var row = new TableRow(index + 1, [.. Enumerable.Range(0, width).Select(column =>
                formulas[index].Contains(column) ? UncalculatedCells.Text : column < reader.FieldCount ? TableRow.Clean(TextOf(reader, column)) : "")]);
            rows.AddRange(row.Width > 0 ? [row] : []);
        }

        FillMergedCells(rows, reader.MergeCells ?? []);
        return rows.ConvertAll(row => row with { Cells = row.Cells[..row.Width] });
    }

    /// <summary>Only the first of merged cells holds their value. A title or a heading that spans columns is left as one cell.</summary>
    private static void FillMergedCells(List<TableRow> rows, CellRange[] ranges)
    {
        Dictionary<int, int> indexOfRow = rows.Index().ToDictionary(entry => entry.Item.Line - 1, entry => entry.Index);
        bool HasSeveralCells(TableRow row) => row.Cells.Count(cell => cell.Length > 0) > 1;
        int header = rows.FindIndex(HasSeveralCells);
        foreach (CellRange range in ranges)
        {
            if (indexOfRow.TryGetValue(range.FromRow, out int first) && rows[first][range.FromColumn] is { Length: > 0 } value)
            {
                int end = Math.Min(rows[first].Cells.Length, (first > header && HasSeveralCells(rows[first]) ? range.ToColumn : range.FromColumn) + 1);
                for (int index = first; index < rows.Count && rows[index].Line - 1 <= range.ToRow; index++)
                {
                    rows[index].Cells.AsSpan(range.FromColumn..end).Fill(value);
                }
            }
        }
    }

    private static string TextOf(IExcelDataReader reader, int column) => reader.GetValue(column) switch
    {
        null => "",
        double number => TextOf(number, reader.GetNumberFormatString(column) ?? ""),
        DateTime date => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
        var value => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };

    /// <summary>A number keeps what its format adds to its meaning: the leading zeros of a sample's name, and the sign before an MIC.</summary>
    private static string TextOf(double number, string format)
    {
        if (double.IsInteger(number) && format is ['0', ..] && !format.AsSpan().ContainsAnyExcept('0'))
        {
            return number.ToString(format, CultureInfo.InvariantCulture);
        }

        string shown = format.AsSpan().ContainsAny(Measurement.SignCharacters) ? new NumberFormat(format).Format(number, CultureInfo.InvariantCulture) : "";
        string sign = string.Concat(shown.TrimStart().TakeWhile(Measurement.SignCharacters.Contains));
        return sign + number.ToString("G15", CultureInfo.InvariantCulture);
    }

    private static void CheckSize(long bytes, InputFile file)
    {
        if (bytes > Limits.TableBytes)
        {
            throw new InputException(
                $"{file.Name}: the workbook unpacks to over {Limits.TableBytes >> 20} MiB, which is the limit. Keep only the columns that are needed.");
        }
    }
}
