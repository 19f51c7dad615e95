namespace Succinct.Index.Sampled;

/// <summary>Rows from the compressed suffix array and the 2n-bit LCP.</summary>
internal sealed class SampledRows<TBwt>(TBwt bwt, SuffixSamples samples, SuccinctLcp lcp) : IRowSource
    where TBwt : struct, IBwt
{
    public long OwnBytes => 0;

    public IRowReader OpenReader(int capacity) => new Reader(new BlockDecoder<TBwt>(bwt, samples, capacity), lcp);

    public void Dispose()
    {
    }

    private sealed unsafe class Reader(BlockDecoder<TBwt> decoder, SuccinctLcp lcp) : IRowReader
    {
        public void ReadPositions(RowBlock block) => decoder.Decode(block.FirstRow, block.Count, block.Positions);

        public void ReadLcps(RowBlock block, int enough) => lcp.Read(block.Positions, block.Count, enough, block.Lcps);

        public bool FindsLcpsByPosition => true;

        public void Dispose() => decoder.Dispose();
    }
}
