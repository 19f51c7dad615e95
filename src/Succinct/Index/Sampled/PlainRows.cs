using System.Diagnostics;
using System.Runtime.CompilerServices;
using Succinct.Basics;
using Succinct.Bits;

namespace Succinct.Index.Sampled;

/// <summary>Rows from a whole suffix array and LCP array: sample rate 1, the papers' optimal algorithm.</summary>
internal sealed unsafe class PlainRows : IRowSource
{
    private readonly SuffixSamples _suffixes;
    private readonly NativeBuffer<int> _lcps;

    /// <summary>Uses samples of rate 1 as the suffix array, and decodes the whole LCP array into row order.</summary>
    public PlainRows(SuffixSamples suffixes, SuccinctLcp lcp, Job job)
    {
        _suffixes = suffixes;
        _lcps = new NativeBuffer<int>(suffixes.MarkCount);
        try
        {
            using var buffers = new PerWorker<NativeBuffer<long>>(job, () => new NativeBuffer<long>(RowBlock.MostRows));
            int blocks = (int)((_lcps.Length + RowBlock.MostRows - 1) / RowBlock.MostRows);
            job.ForEach(blocks, (block, worker) =>
            {
                long* positions = buffers[worker].Pointer;
                long firstRow = (long)block * RowBlock.MostRows;
                int count = (int)Math.Min(RowBlock.MostRows, _lcps.Length - firstRow);
                ReadPositions(firstRow, count, positions);
                lcp.Read(positions, count, int.MaxValue, 0, _lcps.Pointer + firstRow);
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
    private void ReadPositions(long firstRow, long count, long* positions)
    {
        Debug.Assert(firstRow >= 0 && firstRow + count <= _suffixes.MarkCount);
        for (long i = 0; i < count; i++)
        {
            positions[i] = _suffixes[firstRow + i];
        }
    }

    private sealed class Reader(PlainRows rows) : IRowReader
    {
        public void ReadPositions(RowBlock block) => rows.ReadPositions(block.FirstRow, block.Count, block.Positions);

        public void ReadLcps(RowBlock block, int enough, int tooFew) =>
            rows._lcps.Slice(block.FirstRow, block.Count).CopyTo(new Span<int>(block.Lcps, block.Count));

        public void Dispose()
        {
        }
    }
}
