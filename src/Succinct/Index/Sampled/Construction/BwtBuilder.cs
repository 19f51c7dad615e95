using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using Succinct.Basics;
using Succinct.Bits;
using Succinct.Text;

namespace Succinct.Index.Sampled.Construction;

/// <summary>Grows the transform and its samples batch by batch, from the text's end to its start.</summary>
/// <remarks>
/// Each thread sorts a batch of its own. Then all of them search and merge each batch in turn. Only the batches have
/// suffix arrays: 5 bytes per symbol each, and 8 more for the one being merged.
/// </remarks>
internal sealed unsafe class BwtBuilder<TBwt, TSymbol>(TBwt bwt, PackedText text, PackedArray samples, int sampleRate, Job job) : IDisposable
    where TBwt : struct, IBwt
    where TSymbol : unmanaged, IBinaryInteger<TSymbol>
{
    private readonly long[] _firstRows = new long[text.Letters.Length + 1];
    private Workspace _space = null!;
    private long _rows;
    private long _cutRow;

    /// <param name="batchSymbols">The size of the next batches, given the symbols that are still to be added.</param>
    public void Build(Func<long, int> batchSymbols)
    {
        long[] cuts = new long[job.Threads + 1];
        for (long end = text.Length; end > 0;)
        {
            Resize(batchSymbols(end));
            int batches = 0;
            for (cuts[0] = end; batches < job.Threads && end > 0; cuts[++batches] = end)
            {
                end = CutBefore(end);
            }

            job.ForEach(batches, batch => _space.Batches[batch].Sort(cuts[batch + 1], cuts[batch]));
            for (int batch = 0; batch < batches; batch++)
            {
                Add(_space.Batches[batch]);
                job.Report(Phase.BuildingBwt, (double)_rows / text.Length);
            }
        }
    }

    public void Dispose() => _space?.Dispose();

    private void Resize(int batchSymbols)
    {
        if (_space?.BatchSymbols != batchSymbols)
        {
            _space?.Dispose();
            _space = new Workspace(bwt, text, samples, sampleRate, batchSymbols, job);
        }
    }

    /// <summary>The start of the batch that ends here. It is never an end mark, so the suffix at a cut always starts with a letter.</summary>
    private long CutBefore(long end)
    {
        long start = Math.Max(0, end - _space.BatchSymbols);
        return text.Segments.LettersFrom(start) == 0 ? start - 1 : start;
    }

    private void Add(SortedBatch<TSymbol> batch)
    {
        new BatchSearch<TBwt, TSymbol>(bwt, _rows, _cutRow, batch, _space.Placements.Pointer).Run(job, (start, end) => MarkSamples(batch.Start, start, end));
        _space.Placements[0] |= Placement.StartsBatch;
        _rows += batch.Length;
        int ranges = MergeRows(new PlacedBatch(batch.Start, batch.Length, batch.Suffixes, _space.Placements.Pointer));
        for (int symbol = 1; symbol < _firstRows.Length; symbol++)
        {
            _firstRows[symbol] += batch.CountBelow(symbol);
        }

        bwt.Accumulate(_rows, _firstRows);
        MergeSamples(ranges, SuffixSamples.CountFor(batch.Start, sampleRate));
    }

    [MethodImpl(Kernel.Loop)]
    private void MarkSamples(long batchStart, int start, int end)
    {
        long* placements = _space.Placements.Pointer;
        long mark = 1L << (bwt.PlaneCount - 1), rate = sampleRate;
        long firstMultiple = SuffixSamples.CountFor(batchStart + start, sampleRate) * rate;
        Debug.Assert(end <= _space.Placements.Length);
        for (long i = firstMultiple - batchStart; i < end; i += rate)
        {
            placements[i] |= mark;
        }
    }

    /// <returns>The number of mergers that took part.</returns>
    private int MergeRows(PlacedBatch batch)
    {
        long superblocks = (_rows >> bwt.SuperblockShift) + 1;
        int ranges = (int)Math.Min(superblocks, job.Threads);
        job.ForEach(ranges, range => _space.Mergers[range].Prepare(batch, _rows, superblocks * range / ranges, superblocks * (range + 1) / ranges));
        job.ForEach(ranges, range => _space.Mergers[range].Merge());

        var segmentStarts = new List<(long, int)>[ranges];
        _cutRow = -1;
        for (int range = 0; range < ranges; range++)
        {
            segmentStarts[^(range + 1)] = _space.Mergers[range].NewSegmentStarts;
            _cutRow = Math.Max(_cutRow, _space.Mergers[range].RowOfStart);
        }

        bwt.Arrays.SegmentStarts.Insert(segmentStarts);
        return ranges;
    }

    private void MergeSamples(int rowRanges, long firstValue)
    {
        // The placements are no longer needed, so their memory is reused for the list of new samples.
        ulong* newSamples = (ulong*)_space.Placements.Pointer;
        int[] listed = new int[rowRanges + 1];
        for (int range = 0; range < rowRanges; range++)
        {
            listed[range + 1] = listed[range] + _space.Mergers[range].NewSampleCount;
        }

        job.ForEach(rowRanges, range => _space.Mergers[range].ListNewSamples(newSamples + listed[range]));

        long count = samples.Length - firstValue, groups = (count + 63) >> 6;
        int ranges = (int)Math.Min(groups, job.Threads);
        long Boundary(int range) => Math.Min(count, (groups * range / ranges) << 6);
        job.ForEach(ranges, range => _space.SampleMergers[range].Prepare(newSamples, listed[^1], Boundary(range), Boundary(range + 1)));
        job.ForEach(ranges, range => _space.SampleMergers[range].Merge(firstValue));
    }

    /// <summary>The buffers for batches of one size.</summary>
    private sealed class Workspace : IDisposable
    {
        public Workspace(TBwt bwt, PackedText text, PackedArray samples, int sampleRate, int batchSymbols, Job job)
        {
            int capacity = batchSymbols + 1;
            ArgumentOutOfRangeException.ThrowIfGreaterThan(capacity, 1 << SampleMerger.ValueBits, nameof(batchSymbols));
            BatchSymbols = batchSymbols;
            Batches = new(job, () => new SortedBatch<TSymbol>(text, capacity));
            Mergers = new(job, () => new BatchMerger<TBwt>(bwt, text.Segments, sampleRate, capacity));
            SampleMergers = new(job, () => new SampleMerger(samples, (capacity / sampleRate) + 1));

            // This comes last, so that nothing can fail after it and leak it.
            Placements = new NativeBuffer<long>(capacity);
        }

        public int BatchSymbols { get; }

        public PerWorker<SortedBatch<TSymbol>> Batches { get; }

        public PerWorker<BatchMerger<TBwt>> Mergers { get; }

        public PerWorker<SampleMerger> SampleMergers { get; }

        public NativeBuffer<long> Placements { get; }

        public void Dispose()
        {
            Placements.Dispose();
            Batches.Dispose();
            Mergers.Dispose();
            SampleMergers.Dispose();
        }
    }
}
