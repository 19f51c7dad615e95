using System.Runtime.CompilerServices;
using Succinct.Basics;
using Succinct.Bits;

namespace Succinct.Index.Sampled;

/// <summary>Rows from a whole suffix array and LCP array: sample rate 1, the papers' optimal algorithm.</summary>
internal sealed unsafe class PlainRows : IRowSource
{
    private readonly SuffixSamples _suffixes;
    private readonly NativeBuffer<int> _lcps;

    /// <summary>Reads samples of rate 1 as they are, and spells out the LCP array in row order.</summary>
    public PlainRows(SuffixSamples suffixes, SuccinctLcp lcp, Job job)
    {
        _suffixes = suffixes;
        _lcps = new NativeBuffer<int>(suffixes.MarkCount);
        using var blocks = new PerWorker<RowBlock>(job, () => new RowBlock(RowBlock.MostRows));
        try
        {
            job.ForEach((int)((_lcps.Length + RowBlock.MostRows - 1) / RowBlock.MostRows), (index, worker) =>
            {
                RowBlock block = blocks[worker];
                long firstRow = (long)index * RowBlock.MostRows;
                block.MoveTo(firstRow, (int)Math.Min(RowBlock.MostRows, _lcps.Length - firstRow));
                ReadPositions(block);
                lcp.Read(block.Positions, block.Count, int.MaxValue, _lcps.Pointer + firstRow);
            });
        }
        catch
        {
            _lcps.Dispose();
            throw;
        }
    }

    public long OwnBytes => _lcps.Bytes;

    public IRowReader OpenReader(int capacity) => new Reader(this);

    public void Dispose() => _lcps.Dispose();

    [MethodImpl(Kernel.Loop)]
    private void ReadPositions(RowBlock block)
    {
        long* positions = block.Positions;
        for (long i = 0, firstRow = block.FirstRow, count = block.Count; i < count; i++)
        {
            positions[i] = _suffixes[firstRow + i];
        }
    }

    private sealed class Reader(PlainRows rows) : IRowReader
    {
        public void ReadPositions(RowBlock block) => rows.ReadPositions(block);

        public void ReadLcps(RowBlock block, int enough) => rows._lcps.Slice(block.FirstRow, block.Count).CopyTo(new Span<int>(block.Lcps, block.Count));

        public void Dispose()
        {
        }
    }
}
