using Succinct.Basics;
using Succinct.Text;

namespace Succinct.Index.Sampled;

/// <summary>Rows from the compressed suffix array and the 2n-bit LCP.</summary>
internal sealed class SampledRows<TBwt>(TBwt bwt, SuffixSamples samples, DeferredLcp lcp, PackedText text) : IRowSource
    where TBwt : struct, IBwt
{
    public long OwnBytes => 0;

    public RowScan PlanScan(RowScan wanted, Job job)
    {
        RowScan scan = ScanPlanner.Plan(bwt, samples, text, wanted, lcp.IsBuilt);
        if (!scan.ComparesText)
        {
            lcp.Build(job);
        }

        return scan;
    }

    public IRowReader OpenReader(int capacity) => new Reader(new BlockDecoder<TBwt>(bwt, samples, capacity), lcp, text);

    public void Dispose()
    {
    }

    private sealed unsafe class Reader(BlockDecoder<TBwt> decoder, DeferredLcp lcp, PackedText text) : IRowReader
    {
        public void ReadPositions(RowBlock block) => decoder.Decode(block.FirstRow, block.Count, block.Positions);

        public void ReadLcps(RowBlock block, int enough, int tooFew) => lcp.Value.Read(block.Positions, block.Count, enough, tooFew, block.Lcps);

        public IReadOnlyList<(long First, long End)> RowsToVisit(long first, long end, RowScan scan, RowBlock block) =>
            scan.Probes ? RowProbes.Find(decoder, text, scan, (first, end), block) : [(first, end)];

        public void ReadNodes(RowBlock block, RowScan scan, SegmentMap segments, bool continuesStretch)
        {
            if (!scan.ComparesText)
            {
                IRowReader.ReadStoredNodes(this, block, scan, segments);
                return;
            }

            long before = -1;
            if (continuesStretch)
            {
                decoder.Decode(block.FirstRow - 1, 1, &before);
            }

            ShallowLcps.Read(text, block, scan, before);
        }

        public void Dispose() => decoder.Dispose();
    }
}
