using System.Buffers;
using Succinct.Basics;
using Succinct.Input.Formats;
using Succinct.Input.Streams;

namespace Succinct.Input.Reading;

/// <summary>A record with its letters in upper case, one for each position, and its features, which all lie within it.</summary>
internal sealed record AnnotatedRecord(string Name, byte[] Sequence, IReadOnlyList<Feature> Features);

/// <summary>Reads a GenBank, EMBL or GFF3 file whole, with its features.</summary>
internal static class AnnotationFile
{
    public static List<AnnotatedRecord> Read(AnnotatedFormat format, LineReader lines)
    {
        var reader = AnnotatedReader.Open(format, lines, withFeatures: true);
        List<AnnotatedRecord> records = [];
        while (reader.NextRecord())
        {
            byte[] sequence = ReadLetters(reader);
            records.Add(new AnnotatedRecord(
                reader.Name, sequence, [.. reader.Features.Select(feature => WithinRecord(feature, sequence.Length, reader))]));
        }

        return records;
    }

    private static byte[] ReadLetters(AnnotatedReader reader)
    {
        var letters = new ArrayBufferWriter<byte>();
        while (reader.NextPiece(out ReadOnlySpan<byte> piece))
        {
            Limits.Check((long)letters.WrittenCount + piece.Length, Limits.StretchLetters, "letters in an annotated record");
            letters.Advance(AnnotatedReader.CopyPositions(piece, letters.GetSpan(piece.Length)));
        }

        return letters.WrittenSpan.ToArray();
    }

    /// <summary>GFF3 lets a feature that crosses the origin of a circular record run on past its end. That becomes two parts.</summary>
    private static Feature WithinRecord(Feature feature, long length, AnnotatedReader reader)
    {
        IEnumerable<Interval> Wrap(Interval part)
        {
            if (part.Start >= length || part.End - part.Start > length)
            {
                throw new LineFaultException(
                    $"{Wording.Quote(feature.Name ?? feature.Type)} lies outside the {Wording.Count(length, "letter")} of {Wording.Quote(reader.Name)}. Give the sequence that was annotated.",
                    reader.Line);
            }

            (Interval last, Interval first) = (part with { End = length }, part with { Start = 0, End = part.End - length });
            return part.End <= length ? [part] : part.IsReverse ? [first, last] : [last, first];
        }

        return feature with { Parts = [.. feature.Parts.SelectMany(Wrap)] };
    }
}
