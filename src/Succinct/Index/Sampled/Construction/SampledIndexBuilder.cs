using System.Numerics;
using Succinct.Basics;
using Succinct.Bits;
using Succinct.Text;

namespace Succinct.Index.Sampled.Construction;

/// <summary>Builds an index: the transform with its samples, then the LCP.</summary>
internal sealed class SampledIndexBuilder(PackedText text, int rate, int batchSymbols, Job job) : IBwtUser
{
    public static SampledIndex Build(PackedText text, IndexOptions options, Job job)
    {
        int letters = text.Letters.Length;
        (int rate, int batch) = SampledSizing.Choose(text.Length, letters, options, job.Threads);
        return BwtForms.Make(text, saved: null, new SampledIndexBuilder(text, rate, batch, job));
    }

    public SampledIndex Use<TBwt, TSymbol>(TBwt bwt)
        where TBwt : struct, IBwt
        where TSymbol : unmanaged, IBinaryInteger<TSymbol>
    {
        SuffixSamples? samples = null;
        SuccinctLcp? lcp = null;
        try
        {
            var multiples = new PackedArray(SuffixSamples.CountFor(text.Length, rate), SuffixSamples.WidthFor(text.Length, rate));
            samples = new SuffixSamples(multiples, rate, bwt.Arrays.SegmentStarts, text.Segments);
            job.Report(Phase.BuildingBwt, 0);
            using (var builder = new BwtBuilder<TBwt, TSymbol>(bwt, text, multiples, rate, batchSymbols, job))
            {
                builder.Build();
            }

            job.Report(Phase.BuildingLcp, 0);
            lcp = LcpBuilder.Build(bwt, samples, text, job);
            return new SampledIndex(text, bwt, samples, lcp, rate > 1 ? new SampledRows<TBwt>(bwt, samples, lcp) : new PlainRows(samples, lcp, job));
        }
        catch
        {
            lcp?.Dispose();
            samples?.Dispose();
            bwt.Dispose();
            throw;
        }
    }
}
