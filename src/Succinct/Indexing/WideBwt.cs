using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Runtime.CompilerServices;
using Succinct.Bits;

namespace Succinct.Indexing;

/// <summary>The transform for protein and text: ⌈log(σ + 1)⌉ + 1 bits per row, and 2 to 4 more for counts.</summary>
/// <remarks>
/// Each word of 64 rows is a plane per symbol bit and one of marks. Apart from those lie 16-bit counts of every symbol
/// and of the marks, every 256 rows (up to 1,024 for large alphabets). Rank counts from the nearer one, so for protein
/// a step reads three lines, none of which depends on another.
/// </remarks>
[SuppressMessage("Design", "CA1001", Justification = "It is disposable; the rule misreads structs.")]
internal readonly unsafe struct WideBwt : IBwt
{
    private const int Shift = 16;
    private const int SmallestBlockShift = 8;

    private readonly ulong* _planes;
    private readonly ushort* _counts;
    private readonly long* _superblocks;
    private readonly int _symbolBits;
    private readonly int _fields;
    private readonly int _blockShift;
    private readonly NativeBuffer<ulong> _planeBuffer;
    private readonly NativeBuffer<ushort> _countBuffer;
    private readonly NativeBuffer<long> _superblockBuffer;

    public WideBwt(long rows, int segments, int letterCount)
    {
        LetterCount = letterCount;
        _symbolBits = Word.WidthOf(letterCount);
        _fields = FieldsFor(letterCount);
        _blockShift = BlockShiftFor(letterCount);
        long blocks = (rows >> _blockShift) + 2;
        _planeBuffer = new NativeBuffer<ulong>((blocks << (_blockShift - 6)) * PlaneCount);
        _countBuffer = new NativeBuffer<ushort>(blocks * _fields);
        _superblockBuffer = new NativeBuffer<long>(((rows >> Shift) + 2) * _fields);
        _planes = _planeBuffer.Pointer;
        _counts = _countBuffer.Pointer;
        _superblocks = _superblockBuffer.Pointer;
        SegmentStarts = new TrackedRows(segments);
    }

    public int LetterCount { get; }

    public TrackedRows SegmentStarts { get; }

    public long Bytes => _planeBuffer.Bytes + _countBuffer.Bytes + _superblockBuffer.Bytes + SegmentStarts.Bytes;

    public int PlaneCount => _symbolBits + 1;

    public int SuperblockShift => Shift;

    private int MarkField => LetterCount + 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong* Planes(long word) => _planes + (word * PlaneCount);

    public int PlaneBits(int symbol) => symbol;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(long row)
    {
        ulong* pair = Planes((row >> 6) & ~1);
        Cache.Prefetch(pair);
        Cache.Prefetch(pair + (2 * PlaneCount) - 1);
        Cache.Prefetch(_counts + (NearestBlock(row) * _fields));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SymbolAt(long row)
    {
        ulong* planes = Planes(row >> 6);
        ulong symbol = 0;
        for (long plane = _symbolBits - 1; plane >= 0; plane--)
        {
            symbol = (2 * symbol) + ((planes[plane] >> (int)row) & 1);
        }

        return (int)symbol;
    }

    public void ReadSymbols(long firstRow, Span<short> symbols)
    {
        foreach (ref short symbol in symbols)
        {
            symbol = (short)SymbolAt(firstRow++);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Matches(int symbol, long word)
    {
        ulong* planes = Planes(word);
        ulong matches = ulong.MaxValue;
        for (long plane = 0; plane < _symbolBits; plane++, symbol >>= 1)
        {
            matches &= planes[plane] ^ (ulong)((symbol & 1) - 1L);
        }

        return matches;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Step(int symbol, long row)
    {
        ulong* own = Planes(row >> 6);
        ulong* other = Planes((row >> 6) ^ 1);
        ulong ownMatches = ulong.MaxValue, otherMatches = ulong.MaxValue;
        for (long plane = 0, bits = symbol; plane < _symbolBits; plane++, bits >>= 1)
        {
            ulong flip = (ulong)((bits & 1) - 1);
            ownMatches &= own[plane] ^ flip;
            otherMatches &= other[plane] ^ flip;
        }

        return Rank(symbol, ownMatches, otherMatches, row);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long MarkRank(long row) => Rank(MarkField, Planes(row >> 6)[_symbolBits], Planes((row >> 6) ^ 1)[_symbolBits], row);

    public long EndMarkRank(long row) => Step(0, row);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long StepToSample(long row, long markCount)
    {
        ulong* own = Planes(row >> 6);
        ulong* other = Planes((row >> 6) ^ 1);
        ulong ownMatches = ulong.MaxValue, otherMatches = ulong.MaxValue;
        long symbol = 0;
        for (long plane = _symbolBits - 1; plane >= 0; plane--)
        {
            ulong bit = (own[plane] >> (int)row) & 1;
            symbol = (2 * symbol) + (long)bit;
            ownMatches &= own[plane] ^ (bit - 1);
            otherMatches &= other[plane] ^ (bit - 1);
        }

        if (symbol == 0)
        {
            return ~(markCount + EndMarkRank(row));
        }

        ulong marked = 0 - ((own[_symbolBits] >> (int)row) & 1);
        ownMatches ^= (ownMatches ^ own[_symbolBits]) & marked;
        otherMatches ^= (otherMatches ^ other[_symbolBits]) & marked;
        return Rank(symbol ^ ((symbol ^ MarkField) & (long)marked), ownMatches, otherMatches, row) ^ (long)marked;
    }

    public void Recount(long superblock, long rows, ulong* endMarks)
    {
        long* totals = _superblocks + ((superblock + 1) * _fields);
        new Span<long>(totals, _fields).Clear();
        ulong* lowMatches = stackalloc ulong[4 * 8];
        long block = superblock << (Shift - _blockShift);
        long nextSuperblock = block + (1 << (Shift - _blockShift));
        for (long end = Math.Min(nextSuperblock, (rows >> _blockShift) + 1); block < end;)
        {
            for (long word = block << (_blockShift - 6); word < (block + 1) << (_blockShift - 6); word += 4)
            {
                CountFourWords(Planes(word), lowMatches, totals);
            }

            if (++block < nextSuperblock)
            {
                ushort* counts = _counts + (block * _fields);
                for (int field = 0; field <= MarkField; field++)
                {
                    counts[field] = (ushort)totals[field];
                }
            }
        }
    }

    public void Accumulate(long rows, ReadOnlySpan<long> firstRows)
    {
        firstRows[..MarkField].CopyTo(_superblockBuffer.Slice(0, _fields));
        for (long field = _fields; field < ((rows >> Shift) + 2) * _fields; field++)
        {
            _superblocks[field] += _superblocks[field - _fields];
        }
    }

    public void Dispose()
    {
        _planeBuffer.Dispose();
        _countBuffer.Dispose();
        _superblockBuffer.Dispose();
        SegmentStarts.Dispose();
    }

    // Up to 32 counts are padded so that they never straddle a cache line.
    private static int FieldsFor(int letterCount) => letterCount <= 30 ? (int)BitOperations.RoundUpToPowerOf2((uint)letterCount + 2) : letterCount + 2;

    private static int BlockShiftFor(int letterCount) => SmallestBlockShift + (letterCount <= 30 ? 0 : letterCount <= 62 ? 1 : 2);

    /// <summary>Matches the three low planes once for each of their values, and shares that among the higher bits.</summary>
    private void CountFourWords(ulong* planes, ulong* lowMatches, long* totals)
    {
        int stride = PlaneCount;
        for (int word = 0; word < 4; word++)
        {
            ulong* own = planes + (word * stride);
            ulong* low = lowMatches + word;
            ulong a = own[0], b = own[1], c = own[2];
            (low[0], low[4], low[8], low[12]) = (~a & ~b & ~c, a & ~b & ~c, ~a & b & ~c, a & b & ~c);
            (low[16], low[20], low[24], low[28]) = (~a & ~b & c, a & ~b & c, ~a & b & c, a & b & c);
            totals[MarkField] += BitOperations.PopCount(own[_symbolBits]);
        }

        for (int first = 0; first <= LetterCount; first += 8)
        {
            ulong high0 = ulong.MaxValue, high1 = high0, high2 = high0, high3 = high0;
            for (int plane = 3; plane < _symbolBits; plane++)
            {
                ulong flip = (ulong)(((first >> plane) & 1) - 1L);
                high0 &= planes[plane] ^ flip;
                high1 &= planes[stride + plane] ^ flip;
                high2 &= planes[(2 * stride) + plane] ^ flip;
                high3 &= planes[(3 * stride) + plane] ^ flip;
            }

            ulong* low = lowMatches;
            for (long* total = totals + first, end = totals + Math.Min(first + 8, MarkField); total < end; total++, low += 4)
            {
                *total += (long)(ulong.PopCount(low[0] & high0) + ulong.PopCount(low[1] & high1)
                    + ulong.PopCount(low[2] & high2) + ulong.PopCount(low[3] & high3));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long NearestBlock(long row) => ((row >> (_blockShift - 1)) + 1) >> 1;

    /// <summary>Rank from the field's bits in the row's own word and in the other word of its pair.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Rank(long field, ulong own, ulong other, long row)
    {
        long block = NearestBlock(row);
        long backward = -((row >> (_blockShift - 1)) & 1);
        long otherIsBefore = -((row >> 6) & 1);
        long between = (long)(ulong.PopCount(own & (Word.Below(row) ^ (ulong)backward)) + ulong.PopCount(other & (ulong)(otherIsBefore ^ backward)));
        if (_blockShift > SmallestBlockShift)
        {
            between += CountWholePairs((int)field, row);
        }

        return _superblocks[((block >> (Shift - _blockShift)) * _fields) + field] + _counts[(block * _fields) + field]
            + ((between ^ backward) - backward);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private long CountWholePairs(int field, long row)
    {
        long counted = NearestBlock(row) << (_blockShift - 6);
        long pair = (row >> 6) & ~1;
        (long word, long end) = counted <= pair ? (counted, pair) : (pair + 2, counted);
        long count = 0;
        for (; word < end; word++)
        {
            count += BitOperations.PopCount(field == MarkField ? Planes(word)[_symbolBits] : Matches(field, word));
        }

        return count;
    }
}
