using System.Buffers;
using System.Runtime.CompilerServices;
using Succinct.Basics;
using Succinct.Input.Formats;
using Succinct.Input.Packing;
using Succinct.Input.Streams;

namespace Succinct.Input.Parsers;

/// <summary>Reads FASTQ, wrapped or not. Qualities are checked and dropped.</summary>
/// <remarks>A quality line may start with <c>@</c> or <c>+</c>, so only the count of qualities tells where a record ends.</remarks>
internal static class FastqParser
{
    private const string Truncated = "The file may be truncated: fetch it again, or remove the record.";
    private const string FixRecord = "Correct or remove the record.";

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Parse(LineReader lines, RecordSink sink)
    {
        var title = new ArrayBufferWriter<byte>();
        while (lines.NextLine(out ReadOnlySpan<byte> piece))
        {
            piece = LineSyntax.TrimStart(piece);
            if (piece.IsEmpty || piece[0] is (byte)'#' or (byte)';')
            {
                continue;
            }

            if (piece[0] != '@')
            {
                throw new LineFaultException($"a FASTQ record should start here with '@', not {Wording.Byte(piece[0])}. Correct or remove the record above.");
            }

            title.ResetWrittenCount();
            title.Write(LineSyntax.TrimEnd(lines.WholeLine(piece)[1..]));
            sink.BeginRecord(LineSyntax.FirstWord(title.WrittenSpan), lines.Number);
            SkipQualities(lines, ReadSequence(lines, sink, title.WrittenSpan));
        }
    }

    /// <summary>Reads up to and including the <c>+</c> line, and returns the number of letters.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static long ReadSequence(LineReader lines, RecordSink sink, ReadOnlySpan<byte> title)
    {
        long letters = 0;
        while (lines.NextLine(out ReadOnlySpan<byte> piece))
        {
            if (piece is [(byte)'+', ..])
            {
                ReadOnlySpan<byte> repeated = LineSyntax.TrimEnd(lines.WholeLine(piece)[1..]);
                return repeated.IsEmpty || repeated.SequenceEqual(title) || repeated.SequenceEqual(LineSyntax.FirstWord(title))
                    ? letters
                    : throw new LineFaultException($"the '+' line names another record than the '@' line above it. {FixRecord}");
            }

            if (piece is [(byte)'@', ..])
            {
                throw new LineFaultException($"a FASTQ record starts before the one above has its '+' line and qualities. {FixRecord}");
            }

            for (; ; piece = lines.NextPiece())
            {
                piece = Printable(piece, lines, "sequence");
                sink.Append(piece);
                letters += piece.Length;
                if (!lines.LineContinues)
                {
                    break;
                }
            }
        }

        throw new LineFaultException($"the last FASTQ record has no '+' line. {Truncated}");
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SkipQualities(LineReader lines, long letters)
    {
        long firstLine = lines.Number + 1;
        long qualities = 0;
        while (qualities < letters)
        {
            if (!lines.NextLine(out ReadOnlySpan<byte> piece))
            {
                throw new LineFaultException($"the last FASTQ record has fewer qualities than letters. {Truncated}");
            }

            qualities += Printable(piece, lines, "qualities").Length;
            while (lines.LineContinues)
            {
                qualities += Printable(lines.NextPiece(), lines, "qualities").Length;
            }
        }

        if (qualities > letters)
        {
            throw new LineFaultException($"the qualities do not match the record's {Wording.Count(letters, "letter")} in number. {FixRecord}", firstLine);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static ReadOnlySpan<byte> Printable(ReadOnlySpan<byte> piece, LineReader lines, string part)
    {
        piece = lines.LineContinues ? piece : LineSyntax.TrimEnd(piece);
        int fault = piece.IndexOfAnyExceptInRange((byte)'!', (byte)'~');
        return fault < 0 ? piece : throw new LineFaultException($"{Wording.Byte(piece[fault])} cannot stand in FASTQ {part}. {FixRecord}");
    }
}
