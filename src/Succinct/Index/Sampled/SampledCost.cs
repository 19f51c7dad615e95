using Succinct.Bits;
using Succinct.Index.Sampled.Construction;
using Succinct.Text;

namespace Succinct.Index.Sampled;

/// <summary>The memory that a sampled index takes, from the sizes of its text alone.</summary>
internal static class SampledCost
{
    private const int SmallestBatch = 1 << 16;
    private const long DecoderBytes = 3 << 19;

    /// <summary>Lists the ways to build the index, fastest first. At each rate it tries ever smaller batches, and then it raises the rate.</summary>
    /// <param name="shape">The text.</param>
    /// <param name="kind">Its alphabet.</param>
    /// <param name="sampleRate">A fixed rate, or null to let it vary.</param>
    /// <param name="threads">The threads that build.</param>
    /// <param name="firstRate">The rate to vary from, in place of the default.</param>
    /// <param name="hasLcp">False where the LCP array is sure not to be needed. Rate 1 builds it all the same.</param>
    public static IEnumerable<IndexLayout> Layouts(
        TextShape shape, TextKind kind, int? sampleRate, int threads, int? firstRate = null, bool hasLcp = true)
    {
        long symbols = shape.Slots * kind.Strands;
        long bwt = BwtBytes(shape, kind);
        int densest = SampledSizing.Choose(symbols, kind.Letters, new IndexOptions { SampleRate = sampleRate ?? firstRate }, threads).SampleRate;
        for (int rate = densest; rate <= (sampleRate ?? IndexLayout.SparsestAutomaticRate); rate++)
        {
            long samples = SuffixSamples.CountFor(symbols, rate) * SuffixSamples.WidthFor(symbols, rate) / 8;
            long lcp = hasLcp || rate == 1 ? symbols * 5 / 16 : 0;
            long buildingLcp = lcp > 0 ? (symbols * 3 / 8) + (symbols / 128) + RowBlock.BytesOfThreads(threads, DecoderBytes, symbols) : 0;
            long plainLcps = rate == 1 ? sizeof(int) * symbols : 0;
            int batch = SampledSizing.Choose(symbols, kind.Letters, new IndexOptions { SampleRate = rate }, threads).BatchSymbols;
            do
            {
                long working = Math.Max(BatchBytes(shape, kind, rate, batch, threads), buildingLcp);
                yield return new IndexLayout(rate, batch, bwt + samples + working, bwt + samples + lcp + plainLcps);
                batch = batch * 3 / 4;
            }
            while (batch >= SmallestBatch);
        }
    }

    private static long BwtBytes(TextShape shape, TextKind kind)
    {
        // There is a plane for each bit of a symbol, and one for the marks.
        int planes = Word.WidthOf(kind.Letters) + 1;
        double countBits = planes switch { 4 => 0.51, 5 => 1.02, 6 => 2.04, 7 => 2.07, 8 => 2.13, _ => 4.32 };
        double dnaBits = DnaBwt.HasManyEndMarks(shape.Slots, shape.Segments) ? 5 : 4;
        double bitsPerRow = kind.Letters <= DnaBwt.MostLetters ? dnaBits : planes + countBits;
        return (long)(shape.Slots * kind.Strands * bitsPerRow / 8) + (12 * shape.Segments * kind.Strands);
    }

    private static long BatchBytes(TextShape shape, TextKind kind, int rate, int batch, int threads)
    {
        // If a whole batch is a few copies of one repeat, induced sorting needs an array of its own for its buckets.
        const double DeepTieBytes = 4.5;
        double segmentStarts = 48.0 * shape.Segments / Math.Max(1, shape.Slots);
        double borrowed = SampledSizing.BorrowedBytes(kind.Letters, rate, mergers: threads - 1);
        long radixScratch = Math.Min(sizeof(ulong) * (long)batch, threads * BucketSorter.MostScratchBytes) / 2;
        return (long)(batch * (Batch.BytesPerSymbol + DeepTieBytes + segmentStarts + borrowed)) + radixScratch;
    }
}
