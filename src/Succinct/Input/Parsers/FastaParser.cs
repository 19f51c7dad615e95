using System.Runtime.CompilerServices;
using Succinct.Input.Formats;
using Succinct.Input.Packing;
using Succinct.Input.Streams;

namespace Succinct.Input.Parsers;

/// <summary>Reads FASTA, wrapped or not.</summary>
internal static class FastaParser
{
    /// <returns>Whether text other than comments came before the first header.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool Parse(LineReader lines, RecordSink sink)
    {
        bool verbatim = sink is TextSink;
        bool inRecord = false;
        bool sawProse = false;
        while (lines.NextLine(out ReadOnlySpan<byte> piece))
        {
            if (!verbatim || !inRecord)
            {
                piece = LineSyntax.TrimStart(piece);
            }

            if (piece is [(byte)'>', ..])
            {
                sink.BeginRecord(LineSyntax.FirstWord(lines.WholeLine(piece)[1..]), lines.Number);
                inRecord = true;
            }
            else if (!inRecord)
            {
                sawProse |= !piece.IsEmpty && !LineSyntax.IsComment(piece);
            }
            else if (verbatim || !LineSyntax.IsComment(piece))
            {
                sink.AppendLine(piece, lines);
            }
        }

        return inRecord || !sawProse
            ? sawProse
            : throw new LineFaultException("no FASTA header follows. Put a line such as '>name' above each sequence.", 1);
    }
}
