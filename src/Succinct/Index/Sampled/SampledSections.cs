using Succinct.Bits;
using Succinct.Index.Sampled.Construction;
using Succinct.Index.Storage;
using Succinct.Text;

namespace Succinct.Index.Sampled;

/// <summary>A sampled index and its text in a file, with every array as it lies in memory.</summary>
/// <remarks>On loading, small tables are verified at once. Large arrays have only their sizes checked, and are verified when read.</remarks>
internal static class SampledSections
{
    /// <param name="writer">The file.</param>
    /// <param name="index">The index.</param>
    /// <param name="frequencies">Its document frequencies, which the index of a dictionary lacks.</param>
    /// <param name="withLcp">False for a dictionary whose LCP array is never read.</param>
    public static void AddTo(SectionWriter writer, SampledIndex index, DocumentFrequencies? frequencies, bool withLcp)
    {
        writer.Add(Section.Text, index.Text.Words);
        writer.Add(Section.Bwt, index.Bwt.Arrays.Blocks);
        writer.Add(Section.BwtSums, index.Bwt.Arrays.Superblocks);
        writer.Add(Section.EndRows, index.Bwt.Arrays.SegmentStarts.RowBuffer);
        writer.Add(Section.EndSegs, index.Bwt.Arrays.SegmentStarts.LabelBuffer);
        writer.Add(Section.Samples, index.Samples.Multiples.Buffer);
        if (withLcp)
        {
            writer.Add(Section.Lcp, index.Lcp.Bits.Buffer);
            writer.Add(Section.LcpEvery, index.Lcp.Checkpoints);
        }

        if (frequencies is not null)
        {
            writer.Add(Section.DocFreq, frequencies.Bits.Buffer);
            writer.Add(Section.DocSums, frequencies.Directory.Counts);
        }
    }

    /// <summary>The text takes over the segments.</summary>
    public static PackedText LoadText(MappedFile file, byte[] letters, SegmentMap segments)
    {
        NativeBuffer<ulong> words = file.View<ulong>(Section.Text);
        file.Require(words.Length * 64 >= segments.ForwardLength * PackedText.BitsFor(letters.Length), "its text is too short");
        return new PackedText(words, letters, segments);
    }

    public static SampledIndex Load(MappedFile file, PackedText text, Settings settings)
    {
        SegmentMap segments = text.Segments;
        NativeBuffer<long> rows = file.Table<long>(Section.EndRows).OfLength(segments.Count);
        NativeBuffer<int> labels = file.Table<int>(Section.EndSegs).OfLength(segments.Count);
        file.Require(CorpusLoader.InRange(rows, 0, segments.Length - 1, ascending: true) && CorpusLoader.InRange(labels, 0, segments.Count - 1), "its end marks do not add up");

        var memory = new AllocationGroup();
        NativeBuffer<long> ownRows = memory.Add(rows.Copy);
        return memory.Add(() =>
        {
            var bwt = new BwtArrays(file.View<ulong>(Section.Bwt), file.Table<long>(Section.BwtSums), new TrackedRows(ownRows, labels));
            return BwtForms.Make(text, bwt, new Loader(file, text, settings));
        });
    }

    private sealed class Loader(MappedFile file, PackedText text, Settings settings) : IBwtUser
    {
        public SampledIndex Use<TBwt>(TBwt bwt)
            where TBwt : struct, IBwt
        {
            long symbols = text.Length;
            int rate = (int)settings.SampleRate;
            var multiples = new PackedArray(SuffixSamples.CountFor(symbols, rate), SuffixSamples.WidthFor(symbols, rate), file.View<ulong>(Section.Samples));
            var samples = new SuffixSamples(multiples, rate, bwt.Arrays.SegmentStarts, text.Segments);
            DeferredLcp lcp = file.Has(Section.Lcp) || file.Version != IndexFormat.ParsedVersion
                ? new DeferredLcp(LoadLcp())
                : new DeferredLcp(job => LcpBuilder.Build(bwt, samples, text, job));
            return new SampledIndex(text, bwt, samples, lcp, new SampledRows<TBwt>(bwt, samples, lcp, text))
            {
                DocumentFrequencies = file.IsParsed ? null : LoadFrequencies(),
                File = file,
            };
        }

        private SuccinctLcp LoadLcp() => new(
            new BitVector(2 * text.Length, file.View<ulong>(Section.Lcp)),
            file.View<int>(Section.LcpEvery).OfLength(SuccinctLcp.CheckpointCountFor(text.Length)));

        private DocumentFrequencies LoadFrequencies()
        {
            file.Require(settings.DocumentFrequencyBits >= text.Length && settings.DocumentFrequencyBits <= 2 * text.Length, "its document frequencies do not add up");
            var bits = new BitVector(settings.DocumentFrequencyBits, file.View<ulong>(Section.DocFreq));
            return new DocumentFrequencies(bits, new RankSelect(bits, file.Table<long>(Section.DocSums), text.Length));
        }
    }
}
