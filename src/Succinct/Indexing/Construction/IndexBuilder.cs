using System.Numerics;
using Succinct.Bits;
using Succinct.Sequences;

namespace Succinct.Indexing.Construction;

/// <summary>Builds an index: the transform with its samples, then the LCP.</summary>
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

        return Word.WidthOf(letters) switch
        {
            3 => BuildWide<ThreeBits, byte>(text, rate, batch, job),
            4 => BuildWide<FourBits, byte>(text, rate, batch, job),
            5 => BuildWide<FiveBits, byte>(text, rate, batch, job),
            6 => BuildWide<SixBits, byte>(text, rate, batch, job),
            7 => BuildWide<SevenBits, byte>(text, rate, batch, job),
            8 => BuildWide<EightBits, ushort>(text, rate, batch, job),
            _ => BuildWide<NineBits, ushort>(text, rate, batch, job),
        };
    }

    /// <summary>The batches may take the memory that the LCP will take after them.</summary>
    private static int BatchSymbols(long symbols, int rate, int threads)
    {
        double laterBytes = symbols * 3.5 / 8;
        double largest = long.Parse(Environment.GetEnvironmentVariable("BATCH") ?? "16000000", null);
        double batch = Math.Clamp(laterBytes / ((5.5 * threads) + 8 + (8.0 / rate)), SmallestBatch, largest);

        // Equal batches in whole rounds keep every thread busy.
        double rounds = Math.Max(1, Math.Ceiling(symbols / (batch * threads)));
        return (int)(symbols / (rounds * threads)) + 1;
    }

    private static SuffixIndex BuildWide<TBits, TSymbol>(PackedText text, int rate, int batchSymbols, Job job)
        where TBits : struct, ISymbolBits
        where TSymbol : unmanaged, IBinaryInteger<TSymbol> =>
        Build<WideBwt<TBits>, TSymbol>(new WideBwt<TBits>(text.Length, text.Segments.Count, text.Letters.Length), text, rate, batchSymbols, job);

    private static SuffixIndex Build<TBwt, TSymbol>(TBwt bwt, PackedText text, int rate, int batchSymbols, Job job)
        where TBwt : struct, IBwt
        where TSymbol : unmanaged, IBinaryInteger<TSymbol>
    {
        var multiples = new PackedArray(SuffixSamples.CountFor(text.Length, rate), SuffixSamples.WidthFor(text.Length, rate));
        var samples = new SuffixSamples(multiples, rate, bwt.SegmentStarts, text.Segments);
        try
        {
            job.Report(Phase.BuildingBwt, 0);
            using (var builder = new BwtBuilder<TBwt, TSymbol>(bwt, text, multiples, rate, batchSymbols, job))
            {
                builder.Build();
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
