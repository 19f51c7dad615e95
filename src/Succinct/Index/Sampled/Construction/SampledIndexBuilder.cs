using Succinct.Basics;
using Succinct.Bits;
using Succinct.Text;

namespace Succinct.Index.Sampled.Construction;

/// <summary>Builds an index: the transform with its samples, then the LCP.</summary>
internal sealed class SampledIndexBuilder(PackedText text, int rate, int batchSymbols, bool defersLcp, Job job) : IBwtUser
{
    public static SampledIndex Build(PackedText text, IndexOptions options, Job job)
    {
        int letters = text.Letters.Length;
        (int rate, int batch) = SampledSizing.Choose(text.Length, letters, options, job.Threads);
        return BwtForms.Make(text, saved: null, new SampledIndexBuilder(text, rate, batch, options.DefersLcp && rate > 1, job));
    }

    public SampledIndex Use<TBwt>(TBwt bwt)
        where TBwt : struct, IBwt
    {
        SuffixSamples? samples = null;
        DeferredLcp? lcp = null;
        try
        {
            var multiples = new PackedArray(SuffixSamples.CountFor(text.Length, rate), SuffixSamples.WidthFor(text.Length, rate));
            samples = new SuffixSamples(multiples, rate, bwt.Arrays.SegmentStarts, text.Segments);
            job.Report(Phase.BuildingBwt, 0);
            double indexBytes = bwt.Arrays.Blocks.Bytes + multiples.Bytes;
            using (var builder = new BwtBuilder<TBwt>(bwt, text, multiples, rate, job))
            {
                builder.Build(unbuilt => defersLcp ? SampledSizing.Taper(batchSymbols, unbuilt * indexBytes / text.Length) : batchSymbols);
            }

            lcp = new DeferredLcp(ofLcp => LcpBuilder.Build(bwt, samples, text, ofLcp));
            if (!defersLcp)
            {
                lcp.Build(job);
            }

            return new SampledIndex(text, bwt, samples, lcp, rate > 1 ? new SampledRows<TBwt>(bwt, samples, lcp, text) : new PlainRows(samples, lcp.Value, job));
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
