using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using Succinct.Basics;
using Succinct.Input.Streams;

namespace Succinct.Input.Formats;

/// <summary>Reads GenBank and EMBL, which share their feature table and differ in the lines around it.</summary>
internal sealed class FlatFileReader(LineReader lines, bool isEmbl, FileFeatures? features) : AnnotatedReader
{
    private const string Truncated = "The file may be truncated: fetch it again.";

    private static readonly Regex StatedLength = new(@"\s([0-9]{1,18})\s+(?:bp|aa)\b", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant);

    /// <summary>Prokka leaves no space between a long name and the length. An assembler's name tells where to cut.</summary>
    private static readonly Regex NameJoinedToLength = new(@"^\s*(\S*length_([0-9]+)_\S*)\2 bp\b");

    private readonly byte[] _letters = new byte[256];
    private long? _statedLength;
    private long _length;
    private bool _inSequence;

    private ReadOnlySpan<byte> FirstKeyword => isEmbl ? "ID"u8 : "LOCUS"u8;

    private string Format => isEmbl ? "EMBL" : "GenBank";

    public override bool NextRecord()
    {
        while (NextPiece(out _))
        {
        }

        while (lines.NextLine(out ReadOnlySpan<byte> line))
        {
            line = LineSyntax.TrimStart(line);
            if (StartsWithKeyword(line, FirstKeyword))
            {
                ReadFirstLine(TextEncodings.Decode(lines.WholeLine(line)[FirstKeyword.Length..]));
                ReadUpToSequence();
                return true;
            }

            // Release files have a heading above their first record. Anywhere else, other text may be a record that would be lost.
            if (Line > 0 ? !line.IsEmpty && !line.StartsWith("//"u8) && !LineSyntax.IsComment(line) : StartsSequence(line))
            {
                throw NoFirstLine(lines.Number);
            }
        }

        return Line > 0 ? false : throw NoFirstLine(1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool NextPiece(out ReadOnlySpan<byte> piece)
    {
        piece = default;
        if (!_inSequence)
        {
            return false;
        }

        if (lines.LineContinues)
        {
            piece = lines.NextPiece();
        }
        else if (!lines.NextLine(out piece))
        {
            return _length == _statedLength ? EndSequence() : throw new LineFaultException($"{Format} record {Wording.Quote(Name)} has no '//' line. {Truncated}");
        }
        else if (LineSyntax.TrimStart(piece).StartsWith("//"u8))
        {
            return EndSequence();
        }
        else if (StartsWithKeyword(piece, FirstKeyword))
        {
            throw new LineFaultException($"a record starts before {Wording.Quote(Name)} has its '//' line. Correct or remove that record.");
        }

        piece = Compact(piece);
        return true;
    }

    private static bool StartsWithKeyword(ReadOnlySpan<byte> line, ReadOnlySpan<byte> keyword) =>
        line.StartsWith(keyword) && (line.Length == keyword.Length || line[keyword.Length] <= ' ');

    private bool StartsSequence(ReadOnlySpan<byte> line) => StartsWithKeyword(line, isEmbl ? "SQ"u8 : "ORIGIN"u8);

    private LineFaultException NoFirstLine(long line) =>
        new($"{(isEmbl ? "an EMBL" : "a GenBank")} record should start with '{(isEmbl ? "ID" : "LOCUS")}'. Correct the record, and keep other formats in files of their own.", line);

    private void ReadFirstLine(string text)
    {
        Match length = StatedLength.Match(text);
        Name = !length.Success && NameJoinedToLength.Match(text) is { Success: true } joined
            ? joined.Groups[1].Value
            : (length.Success ? text[..length.Index] : text).TrimStart().Split(' ', '\t')[0].TrimEnd(';');
        _statedLength = length.Success ? long.Parse(length.Groups[1].ValueSpan, CultureInfo.InvariantCulture) : null;
        (Line, _length) = (lines.Number, 0);
        if (text.Contains(" circular", StringComparison.OrdinalIgnoreCase))
        {
            features?.CircularRecords.Add(GffReader.KeyOf(Name));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadUpToSequence()
    {
        FeatureTable? table = features is null ? null : new FeatureTable(features.Unreadable);
        bool inFeatures = false;
        while (lines.NextLine(out ReadOnlySpan<byte> line))
        {
            if (StartsSequence(line))
            {
                _ = lines.WholeLine(line);
                (Features, _inSequence) = (table?.Finish() ?? [], true);
                return;
            }

            if (line.StartsWith("//"u8) || StartsWithKeyword(line, FirstKeyword))
            {
                throw new LineFaultException(
                    $"{Format} record {Wording.Quote(Name)} has no sequence. Fetch it with its sequence, which NCBI calls 'GenBank (full)'.", Line);
            }

            inFeatures = line is [> (byte)' ', ..] ? line.StartsWith(isEmbl ? "FT"u8 : "FEATURES"u8) : inFeatures;
            if (table is not null && inFeatures && !line.StartsWith("FEATURES"u8))
            {
                string text = TextEncodings.Decode(lines.WholeLine(line));
                table.Add(text.StartsWith("FT", StringComparison.Ordinal) ? "  " + text[2..] : text, lines.Number);
            }
        }

        throw new LineFaultException($"{Format} record {Wording.Quote(Name)} ends before its sequence. {Truncated}");
    }

    private bool EndSequence()
    {
        _inSequence = false;
        if (_statedLength is { } stated && stated != _length)
        {
            throw new LineFaultException(
                $"record {Wording.Quote(Name)} has {Wording.Count(_length, "letter")}, but this line says {Wording.Number(stated)}. Fetch the file again, or correct the line.", Line);
        }

        return false;
    }

    /// <summary>Counts a piece's letters, and joins its blocks of ten so that they can be packed in one run.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<byte> Compact(ReadOnlySpan<byte> piece)
    {
        bool fits = piece.Length <= _letters.Length;
        int kept = 0;
        foreach (byte value in piece)
        {
            _length += IsPosition(value) ? 1 : 0;
            if (fits && value != ' ' && !char.IsAsciiDigit((char)value))
            {
                _letters[kept++] = value;
            }
        }

        return fits ? _letters.AsSpan(0, kept) : piece;
    }
}
