using System.Runtime.CompilerServices;
using System.Text;
using Succinct.Input.Formats;
using Succinct.Input.Packing;
using Succinct.Input.Streams;

namespace Succinct.Input.Parsers;

/// <summary>Reads the sequences of GenBank, EMBL and GFF3, and passes over their features.</summary>
internal static class AnnotatedParser
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Parse(AnnotatedFormat format, LineReader lines, RecordSink sink)
    {
        var reader = AnnotatedReader.Open(format, lines);
        while (reader.NextRecord())
        {
            sink.BeginRecord(Encoding.UTF8.GetBytes(reader.Name), reader.Line);
            while (reader.NextPiece(out ReadOnlySpan<byte> piece))
            {
                sink.Append(piece);
            }
        }
    }
}
