using System.Diagnostics;
using System.Runtime.CompilerServices;
using Succinct.Basics;
using Succinct.Bits;

namespace Succinct.Index.Sampled.Construction;

/// <summary>Sorts the suffixes of a batch on all threads, from their ranks among the rows so far.</summary>
/// <remarks>
/// The transform is mostly much longer than the batch, so most of those ranks differ, and a radix sort does most of the work.
/// Its first pass deals the suffixes into buckets that fit the cache. <see cref="BucketSorter"/> sorts those, and leaves the
/// ties of long repeats to <see cref="DeepTies"/>.
/// </remarks>
internal sealed unsafe class BatchSorter(Batch batch, Job job) : IDisposable
{
    private const int RowsPerBucket = 1 << 13;

    /// <summary>Dealing slows down when it writes to more places than this at once.</summary>
    private const int MostBuckets = 1 << 11;

    private readonly PerWorker<BucketSorter> _sorters = new(job, () => new BucketSorter(batch));

    public void Sort()
    {
        int wanted = Math.Clamp(batch.Length / RowsPerBucket, 1, MostBuckets);
        batch.BucketShift = Math.Min(BucketSorter.MostRankBits, Word.WidthOf(batch.OldRows / wanted));
        int buckets = (int)(batch.OldRows >> batch.BucketShift) + 1;
        DealIntoBuckets(buckets);

        bool[] hasTies = new bool[buckets];
        job.ForEach(buckets, (bucket, worker) => hasTies[bucket] = _sorters[worker].Sort(batch.BucketStarts[bucket], batch.BucketStarts[bucket + 1]));
        if (hasTies.Contains(true))
        {
            DeepTies.Sort(batch, hasTies, job);
        }
    }

    public void Dispose() => _sorters.Dispose();

    /// <summary>Each thread deals one share of the positions. Within a bucket, the rows are then in the order of their positions.</summary>
    private void DealIntoBuckets(int buckets)
    {
        int shares = Math.Min(job.Threads, (batch.Length / RowsPerBucket) + 1);
        int StartOf(int share) => (int)((long)batch.Length * share / shares);

        // A cache line lies between the shares' counters.
        int stride = buckets + (Pages.CacheLine / sizeof(int));
        using var cursors = new NativeBuffer<int>((long)shares * stride);
        job.ForEach(shares, share => Count(StartOf(share), StartOf(share + 1), cursors.Pointer + (share * stride)));
        batch.BucketStarts = BucketCursors.FromCounts(cursors.Slice(0, shares * stride), stride, buckets);
        job.ForEach(shares, share => Deal(StartOf(share), StartOf(share + 1), cursors.Pointer + (share * stride)));
    }

    [MethodImpl(Kernel.Loop)]
    private void Count(long start, long end, int* counts)
    {
        int shift = batch.BucketShift;
        for (long* key = batch.Keys + start, last = batch.Keys + end; key < last; key++)
        {
            Debug.Assert(SuffixKey.RankOf(*key) <= batch.OldRows);
            counts[SuffixKey.RankOf(*key) >> shift]++;
        }
    }

    [MethodImpl(Kernel.Loop)]
    private void Deal(long start, long end, int* cursors)
    {
        const int RowsPerLine = Pages.CacheLine / sizeof(ulong);
        long* keys = batch.Keys;
        ulong* rows = batch.Rows;
        (ulong[] contentAfter, ulong mark, long rate, int shift) = (batch.ContentAfter, batch.Mark, batch.SampleRate, batch.BucketShift);
        ulong content = batch.ContentAt(start);
        long nextSample = ((((batch.Start + start) / rate) + 1) * rate) - batch.Start;
        for (long position = start; position < end;)
        {
            long key = keys[position], rank = SuffixKey.RankOf(key);
            ulong* row = rows + cursors[rank >> shift]++;
            *row = NewRow.Of(rank & (long)Word.Below(shift), position, content);
            Cache.Hint(row + RowsPerLine);

            long isSample = Branchless.MaskIfAtMost(nextSample, ++position);
            nextSample += rate & isSample;
            content = contentAfter[SuffixKey.SymbolOf(key)] | (mark & (ulong)isSample);
        }
    }
}
