using Succinct.Basics;
using Succinct.Bits;
using Succinct.Text;

namespace Succinct.Index.Sampled.Construction;

/// <summary>Grows the transform and its samples batch by batch, from the text's end to its start.</summary>
/// <remarks>All threads search, sort and merge one batch together, so more threads do not mean more merges.</remarks>
internal sealed unsafe class BwtBuilder<TBwt>(TBwt bwt, PackedText text, PackedArray samples, int sampleRate, Job job) : IDisposable
    where TBwt : struct, IBwt
{
    /// <summary>The first batch has no ranks to be sorted by. It is small, and the next ones are no larger than the transform.</summary>
    private const int FirstBatch = 1 << 15;

    private readonly long[] _firstRows = new long[text.Letters.Length + 1];
    private Workspace? _space;
    private long _cutRow;

    /// <param name="batchSymbols">The largest size of the next batch, given the symbols that are still to be added.</param>
    public void Build(Func<long, int> batchSymbols)
    {
        for (long end = text.Length; end > 0;)
        {
            Workspace space = Resize(batchSymbols(end));
            long start = CutBefore(end, Math.Min(space.BatchSymbols, Math.Max(FirstBatch, text.Length - end)));
            space.Batch.MoveTo(start, end, _cutRow);
            Add(space);
            end = start;
            job.Report(Phase.BuildingBwt, (double)(text.Length - end) / text.Length);
        }
    }

    public void Dispose() => _space?.Dispose();

    private Workspace Resize(int batchSymbols)
    {
        if (_space?.BatchSymbols != batchSymbols)
        {
            _space?.Dispose();
            _space = new Workspace(bwt, text, samples, sampleRate, batchSymbols, job);
        }

        return _space;
    }

    /// <summary>The start of the batch that ends here. It is never an end mark, so the suffix at a cut always starts with a letter.</summary>
    private long CutBefore(long end, long symbols)
    {
        long start = Math.Max(0, end - symbols);
        return text.Segments.LettersFrom(start) == 0 ? start - 1 : start;
    }

    private void Add(Workspace space)
    {
        Batch batch = space.Batch;
        new BatchSearch<TBwt>(bwt, batch).Run(job);
        space.Sorter.Sort();

        // The keys are no longer needed, so their memory serves the mergers.
        long rows = batch.OldRows + batch.Length;
        TouchNewPages(batch.OldRows, rows);
        int ranges = MergeRows(space.Mergers, rows, new SpareWords((ulong*)batch.Keys, batch.Length));
        job.ForEach(_firstRows.Length - 1, code => _firstRows[code + 1] += batch.CountBelow(code + 1));
        bwt.Accumulate(rows, _firstRows);
        MergeSamples(space, ranges, SuffixSamples.CountFor(batch.Start, sampleRate));
    }

    /// <summary>The arrays grow only in the last merger's range. It would wait alone for the system to clear each new huge page.</summary>
    private void TouchNewPages(long oldRows, long rows)
    {
        const long PageWords = Pages.HugePage / sizeof(ulong);
        List<nint> pages = [];
        foreach (NativeBuffer<ulong> array in (NativeBuffer<ulong>[])[bwt.Arrays.Blocks, samples.Buffer])
        {
            long WordsFor(long count) => (long)((double)array.Length * count / text.Length);
            for (long word = ((WordsFor(oldRows) / PageWords) + 1) * PageWords; word < Math.Min(array.Length, WordsFor(rows)); word += PageWords)
            {
                pages.Add((nint)(array.Pointer + word));
            }
        }

        // Only a write makes a page resident, and this one changes nothing.
        job.ForEach(pages.Count, page => Interlocked.Or(ref *(ulong*)pages[page], 0));
    }

    /// <returns>The number of mergers that took part.</returns>
    private int MergeRows(PerWorker<BatchMerger<TBwt>> mergers, long rows, SpareWords spare)
    {
        long superblocks = (rows >> bwt.SuperblockShift) + 1;
        int ranges = (int)Math.Min(superblocks, job.Threads);
        job.ForEach(ranges, range => mergers[range].Prepare(superblocks * range / ranges, superblocks * (range + 1) / ranges, spare));
        job.ForEach(ranges, range => mergers[range].Merge());

        var segmentStarts = new List<(long, int)>[ranges];
        _cutRow = -1;
        for (int range = 0; range < ranges; range++)
        {
            segmentStarts[^(range + 1)] = mergers[range].NewSegmentStarts;
            _cutRow = Math.Max(_cutRow, mergers[range].RowOfStart);
        }

        bwt.Arrays.SegmentStarts.Insert(segmentStarts);
        return ranges;
    }

    private void MergeSamples(Workspace space, int rowRanges, long firstValue)
    {
        ulong* newSamples = (ulong*)space.Batch.Keys;
        int[] listed = new int[rowRanges + 1];
        for (int range = 0; range < rowRanges; range++)
        {
            listed[range + 1] = listed[range] + space.Mergers[range].NewSampleCount;
        }

        job.ForEach(rowRanges, range => space.Mergers[range].ListNewSamples(newSamples + listed[range]));

        long count = samples.Length - firstValue, groups = (count + 63) >> 6;
        int ranges = (int)Math.Min(groups, job.Threads);
        long Boundary(int range) => Math.Min(count, (groups * range / ranges) << 6);
        var spare = new SpareWords(newSamples + listed[^1], space.Batch.Length - listed[^1]);
        job.ForEach(ranges, range => space.SampleMergers[range].Prepare(newSamples, listed[^1], Boundary(range), Boundary(range + 1), spare));
        job.ForEach(ranges, range => space.SampleMergers[range].Merge(firstValue));
    }

    /// <summary>The buffers for batches of up to one size.</summary>
    private sealed class Workspace : IDisposable
    {
        public Workspace(TBwt bwt, PackedText text, PackedArray samples, int sampleRate, int batchSymbols, Job job)
        {
            int capacity = batchSymbols + 1;
            ArgumentOutOfRangeException.ThrowIfGreaterThan(capacity / sampleRate, 1 << SampleMerger.ValueBits, nameof(batchSymbols));
            BatchSymbols = batchSymbols;
            Batch = new Batch(text, bwt, sampleRate, capacity);
            Sorter = new BatchSorter(Batch, job);
            Mergers = new(job, () => new BatchMerger<TBwt>(bwt, Batch, capacity));
            SampleMergers = new(job, () => new SampleMerger(samples, (capacity / sampleRate) + 1));
        }

        public int BatchSymbols { get; }

        public Batch Batch { get; }

        public BatchSorter Sorter { get; }

        public PerWorker<BatchMerger<TBwt>> Mergers { get; }

        public PerWorker<SampleMerger> SampleMergers { get; }

        public void Dispose()
        {
            Batch.Dispose();
            Sorter.Dispose();
            Mergers.Dispose();
            SampleMergers.Dispose();
        }
    }
}
