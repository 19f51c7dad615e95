using System.Text;
using CsvHelper;
using Succinct.Input.Formats;
using Succinct.Input.Sources;
using Succinct.Input.Streams;

namespace Succinct.Input.Tables;

/// <summary>Splits a table in plain text into rows, by whichever separator fits it.</summary>
internal static class SeparatedText
{
    private const int RowsProbed = 200;
    private const int BatchCharacters = 4 << 20;

    /// <summary>In order of preference: a decimal comma splits a table of semicolons just as evenly.</summary>
    private static readonly char[] Separators = ['\t', ';', ',', '|', ' '];

    public static List<TableRow> Read(InputFile file)
    {
        List<TableRow> rows = [];
        Scan(file, rows.Add, Limits.TableBytes);
        return rows;
    }

    /// <summary>Passes on each row in turn, and holds only a few megabytes of the file at a time.</summary>
    public static void Scan(InputFile file, Action<TableRow> take, long mostCharacters = long.MaxValue) => file.Read(lines =>
    {
        if (FormatSniffer.ForeignFormatOf(lines.Ahead) is { } foreign)
        {
            throw new LineFaultException($"a table must be TSV, CSV or .xlsx, but this is {foreign}", 1);
        }

        char? separator = null;
        for (long linesBefore = 0; ReadBatch(lines, mostCharacters) is { Length: > 0 } text; linesBefore = lines.Number)
        {
            mostCharacters -= text.Length;
            separator ??= Separators.MaxBy(candidate => Fit(text, candidate));
            bool hasOpenQuote = text.Count('"') % 2 == 1;
            foreach (TableRow row in Split(text, separator.Value, (int)linesBefore))
            {
                take(hasOpenQuote && row.Cells.Any(cell => cell.Contains('\n') && cell.Contains(separator.Value))
                    ? throw new LineFaultException("a quote is opened and never closed. Close or remove it.", row.Line)
                    : row);
            }
        }

        return separator;
    });

    /// <summary>Reads whole lines, and does not stop inside a quoted cell.</summary>
    private static string ReadBatch(LineReader lines, long mostCharacters)
    {
        var text = new StringBuilder();
        for (long quotes = 0; (text.Length < BatchCharacters || quotes % 2 == 1) && lines.NextLine(out ReadOnlySpan<byte> line);)
        {
            line = lines.WholeLine(line);
            quotes += line.Count((byte)'"');
            if (text.Append(TextEncodings.Decode(line)).Append('\n').Length > Math.Min(mostCharacters, Limits.TableBytes))
            {
                throw new LineFaultException($"the table is over {Limits.TableBytes >> 20} MiB, which is the limit. Keep only the columns that are needed.");
            }
        }

        return text.ToString();
    }

    /// <summary>How many rows a separator splits. Spaces also stand in titles and names, so they count for less.</summary>
    private static double Fit(string text, char separator) =>
        Split(text, separator, 0).Take(RowsProbed).Count(row => row.Cells.Length > 1) * (separator == ' ' ? 0.3 : 1);

    private static IEnumerable<TableRow> Split(string text, char separator, int linesBefore)
    {
        var options = new CsvReaderOptions { Separator = separator, HasHeader = false, TrackLineNumbers = true, TrimWhitespace = separator != ' ' };
        using var reader = CsvReader.FromText(text, options);
        while (reader.Read())
        {
            string[] cells = [.. reader.Current.ToArray().Select(TableRow.Clean).Where(cell => separator != ' ' || cell.Length > 0)];
            if (new TableRow(linesBefore + (int)reader.LineNumber, cells) is { Width: > 0 } row)
            {
                yield return row;
            }
        }
    }
}
