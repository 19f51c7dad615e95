using System.Numerics;
using Succinct.Bits;
using Succinct.Sequences;

namespace Succinct.Indexing.Construction;

/// <summary>Builds an index: the transform with its samples, then the LCP.</summary>
internal static class IndexBuilder
{
    public static SuffixIndex Build(PackedText text, IndexOptions options, Job job)
    {
        int letters = text.Letters.Length;
        (int rate, int batch) = IndexSizing.Choose(text.Length, letters, options, job.Threads);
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
