using System.Numerics;
using Succinct.Bits;
using Succinct.Sequences;

namespace Succinct.Indexing.Construction;

/// <summary>Grows the transform batch by batch, from the text's end to its start.</summary>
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
    private readonly Landmarks _landmarks;
    private readonly int _sampleRate;
    private readonly int _batchSymbols;
    private readonly Job _job;
    private readonly NativeBuffer<long> _placements;
    private readonly PerWorker<SortedBatch<TSymbol>> _batches;
    private readonly PerWorker<BatchMerger<TBwt>> _mergers;
    private readonly long[] _firstRows;
    private long _rows;
    private long _cutRow;

    public BwtBuilder(TBwt bwt, PackedText text, Landmarks landmarks, int sampleRate, int batchSymbols, Job job)
    {
        (_bwt, _text, _landmarks, _sampleRate, _batchSymbols, _job) = (bwt, text, landmarks, sampleRate, batchSymbols, job);
        int capacity = batchSymbols + 1;
        _placements = new NativeBuffer<long>(capacity);
        _batches = new(job, () => new SortedBatch<TSymbol>(text, capacity));
        _mergers = new(job, () => new BatchMerger<TBwt>(bwt, text.Segments, landmarks.Anchors, capacity));
        _firstRows = new long[text.Letters.Length + 1];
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
    }

    /// <summary>The start of the batch that ends here. It is never an end mark, so that a cut suffix has a letter.</summary>
    private long CutBefore(long end)
    {
        long start = Math.Max(0, end - _batchSymbols);
        return _text.Segments.LettersFrom(start) == 0 ? start - 1 : start;
    }

    private void Add(SortedBatch<TSymbol> batch)
    {
        new BatchSearch<TBwt, TSymbol>(_bwt, _rows, _cutRow, batch, _placements.Pointer).Run(_job, (start, end) =>
        {
            FlagMultiples(batch.Start, start, end, _sampleRate, 1L << (_bwt.PlaneCount - 1));
            FlagMultiples(batch.Start, start, end, Landmarks.AnchorSpacing, Placement.IsAnchor);
        });
        _placements[0] |= Placement.StartsBatch;
        _rows += batch.Length;
        Merge(new PlacedBatch(batch.Start, batch.Length, batch.Suffixes, _placements.Pointer));
        for (int symbol = 1; symbol < _firstRows.Length; symbol++)
        {
            _firstRows[symbol] += batch.CountBelow(symbol);
        }

        _bwt.Accumulate(_rows, _firstRows);

        // End marks sort first and by batch, so their final rows are known at once.
        SegmentMap segments = _text.Segments;
        int earlier = segments.SegmentAt(batch.Start);
        for (int rank = batch.CountBelow(1) - 1; rank >= 0; rank--)
        {
            _landmarks.EndRows[segments.SegmentAt(batch.Start + batch.Suffixes[rank])] = earlier + rank;
        }
    }

    private void FlagMultiples(long batchStart, int start, int end, int spacing, long flag)
    {
        long* placements = _placements.Pointer;
        for (long i = start + ((spacing - ((batchStart + start) % spacing)) % spacing); i < end; i += spacing)
        {
            placements[i] |= flag;
        }
    }

    private void Merge(PlacedBatch batch)
    {
        long superblocks = (_rows >> _bwt.SuperblockShift) + 1;
        int ranges = (int)Math.Min(superblocks, _job.Threads);
        _job.ForEach(ranges, range => _mergers[range].Prepare(batch, _rows, superblocks * range / ranges, superblocks * (range + 1) / ranges));
        _job.ForEach(ranges, range => _mergers[range].Merge());

        var segmentStarts = new List<(long, int)>[ranges];
        var anchors = new List<(long, int)>[ranges];
        _cutRow = -1;
        for (int range = 0; range < ranges; range++)
        {
            BatchMerger<TBwt> merger = _mergers[range];
            (segmentStarts[^(range + 1)], anchors[^(range + 1)]) = (merger.NewSegmentStarts, merger.NewAnchors);
            _cutRow = Math.Max(_cutRow, merger.RowOfStart);
        }

        _bwt.SegmentStarts.Insert(segmentStarts);
        _landmarks.Anchors.Insert(anchors);
    }
}
