using System.Globalization;
using System.Text;
using Succinct.Output;

namespace Succinct.Cli.Reporting;

/// <summary>Takes a table as TSV, and shows its first rows aligned and cut to the width of a terminal.</summary>
internal sealed class ScreenTable(int screenWidth) : WriteOnlyStream
{
    public const int MostRows = 200;

    private const int Gap = 2;
    private const int NarrowestText = 8;

    /// <summary>No screen could show more cells of a row, or more bytes of a cell.</summary>
    private const int MostKept = 1024;

    private readonly List<string[]> _rows = [];
    private readonly List<string> _cells = [];
    private readonly List<byte> _cell = [];
    private long _rowsLeftOut;

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        while (!buffer.IsEmpty && _rows.Count <= MostRows)
        {
            int end = buffer.IndexOfAny((byte)'\t', (byte)'\n');
            _cell.AddRange(buffer[..Math.Min(end < 0 ? buffer.Length : end, MostKept - _cell.Count)]);
            if (end < 0)
            {
                return;
            }

            EndCell(endsRow: buffer[end] == '\n');
            buffer = buffer[(end + 1)..];
        }

        _rowsLeftOut += buffer.Count((byte)'\n');
    }

    /// <param name="screen">The terminal.</param>
    /// <param name="remedy">The start of a sentence on how to get the whole table.</param>
    public void ShowOn(Stream screen, string remedy)
    {
        if (_rows.Count == 0)
        {
            return;
        }

        int[] whole = [.. _rows[0].Select((_, column) => _rows.Max(row => WidthOf(row[column])))];
        bool[] isNumber = [.. _rows[0].Select((name, column) => _rows.Count > 1 && !IsName(name) && _rows.Skip(1).All(row => IsNumber(row[column])))];
        List<int> widths = Fit(whole, isNumber);
        var text = new StringBuilder();
        foreach (string[] row in _rows)
        {
            text.Append(string.Join(new string(' ', Gap), widths.Select((width, column) => Aligned(row[column], width, isNumber[column]))).TrimEnd()).Append('\n');
        }

        string[] losses = [.. new[]
        {
            _rowsLeftOut > 0 ? $"{_rowsLeftOut:N0} more {(_rowsLeftOut == 1 ? "row" : "rows")}" : "",
            widths.Count < whole.Length ? "more columns" : "",
            widths.Where((width, column) => width < whole[column]).Any() ? "cells cut to fit" : "",
        }.Where(loss => loss != "")];
        text.Append(losses.Length > 0 ? $"… {string.Join(", ", losses)}. {remedy} everything.\n" : "");
        screen.Write(Encoding.UTF8.GetBytes(text.ToString()));
    }

    private static bool IsSequence(string column) => column is "pattern" or "sequence" or "window";

    private static bool IsName(string column) => IsSequence(column) || column is "document" or "record";

    private static bool IsNumber(string cell) => cell is "inf" or "nan" || double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out _);

    /// <summary>Marks take no room, and the scripts of East Asia and emoji take two columns.</summary>
    private static int WidthOf(Rune character) =>
        Rune.GetUnicodeCategory(character) is UnicodeCategory.NonSpacingMark or UnicodeCategory.EnclosingMark ? 0
        : character.Value is (>= 0x1100 and <= 0x115F) or (>= 0x2E80 and <= 0xA4CF) or (>= 0xAC00 and <= 0xD7A3) or (>= 0xF900 and <= 0xFAFF)
            or (>= 0xFF00 and <= 0xFF60) or (>= 0x1F300 and <= 0x1FAFF) or (>= 0x20000 and <= 0x3FFFD) ? 2 : 1;

    private static int WidthOf(string text) => text.EnumerateRunes().Sum(WidthOf);

    private static string Aligned(string cell, int width, bool toTheRight)
    {
        int used = 0;
        cell = WidthOf(cell) <= width ? cell : string.Concat(cell.EnumerateRunes().TakeWhile(character => (used += WidthOf(character)) < width)) + "…";
        string padding = new(' ', width - WidthOf(cell));
        return toTheRight ? padding + cell : cell + padding;
    }

    /// <summary>The widest text gives way first, and a sequence before a name. Numbers are never cut, so the last columns may have to go.</summary>
    private List<int> Fit(int[] whole, bool[] isNumber)
    {
        int Least(int column) => isNumber[column] ? whole[column] : Math.Min(whole[column], NarrowestText);
        int Room(IEnumerable<int> widths) => screenWidth + Gap - widths.Sum(width => width + Gap);
        int columns = 1;
        while (columns < whole.Length && Room(Enumerable.Range(0, columns + 1).Select(Least)) >= 0)
        {
            columns++;
        }

        List<int> widths = [.. whole.Take(columns).Select(width => Math.Min(width, Math.Max(NarrowestText, screenWidth)))];
        IEnumerable<int> cuttable = Enumerable.Range(0, columns).Where(column => widths[column] > Least(column));
        while (Room(widths) < 0 && cuttable.Any())
        {
            widths[cuttable.MaxBy(column => widths[column] * (IsSequence(_rows[0][column]) ? 3 : 1))]--;
        }

        return widths;
    }

    private void EndCell(bool endsRow)
    {
        if (_cells.Count < MostKept)
        {
            // TSV escapes the controls of ASCII, but those above it can steer a terminal too.
            _cells.Add(string.Concat(Encoding.UTF8.GetString([.. _cell]).Select(character => char.IsControl(character) ? '\uFFFD' : character)));
        }

        _cell.Clear();
        if (endsRow)
        {
            _rows.Add([.. _cells]);
            _cells.Clear();
        }
    }
}
