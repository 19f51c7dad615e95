using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using Succinct.Bits;
using Succinct.Text;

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
    private const int Ahead = 32;

    private readonly TBwt _bwt;
    private readonly SegmentMap _segments;
    private readonly int _sampleRate;
    private readonly AllocationGroup _memory = new();
    private readonly NativeBuffer<ulong> _borrowed;
    private readonly NativeBuffer<ulong> _endMarks;

    // For each word of a tile: the new rows' planes, then the gaps where they go.
    private readonly NativeBuffer<ulong> _tile;

    // In descending order. Each has its row in the high bits, and its position in the batch in the low bits.
    private readonly NativeBuffer<ulong> _newSamples;

    private PlacedBatch _batch;
    private long _rows;
    private long _firstWord;
    private long _endWord;
    private long _firstBorrowedWord;
    private int _unmerged;
    private int _firstRank;
    private (int First, int End) _oldSegmentStarts;

    public BatchMerger(TBwt bwt, SegmentMap segments, int sampleRate, int batchCapacity)
    {
        _bwt = bwt;
        _segments = segments;
        _sampleRate = sampleRate;
        _newSamples = _memory.Allocate<ulong>((batchCapacity / sampleRate) + 2);
        _borrowed = _memory.Allocate<ulong>(((batchCapacity >> 6) + 3L) * bwt.PlaneCount);
        _endMarks = _memory.Allocate<ulong>(1 << (bwt.SuperblockShift - 6));
        _tile = _memory.Allocate<ulong>(TileWords * (bwt.PlaneCount + 1));
    }

    /// <summary>The new rows that start a segment, descending.</summary>
    public List<(long Row, int Label)> NewSegmentStarts { get; } = [];

    public int NewSampleCount { get; private set; }

    /// <summary>The new row of the batch's first position, or -1 if that row is in another range.</summary>
    public long RowOfStart { get; private set; }

    public void Prepare(PlacedBatch batch, long mergedRows, long firstSuperblock, long endSuperblock)
    {
        ref TBwt bwt = ref Unsafe.AsRef(in _bwt);
        (_batch, _rows, RowOfStart) = (batch, mergedRows, -1);
        _firstWord = firstSuperblock << (bwt.SuperblockShift - 6);
        _endWord = Math.Min(endSuperblock << (bwt.SuperblockShift - 6), (mergedRows >> 6) + 1);
        _firstRank = batch.CountBefore(_firstWord << 6);
        _unmerged = batch.CountBefore(_endWord << 6);
        long firstOld = (_firstWord << 6) - _firstRank;
        long endOld = (_endWord << 6) - _unmerged;
        _oldSegmentStarts = (bwt.Arrays.SegmentStarts.Rank(firstOld), bwt.Arrays.SegmentStarts.Rank(endOld));
        NewSegmentStarts.Clear();
        NewSampleCount = 0;

        _firstBorrowedWord = firstOld >> 6;
        ulong* target = _borrowed.Pointer;
        for (long word = _firstBorrowedWord; word < Math.Min(_firstWord, (endOld >> 6) + 2); word++)
        {
            Debug.Assert(target + bwt.PlaneCount <= _borrowed.Pointer + _borrowed.Length);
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
        uint rate = (uint)_sampleRate;
        for (ulong* sample = _newSamples.Pointer + NewSampleCount - 1; sample >= _newSamples.Pointer; sample--)
        {
            bwt.Prefetch((long)(sample[-16] >> SampleMerger.ValueBits));
            ulong index = (ulong)bwt.MarkRank((long)(*sample >> SampleMerger.ValueBits));
            uint position = (uint)(*sample & Word.Below(SampleMerger.ValueBits));
            *target++ = (index << SampleMerger.ValueBits) | (position / rate);
        }
    }

    public void Dispose() => _memory.Dispose();

    /// <summary>Writes the new rows from <paramref name="firstWord"/> on into the tile, and notes their samples and segment starts.</summary>
    [MethodImpl(Kernel.Loop)]
    private void ScatterNewRows(long firstWord)
    {
        int planeCount = Unsafe.AsRef(in _bwt).PlaneCount;
        int* suffixes = _batch.Suffixes;
        long* placements = _batch.Placements;
        ulong* tile = _tile.Pointer;
        long firstRow = firstWord << 6;
        ulong* sample = _newSamples.Pointer + NewSampleCount;
        long rank = _unmerged - 1;
        for (long firstRank = _firstRank; rank >= firstRank; rank--)
        {
            Cache.Hint(placements + suffixes[rank - Ahead]);
            long placement = placements[suffixes[rank]];
            long offset = (placement >> Placement.RankShift) + rank - firstRow;
            if (offset < 0)
            {
                break;
            }

            Debug.Assert(offset < TileWords * 64);
            ulong* planes = tile + ((offset >> 6) * (planeCount + 1));
            for (int plane = 0; plane < planeCount; plane++)
            {
                planes[plane] |= (((ulong)placement >> plane) & 1) << (int)offset;
            }

            planes[planeCount] |= 1UL << (int)offset;

            // Every row is written as a sample, and is overwritten by the next unless it is marked.
            Debug.Assert(sample < _newSamples.Pointer + _newSamples.Length);
            *sample = ((ulong)(firstRow + offset) << SampleMerger.ValueBits) | (uint)suffixes[rank];
            long oneIfMarked = (placement >> (planeCount - 1)) & 1;
            sample += oneIfMarked;
            if ((placement & (Placement.StartsSegment | Placement.StartsBatch)) != 0)
            {
                Track(placement, _batch.Start + suffixes[rank], firstRow + offset);
            }
        }

        _unmerged = (int)rank + 1;
        NewSampleCount = (int)(sample - _newSamples.Pointer);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Track(long placement, long position, long row)
    {
        if ((placement & Placement.StartsSegment) != 0)
        {
            NewSegmentStarts.Add((row, _segments.SegmentAt(position)));
            _endMarks[(row >> 6) & (_endMarks.Length - 1)] |= 1UL << (int)row;
        }

        if ((placement & Placement.StartsBatch) != 0)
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
        ulong* borrowed = _borrowed.Pointer - (_firstBorrowedWord * planeCount);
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
