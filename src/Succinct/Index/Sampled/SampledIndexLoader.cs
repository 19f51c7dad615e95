using System.Numerics;
using Succinct.Bits;
using Succinct.Index.Storage;
using Succinct.Text;

namespace Succinct.Index.Sampled;

/// <summary>Opens a saved index. Small tables are verified at once. Large arrays have only their sizes checked, and are verified when read.</summary>
internal sealed class SampledIndexLoader(MappedFile file, PackedText text, Settings settings) : IBwtUser
{
    /// <summary>Dispose the corpus and the index first, and then the index's <see cref="SampledIndex.File"/>.</summary>
    /// <exception cref="InputException">The file is missing, foreign, newer, cut short or damaged.</exception>
    public static (Corpus Corpus, SampledIndex Index) Open(string path)
    {
        var file = new MappedFile(path);
        Corpus? corpus = null;
        TrackedRows? starts = null;
        try
        {
            Settings settings = file.Table<Settings>(Section.Settings).OfLength(1)[0];
            file.Require(settings.SampleRate >= 1 && settings.SampleRate <= IndexOptions.LargestSampleRate
                && settings.BwtForm == IndexFormat.PlanarBwt, "its settings are wrong");
            corpus = CorpusLoader.Load(file, settings);
            starts = LoadSegmentStarts(file, corpus.Text.Segments);
            var bwt = new BwtArrays(file.View<ulong>(Section.Bwt), file.Table<long>(Section.BwtSums), starts);
            var text = (PackedText)corpus.Text;
            return (corpus, BwtForms.Make(text, bwt, new SampledIndexLoader(file, text, settings)));
        }
        catch (Exception exception)
        {
            starts?.Dispose();
            corpus?.Dispose();
            file.Dispose();
            if (exception is InvalidDataException)
            {
                throw file.Damaged(exception.Message);
            }

            throw;
        }
    }

    public SampledIndex Use<TBwt, TSymbol>(TBwt bwt)
        where TBwt : struct, IBwt
        where TSymbol : unmanaged, IBinaryInteger<TSymbol>
    {
        long symbols = text.Length;
        int rate = (int)settings.SampleRate;
        var multiples = new PackedArray(SuffixSamples.CountFor(symbols, rate), SuffixSamples.WidthFor(symbols, rate), file.View<ulong>(Section.Samples));
        var samples = new SuffixSamples(multiples, rate, bwt.Arrays.SegmentStarts, text.Segments);
        var lcp = new SuccinctLcp(new BitVector(2 * symbols, file.View<ulong>(Section.Lcp)),
            file.View<int>(Section.LcpEvery).OfLength(SuccinctLcp.CheckpointCountFor(symbols)));

        file.Require(settings.DocumentFrequencyBits >= symbols && settings.DocumentFrequencyBits <= 2 * symbols, "its document frequencies do not add up");
        var bits = new BitVector(settings.DocumentFrequencyBits, file.View<ulong>(Section.DocFreq));
        return new SampledIndex(text, bwt, samples, lcp, new SampledRows<TBwt>(bwt, samples, lcp))
        {
            DocumentFrequencies = new DocumentFrequencies(bits, new RankSelect(bits, file.Table<long>(Section.DocSums), symbols)),
            File = file,
        };
    }

    private static TrackedRows LoadSegmentStarts(MappedFile file, SegmentMap segments)
    {
        NativeBuffer<long> rows = file.Table<long>(Section.EndRows).OfLength(segments.Count);
        NativeBuffer<int> labels = file.Table<int>(Section.EndSegs).OfLength(segments.Count);
        file.Require(CorpusLoader.InRange(rows, 0, segments.Length - 1, ascending: true)
            && CorpusLoader.InRange(labels, 0, segments.Count - 1), "its end marks do not add up");
        var memory = new AllocationGroup();
        NativeBuffer<long> ownRows = memory.Add(rows.Copy);
        return memory.Add(() => new TrackedRows(ownRows, labels));
    }
}
