using System.Runtime.CompilerServices;
using Succinct.Input.Formats;
using Succinct.Input.Packing;
using Succinct.Input.Streams;

namespace Succinct.Input.Parsers;

/// <summary>Reads each non-empty line as a record.</summary>
internal static class LinesParser
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Parse(LineReader lines, RecordSink sink)
    {
        bool verbatim = sink is TextSink;
        while (lines.NextLine(out ReadOnlySpan<byte> piece))
        {
            piece = verbatim ? piece : LineSyntax.TrimStart(piece);
            if (!piece.IsEmpty && (verbatim || !LineSyntax.IsComment(piece)))
            {
                sink.BeginRecord([], lines.Number);
                sink.AppendLine(piece, lines);
            }
        }
    }
}
