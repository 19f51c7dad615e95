using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using Succinct.Bits;
namespace Succinct.Index.Sampled.Construction;

/// <summary>Merges a batch into one range of the transform's superblocks, in place. Not thread-safe.</summary>
/// <remarks>
/// Old rows only move to higher numbers, so the merge runs from the last word to the first, opening gaps in each for the new
/// rows. It also needs some old rows from before its range, which another merger may overwrite. So <see cref="Prepare"/>
/// copies those, and must have finished for all ranges before <see cref="Merge"/> starts on any.
/// </remarks>
internal sealed unsafe class BatchMerger<TBwt> : IDisposable
    where TBwt : struct, IBwt
{
    private const int TileWords = 512;
    private readonly TBwt _bwt;
    private readonly Batch _batch;
    private readonly AllocationGroup _memory = new();
    private readonly ScratchArray<ulong> _ownWords;
    private readonly NativeBuffer<ulong> _endMarks;

    // For each word of a tile: the new rows' planes, then the gaps where they go.
    private readonly NativeBuffer<ulong> _tile;

    private ulong* _borrowed;
    private long _rows;
    private long _firstWord;
    private long _endWord;
    private long _firstBorrowedWord;
    private int _unmerged;
    private int _firstRank;
    private (int First, int End) _oldSegmentStarts;

    public BatchMerger(TBwt bwt, Batch batch, int batchCapacity)
    {
        (_bwt, _batch) = (bwt, batch);
        _ownWords = _memory.Add(() => new ScratchArray<ulong>(mostLength: ((batchCapacity >> 6) + 3L) * bwt.PlaneCount));
        _endMarks = _memory.Allocate<ulong>(1 << (bwt.SuperblockShift - 6));
        _tile = _memory.Allocate<ulong>(TileWords * (bwt.PlaneCount + 1));
    }

    /// <summary>The new rows that start a segment, descending.</summary>
    public List<(long Row, int Label)> NewSegmentStarts { get; } = [];

    public int NewSampleCount { get; private set; }

    /// <summary>The new row of the batch's first position, or -1 if that row is in another range.</summary>
    public long RowOfStart { get; private set; }

    public void Prepare(long firstSuperblock, long endSuperblock, SpareWords spare)
    {
        ref TBwt bwt = ref Unsafe.AsRef(in _bwt);
        (_rows, RowOfStart) = (_batch.OldRows + _batch.Length, -1);
        _firstWord = firstSuperblock << (bwt.SuperblockShift - 6);
        _endWord = Math.Min(endSuperblock << (bwt.SuperblockShift - 6), (_rows >> 6) + 1);
        _firstRank = _batch.CountBefore(_firstWord << 6);
        _unmerged = _batch.CountBefore(_endWord << 6);
        long firstOld = (_firstWord << 6) - _firstRank;
        long endOld = (_endWord << 6) - _unmerged;
        _oldSegmentStarts = (bwt.Arrays.SegmentStarts.Rank(firstOld), bwt.Arrays.SegmentStarts.Rank(endOld));
        NewSegmentStarts.Clear();
        NewSampleCount = 0;

        _firstBorrowedWord = firstOld >> 6;
        long endBorrowedWord = Math.Min(_firstWord, (endOld >> 6) + 2);
        ulong* target = _borrowed = spare.Take((endBorrowedWord - _firstBorrowedWord) * bwt.PlaneCount, _ownWords);
        for (long word = _firstBorrowedWord; word < endBorrowedWord; word++)
        {
            ulong* planes = bwt.Planes(word);
            for (int plane = 0; plane < bwt.PlaneCount; plane++)
            {
                *target++ = planes[plane];
            }
        }
    }

    public void Merge()
    {
        ref TBwt bwt = ref Unsafe.AsRef(in _bwt);
        for (long end = _endWord; end > _firstWord;)
        {
            long first = (end - 1) & -TileWords;
            long endOld = (end << 6) - _unmerged;
            int unmergedAtTileEnd = _unmerged;
            ScatterNewRows(first);
            MoveSegmentStarts(first, end, endOld);
            MergeTile(first, end, unmergedAtTileEnd);
            end = first;
            bool superblockIsMerged = (end & (_endMarks.Length - 1)) == 0;
            if (superblockIsMerged)
            {
                bwt.Recount(end >> (bwt.SuperblockShift - 6), _rows, _endMarks.Pointer);
                _endMarks.Slice(0, (int)_endMarks.Length).Clear();
            }
        }
    }

    /// <summary>Lists the range's new samples for <see cref="SampleMerger"/>. The transform's counts must have been accumulated.</summary>
    [MethodImpl(Kernel.Loop)]
    public void ListNewSamples(ulong* target)
    {
        ref TBwt bwt = ref Unsafe.AsRef(in _bwt);
        ulong* rows = _batch.Rows, end = target + NewSampleCount;
        int markShift = bwt.PlaneCount - 1, bucket = _batch.BucketOf(_firstRank);

        // Every row's index is written, and is overwritten by the next unless the row is marked.
        ulong index = (ulong)_firstRank;
        for (ulong* sample = target; sample < end; index++)
        {
            *sample = index;
            sample += (rows[index] >> markShift) & 1;
        }

        for (uint rate = (uint)_batch.SampleRate; target < end; target++)
        {
            while ((int)*target >= _batch.BucketStarts[bucket + 1])
            {
                bucket++;
            }

            ulong row = rows[*target];
            ulong rank = (ulong)bwt.MarkRank(_batch.RankOf(bucket, row) + (long)*target);
            *target = (rank << SampleMerger.ValueBits) | ((uint)NewRow.PositionOf(row) / rate);
        }
    }

    public void Dispose() => _memory.Dispose();

    /// <summary>Writes the new rows from <paramref name="firstWord"/> on into the tile, and notes their samples and segment starts.</summary>
    private void ScatterNewRows(long firstWord)
    {
        for (int bucket = _batch.BucketOf(_unmerged - 1); _unmerged > _firstRank; bucket--)
        {
            int first = Math.Max(_firstRank, _batch.BucketStarts[bucket]);
            ScatterBucket(first, firstWord << 6, _batch.RankOf(bucket, 0));
            if (_unmerged > first)
            {
                return;
            }
        }
    }

    /// <summary>Goes down through one bucket's rows, as far as an index or the tile's first row.</summary>
    [MethodImpl(Kernel.Loop)]
    private void ScatterBucket(long first, long firstRow, long bucketRank)
    {
        int planeCount = Unsafe.AsRef(in _bwt).PlaneCount;
        ulong* rows = _batch.Rows, tile = _tile.Pointer;
        long index = _unmerged - 1, bucketOffset = bucketRank - firstRow;
        ulong marks = 0;
        for (; index >= first; index--)
        {
            ulong row = rows[index];
            long offset = bucketOffset + NewRow.RankOf(row) + index;
            if (offset < 0)
            {
                break;
            }

            Debug.Assert(offset < TileWords * 64);
            ulong* planes = tile + ((offset >> 6) * (planeCount + 1));
            for (int plane = 0; plane < Unsafe.AsRef(in _bwt).PlaneCount; plane++)
            {
                planes[plane] |= ((row >> plane) & 1) << (int)offset;
            }

            planes[planeCount] |= 1UL << (int)offset;
            marks += (row >> (planeCount - 1)) & 1;
            if ((row & (NewRow.StartsSegment | NewRow.StartsBatch)) != 0)
            {
                Track(row, firstRow + offset);
            }
        }

        _unmerged = (int)index + 1;
        NewSampleCount += (int)marks;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Track(ulong added, long row)
    {
        if ((added & NewRow.StartsSegment) != 0)
        {
            NewSegmentStarts.Add((row, _batch.Text.Segments.SegmentAt(_batch.Start + NewRow.PositionOf(added))));
            _endMarks[(row >> 6) & (_endMarks.Length - 1)] |= 1UL << (int)row;
        }

        if ((added & NewRow.StartsBatch) != 0)
        {
            RowOfStart = row;
        }
    }

    /// <summary>Renumbers the old segment starts that land in a tile, given the tile's end as a word and as an old row.</summary>
    [MethodImpl(Kernel.Loop)]
    private void MoveSegmentStarts(long firstWord, long word, long oldRow)
    {
        ref TBwt bwt = ref Unsafe.AsRef(in _bwt);
        int stride = bwt.PlaneCount + 1;
        long* rows = bwt.Arrays.SegmentStarts.Rows;
        long firstOld = (firstWord << 6) - _unmerged;
        ulong kept = 0;
        for (; _oldSegmentStarts.End > _oldSegmentStarts.First && rows[_oldSegmentStarts.End - 1] >= firstOld; _oldSegmentStarts.End--)
        {
            long* row = rows + _oldSegmentStarts.End - 1;
            while (oldRow > *row)
            {
                word--;
                ulong gaps = _tile.Pointer[((word - firstWord) * stride) + stride - 1];
                kept = ~gaps;
                oldRow -= BitOperations.PopCount(kept);
            }

            *row = (word << 6) + Word.Select(kept, (int)(*row - oldRow));
            _endMarks[word & (_endMarks.Length - 1)] |= 1UL << (int)*row;
        }
    }

    /// <summary>Interleaves the tile's new rows with the old ones. <paramref name="unmerged"/> counts the new rows before its end.</summary>
    [MethodImpl(Kernel.Loop)]
    private void MergeTile(long firstWord, long endWord, long unmerged)
    {
        ref TBwt bwt = ref Unsafe.AsRef(in _bwt);
        int planeCount = bwt.PlaneCount;
        long firstOwn = _firstWord;
        ulong* borrowed = _borrowed - (_firstBorrowedWord * planeCount);
        ulong* added = _tile.Pointer + ((endWord - firstWord) * (planeCount + 1));
        for (long word = endWord - 1; word >= firstWord; word--)
        {
            added -= planeCount + 1;
            ulong gaps = added[planeCount];
            unmerged -= (long)ulong.PopCount(gaps);
            long oldRow = (word << 6) - unmerged;
            long oldWord = oldRow >> 6;
            Debug.Assert(oldWord >= _firstBorrowedWord && oldWord <= word);

            // The high word may have been overwritten already, but in that case none of its bits is used.
            ulong* low = oldWord >= firstOwn ? bwt.Planes(oldWord) : borrowed + (oldWord * planeCount);
            ulong* high = oldWord + 1 >= firstOwn ? bwt.Planes(oldWord + 1) : low + planeCount;
            ulong* target = bwt.Planes(word);
            for (int plane = 0; plane < planeCount; plane++)
            {
                ulong oldBits = Word.Window(low[plane], high[plane], (int)oldRow);
                target[plane] = Word.OpenGaps(oldBits, gaps) | added[plane];
            }
        }

        _tile.Slice(0, (int)(endWord - firstWord) * (planeCount + 1)).Clear();
    }
}
