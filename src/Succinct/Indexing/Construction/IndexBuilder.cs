using System.Numerics;
using Succinct.Bits;
using Succinct.Sequences;

namespace Succinct.Indexing.Construction;

/// <summary>Builds an index: the transform, then the samples, then the LCP.</summary>
internal static class IndexBuilder
{
    private const int DnaSampleRate = 8;
    private const int WideSampleRate = 12;
    private const int SmallestBatch = 1 << 18;

    public static SuffixIndex Build(PackedText text, IndexOptions options, Job job)
    {
        int letters = text.Letters.Length;
        int rate = options.SampleRate ?? (letters <= DnaBwt.MostLetters ? DnaSampleRate : WideSampleRate);
        ArgumentOutOfRangeException.ThrowIfLessThan(rate, 1, nameof(options));
        ArgumentOutOfRangeException.ThrowIfGreaterThan(rate, IndexOptions.LargestSampleRate, nameof(options));
        int batch = options.BatchSymbols ?? BatchSymbols(text.Length, rate, job.Threads);
        if (letters <= DnaBwt.MostLetters)
        {
            return Build<DnaBwt, byte>(new DnaBwt(text.Length, text.Segments.Count, letters), text, rate, batch, job);
        }

        var bwt = new WideBwt(text.Length, text.Segments.Count, letters);
        return letters + 3 <= 256 ? Build<WideBwt, byte>(bwt, text, rate, batch, job) : Build<WideBwt, ushort>(bwt, text, rate, batch, job);
    }

    /// <summary>The batches may take the memory that the samples and the LCP will take after them.</summary>
    private static int BatchSymbols(long symbols, int rate, int threads)
    {
        double laterBytes = symbols * (3 + ((double)SuffixSamples.WidthFor(symbols, rate) / rate)) / 8;
        double largest = long.Parse(Environment.GetEnvironmentVariable("BATCH") ?? "16000000", null);
        double batch = Math.Clamp(laterBytes / ((5.5 * threads) + 8), SmallestBatch, largest);

        // Equal batches in whole rounds keep every thread busy.
        double rounds = Math.Max(1, Math.Ceiling(symbols / (batch * threads)));
        return (int)(symbols / (rounds * threads)) + 1;
    }

    private static SuffixIndex Build<TBwt, TSymbol>(TBwt bwt, PackedText text, int rate, int batchSymbols, Job job)
        where TBwt : struct, IBwt
        where TSymbol : unmanaged, IBinaryInteger<TSymbol>
    {
        var multiples = new PackedArray(SuffixSamples.CountFor(text.Length, rate), SuffixSamples.WidthFor(text.Length, rate));
        var samples = new SuffixSamples(multiples, rate, bwt.SegmentStarts, text.Segments);
        try
        {
            using (var landmarks = new Landmarks(text.Length, text.Segments.Count))
            {
                job.Report(Phase.BuildingBwt, 0);
                using (var builder = new BwtBuilder<TBwt, TSymbol>(bwt, text, landmarks, rate, batchSymbols, job))
                {
                    builder.Build();
                }

                job.Report(Phase.Sampling, 0);
                new SampleWalk<TBwt>(bwt, text.Segments, landmarks, multiples, rate, job).Run();
            }

            job.Report(Phase.BuildingLcp, 0);
            SuccinctLcp lcp = LcpBuilder.Build(bwt, samples, text, job);
            if (rate > 1)
            {
                return new SuffixIndex(text, bwt, new SampledRows<TBwt>(bwt, samples, lcp), rate);
            }

            using (lcp)
            {
                return new SuffixIndex(text, bwt, new PlainRows(samples, lcp, job), rate);
            }
        }
        catch
        {
            samples.Dispose();
            bwt.Dispose();
            throw;
        }
    }
}
