using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using Succinct.Input.Sources;
using Succinct.Input.Streams;

namespace Succinct.Input.Groups;

/// <summary>Reads a table from an Excel workbook.</summary>
internal static class Workbook
{
    /// <summary>The reader's code, once compiled, and its buffers.</summary>
    public const long CodeBytes = 20 << 20;

    public static bool Is(ReadOnlySpan<byte> start) => Archive.IsZip(start) || start is [0xD0, 0xCF, 0x11, 0xE0, ..];

    /// <summary>The rows of the first visible sheet that has the column, or else of the first that has two columns at all.</summary>
    /// <returns>The rows, and the sheet's name if the workbook has others.</returns>
    public static (List<TableRow> Rows, string? Sheet) Read(InputFile file, string? column)
    {
        if (!file.CanLookAt())
        {
            throw new InputException($"{file.Name}: a workbook cannot be read from a pipe. Name the file itself.");
        }

        try
        {
            return ReadSheets(file, column);
        }
        catch (Exception exception) when (exception is not (InputException or OutOfMemoryException))
        {
            throw new InputException($"{file.Name}: this is not an Excel workbook, or it is damaged or has a password. Save the table as .xlsx or CSV.", exception);
        }
    }

    private static (List<TableRow> Rows, string? Sheet) ReadSheets(InputFile file, string? column)
    {
        using var stream = new FileStream(file.Path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        CheckSize(UnpackedBytes(stream), file);

        // The library asks for Windows-1252 whatever the workbook holds.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using IExcelDataReader reader = ExcelReaderFactory.CreateReader(stream);
        (List<TableRow> Rows, string? Sheet) first = ([], null);
        do
        {
            List<TableRow> rows = reader.VisibleState is "hidden" or "veryhidden" ? [] : ReadRows(reader, file);
            (List<TableRow>, string?) sheet = (rows, reader.ResultsCount > 1 ? reader.Name : null);
            if (rows.Count(row => row.Width > 1) > 1)
            {
                if (column is null || rows.Exists(row => row.Cells.Contains(column.Trim(), Labels.Comparer)))
                {
                    return sheet;
                }

                first = first.Rows.Count == 0 ? sheet : first;
            }
        }
        while (reader.NextResult());

        return first;
    }

    private static long UnpackedBytes(FileStream stream)
    {
        long bytes = stream.Length;
        if (stream.ReadByte() == 'P')
        {
            using var zip = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
            bytes = zip.Entries.Sum(entry => entry.Length);
        }

        stream.Position = 0;
        return bytes;
    }

    private static List<TableRow> ReadRows(IExcelDataReader reader, InputFile file)
    {
        List<TableRow> rows = [];
        long cells = 0;
        for (int line = 1; reader.Read(); line++)
        {
            CheckSize(cells += reader.FieldCount, file);
            var row = new TableRow(line, [.. Enumerable.Range(0, reader.FieldCount).Select(column => TableRows.Clean(TextOf(reader, column)))]);
            rows.AddRange(row.Width > 0 ? [row with { Cells = row.Cells[..row.Width] }] : []);
        }

        return rows;
    }

    /// <summary>A cell's value. A whole number keeps the leading zeros that its format shows, since it may be a sample's name.</summary>
    private static string TextOf(IExcelDataReader reader, int column) => reader.GetValue(column) switch
    {
        null => "",
        double number when double.IsInteger(number) && reader.GetNumberFormatString(column) is ['0', ..] format && !format.AsSpan().ContainsAnyExcept('0') =>
            number.ToString(format, CultureInfo.InvariantCulture),
        double number => number.ToString("G15", CultureInfo.InvariantCulture),
        DateTime date => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
        var value => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };

    private static void CheckSize(long bytes, InputFile file)
    {
        if (bytes > Limits.TableBytes)
        {
            throw new InputException($"{file.Name}: the workbook unpacks to over {Limits.TableBytes >> 20} MiB, which is the limit. Keep only the columns of samples and groups.");
        }
    }
}
