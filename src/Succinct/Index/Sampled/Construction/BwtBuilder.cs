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
internal sealed unsafe class BwtBuilder<TBwt, TSymbol> : IDisposable
    where TBwt : struct, IBwt
    where TSymbol : unmanaged, IBinaryInteger<TSymbol>
{
    private readonly TBwt _bwt;
    private readonly PackedText _text;
    private readonly PackedArray _samples;
    private readonly int _sampleRate;
    private readonly int _batchSymbols;
    private readonly Job _job;
    private readonly NativeBuffer<long> _placements;
    private readonly PerWorker<SortedBatch<TSymbol>> _batches;
    private readonly PerWorker<BatchMerger<TBwt>> _mergers;
    private readonly PerWorker<SampleMerger> _sampleMergers;
    private readonly long[] _firstRows;
    private long _rows;
    private long _cutRow;

    public BwtBuilder(TBwt bwt, PackedText text, PackedArray samples, int sampleRate, int batchSymbols, Job job)
    {
        (_bwt, _text, _samples, _sampleRate, _batchSymbols, _job) = (bwt, text, samples, sampleRate, batchSymbols, job);
        int capacity = batchSymbols + 1;
        ArgumentOutOfRangeException.ThrowIfGreaterThan(capacity, 1 << SampleMerger.ValueBits, nameof(batchSymbols));
        _batches = new(job, () => new SortedBatch<TSymbol>(text, capacity));
        _mergers = new(job, () => new BatchMerger<TBwt>(bwt, text.Segments, sampleRate, capacity));
        _sampleMergers = new(job, () => new SampleMerger(samples, (capacity / sampleRate) + 1));
        _firstRows = new long[text.Letters.Length + 1];

        // This comes last, so that nothing can fail after it and leak it.
        _placements = new NativeBuffer<long>(capacity);
    }

    public void Build()
    {
        long[] cuts = new long[_job.Threads + 1];
        for (long end = _text.Length; end > 0;)
        {
            int batches = 0;
            for (cuts[0] = end; batches < _job.Threads && end > 0; cuts[++batches] = end)
            {
                end = CutBefore(end);
            }

            _job.ForEach(batches, batch => _batches[batch].Sort(cuts[batch + 1], cuts[batch]));
            for (int batch = 0; batch < batches; batch++)
            {
                Add(_batches[batch]);
                _job.Report(Phase.BuildingBwt, (double)_rows / _text.Length);
            }
        }
    }

    public void Dispose()
    {
        _placements.Dispose();
        _batches.Dispose();
        _mergers.Dispose();
        _sampleMergers.Dispose();
    }

    /// <summary>The start of the batch that ends here. It is never an end mark, so the suffix at a cut always starts with a letter.</summary>
    private long CutBefore(long end)
    {
        long start = Math.Max(0, end - _batchSymbols);
        return _text.Segments.LettersFrom(start) == 0 ? start - 1 : start;
    }

    private void Add(SortedBatch<TSymbol> batch)
    {
        new BatchSearch<TBwt, TSymbol>(_bwt, _rows, _cutRow, batch, _placements.Pointer).Run(_job, (start, end) => MarkSamples(batch.Start, start, end));
        _placements[0] |= Placement.StartsBatch;
        _rows += batch.Length;
        int ranges = MergeRows(new PlacedBatch(batch.Start, batch.Length, batch.Suffixes, _placements.Pointer));
        for (int symbol = 1; symbol < _firstRows.Length; symbol++)
        {
            _firstRows[symbol] += batch.CountBelow(symbol);
        }

        _bwt.Accumulate(_rows, _firstRows);
        MergeSamples(ranges, SuffixSamples.CountFor(batch.Start, _sampleRate));
    }

    [MethodImpl(Kernel.Loop)]
    private void MarkSamples(long batchStart, int start, int end)
    {
        long* placements = _placements.Pointer;
        long mark = 1L << (_bwt.PlaneCount - 1), rate = _sampleRate;
        long firstMultiple = SuffixSamples.CountFor(batchStart + start, _sampleRate) * rate;
        Debug.Assert(end <= _placements.Length);
        for (long i = firstMultiple - batchStart; i < end; i += rate)
        {
            placements[i] |= mark;
        }
    }

    /// <returns>The number of mergers that took part.</returns>
    private int MergeRows(PlacedBatch batch)
    {
        long superblocks = (_rows >> _bwt.SuperblockShift) + 1;
        int ranges = (int)Math.Min(superblocks, _job.Threads);
        _job.ForEach(ranges, range => _mergers[range].Prepare(batch, _rows, superblocks * range / ranges, superblocks * (range + 1) / ranges));
        _job.ForEach(ranges, range => _mergers[range].Merge());

        var segmentStarts = new List<(long, int)>[ranges];
        _cutRow = -1;
        for (int range = 0; range < ranges; range++)
        {
            segmentStarts[^(range + 1)] = _mergers[range].NewSegmentStarts;
            _cutRow = Math.Max(_cutRow, _mergers[range].RowOfStart);
        }

        _bwt.Arrays.SegmentStarts.Insert(segmentStarts);
        return ranges;
    }

    private void MergeSamples(int rowRanges, long firstValue)
    {
        // The placements are no longer needed, so their memory is reused for the list of new samples.
        ulong* newSamples = (ulong*)_placements.Pointer;
        int[] listed = new int[rowRanges + 1];
        for (int range = 0; range < rowRanges; range++)
        {
            listed[range + 1] = listed[range] + _mergers[range].NewSampleCount;
        }

        _job.ForEach(rowRanges, range => _mergers[range].ListNewSamples(newSamples + listed[range]));

        long count = _samples.Length - firstValue, groups = (count + 63) >> 6;
        int ranges = (int)Math.Min(groups, _job.Threads);
        long Boundary(int range) => Math.Min(count, (groups * range / ranges) << 6);
        _job.ForEach(ranges, range => _sampleMergers[range].Prepare(newSamples, listed[^1], Boundary(range), Boundary(range + 1)));
        _job.ForEach(ranges, range => _sampleMergers[range].Merge(firstValue));
    }
}
