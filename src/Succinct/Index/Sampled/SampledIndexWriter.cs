using System.Text;
using Succinct.Basics;
using Succinct.Index.Storage;
using Succinct.Text;

namespace Succinct.Index.Sampled;

/// <summary>Saves an index: every array as it lies in memory, each in a section.</summary>
internal static class SampledIndexWriter
{
    public static void Write(Corpus corpus, SampledIndex index, DocumentFrequencies frequencies, Stream stream, Job job)
    {
        if (!BitConverter.IsLittleEndian)
        {
            throw new PlatformNotSupportedException("An index can be saved only on a little-endian machine.");
        }

        (Catalog catalog, PackedText text) = (corpus.Catalog, index.Text);
        var writer = new SectionWriter(stream, job);
        writer.Add<Settings>(Section.Settings,
            [new((long)corpus.Alphabet, text.Segments.BothStrands ? 2 : 1, index.SampleRate, IndexFormat.PlanarBwt, frequencies.Bits.Length)]);
        writer.Add(Section.Letters, text.Letters.ToArray());
        writer.Add(Section.DbNames, LengthPrefixed(corpus.Databases));
        writer.Add(Section.DocDb, corpus.DatabaseOfDocument);
        writer.Add(Section.Names, catalog.NamePool);
        writer.Add(Section.NameEnds, catalog.NameEnds);
        writer.Add(Section.DocName, catalog.DocumentNames);
        writer.Add(Section.RecDoc, catalog.RecordDocuments);
        writer.Add(Section.RecLen, catalog.RecordLengths);
        writer.Add(Section.SegRec, catalog.SegmentRecords);
        writer.Add(Section.SegStart, catalog.SegmentOffsets);
        writer.Add(Section.SegEnd, text.Segments.Ends);
        writer.Add(Section.Text, text.Words);
        writer.Add(Section.Bwt, index.Bwt.Arrays.Blocks);
        writer.Add(Section.BwtSums, index.Bwt.Arrays.Superblocks);
        writer.Add(Section.EndRows, index.Bwt.Arrays.SegmentStarts.RowBuffer);
        writer.Add(Section.EndSegs, index.Bwt.Arrays.SegmentStarts.LabelBuffer);
        writer.Add(Section.Samples, index.Samples.Multiples.Buffer);
        writer.Add(Section.Lcp, index.Lcp.Bits.Buffer);
        writer.Add(Section.LcpEvery, index.Lcp.Checkpoints);
        writer.Add(Section.DocFreq, frequencies.Bits.Buffer);
        writer.Add(Section.DocSums, frequencies.Directory.Counts);
        writer.Finish();
    }

    private static byte[] LengthPrefixed(IEnumerable<Database> databases) =>
        [.. databases.Select(database => Encoding.UTF8.GetBytes(database.Name)).SelectMany(name => BitConverter.GetBytes(name.Length).Concat(name))];
}
