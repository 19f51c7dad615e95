using System.Diagnostics;
using System.Runtime.CompilerServices;
using Succinct.Bits;

namespace Succinct.Index.Sampled;

/// <summary>The transform for protein and text: ⌈log(σ + 1)⌉ + 1 bits per row, and up to 4 more for counts.</summary>
/// <remarks>
/// A word of 64 rows has one plane for each bit of a symbol, and one for the marks. A block is 256 rows, or up to 1,024 for
/// large alphabets. The middle of a block holds 16-bit counts of the marks and of each letter, from the superblock's start to
/// that middle. For protein a block is 256 bytes, and a step reads three neighbouring cache lines. End marks are counted by
/// <see cref="BwtArrays.SegmentStarts"/>. Loops over planes are written out for nine, and the JIT drops the unused ones.
/// </remarks>
internal readonly unsafe struct WideBwt<TBits> : IBwt
    where TBits : struct, ISymbolBits
{
    private const int Shift = 16;
    private const int MarkField = 0;

    private readonly ulong* _blocks;
    private readonly long* _superblocks;

    public WideBwt(long rows, int segments, int letterCount, BwtArrays? saved = null)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(letterCount, Fields);
        LetterCount = letterCount;
        long words = ((rows >> BlockShift) + 2) * BlockWords, sums = ((rows >> Shift) + 2) * Fields;
        Arrays = BwtArrays.Of(words, sums, segments, saved);
        _blocks = Arrays.Blocks.Pointer;
        _superblocks = Arrays.Superblocks.Pointer;
    }

    public int LetterCount { get; }

    public BwtArrays Arrays { get; }

    public int PlaneCount => TBits.Count + 1;

    public int SuperblockShift => Shift;

    private static int Fields { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => TBits.Count < 9 ? 1 << TBits.Count : 260; }

    private static int BlockShift { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => TBits.Count <= 5 ? 8 : TBits.Count == 6 ? 9 : 10; }

    private static int HalfWords { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => (TBits.Count + 1) << (BlockShift - 7); }

    private static int BlockWords { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => (2 * HalfWords) + (Fields / 4); }

    /// <summary>Skips the planes of earlier words, and the counts of every block whose middle lies before the word.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong* Planes(long word)
    {
        ulong* afterEarlierPlanes = _blocks + (word * (TBits.Count + 1));
        long middlesBefore = ((word >> (BlockShift - 7)) + 1) >> 1;
        return afterEarlierPlanes + (middlesBefore * (Fields / 4));
    }

    public void Verify(long row) => Arrays.Blocks.Verify((row >> BlockShift) * BlockWords, BlockWords);

    public int PlaneBits(int symbol) => symbol;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(long row)
    {
        if (BlockShift == 8)
        {
            // Three cache lines cover the counts and the half of the block that the row is in.
            long inSecondHalf = (row >> 7) & 1;
            ulong* start = _blocks + ((row >> 8) * BlockWords) + (inSecondHalf * (BlockWords - 17));
            Cache.Prefetch(start);
            Cache.Prefetch(start + 8);
            Cache.Prefetch(start + 16);
        }
        else
        {
            PrefetchPlanes(row);
            Cache.PrefetchRange(Counts(row), Counts(row) + LetterCount);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(int symbol, long row)
    {
        PrefetchPlanes(row);
        Cache.Prefetch(Counts(row) + symbol);
        Cache.Prefetch(_superblocks + ((row >> Shift) * Fields) + symbol);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SymbolAt(long row)
    {
        AssertAllocated(row);
        ulong* planes = Planes(row >> 6);
        int offset = (int)row;
        return Bit(planes, 0, offset) | Bit(planes, 1, offset) | Bit(planes, 2, offset) | Bit(planes, 3, offset) | Bit(planes, 4, offset)
            | Bit(planes, 5, offset) | Bit(planes, 6, offset) | Bit(planes, 7, offset) | Bit(planes, 8, offset);
    }

    [MethodImpl(Kernel.Loop)]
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
        AssertAllocated(word << 6);
        return Matches(Planes(word), symbol);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Step(int symbol, long row) => Rank(symbol, Matches(symbol, row >> 6), Matches(symbol, (row >> 6) ^ 1), row);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long MarkRank(long row) => Rank(MarkField, Planes(row >> 6)[TBits.Count], Planes((row >> 6) ^ 1)[TBits.Count], row);

    [MethodImpl(MethodImplOptions.NoInlining)]
    public long EndMarkRank(long row) => Arrays.SegmentStarts.Rank(row);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long StepToSample(long row, long markCount)
    {
        AssertAllocated(row);
        ulong* own = Planes(row >> 6);

        // Words are ranked in pairs. The other word is the next for an even word, and the previous for an odd one.
        long toOtherWord = 1 - ((row >> 5) & 2);
        ulong* other = own + (toOtherWord * (TBits.Count + 1));
        var probe = new Probe(own, other, (int)row);
        probe.Add(0);
        probe.Add(1);
        probe.Add(2);
        probe.Add(3);
        probe.Add(4);
        probe.Add(5);
        probe.Add(6);
        probe.Add(7);
        probe.Add(8);
        if (probe.Symbol == 0)
        {
            return ~(markCount + row);
        }

        // A marked row is ranked among the marks instead of among its letter, and that rank is complemented.
        long isMarked = Branchless.MaskIfBitSet(own[TBits.Count], (int)row);
        ulong ownBits = ~(probe.OwnMisses | (ulong)isMarked) | (own[TBits.Count] & (ulong)isMarked);
        ulong otherBits = ~(probe.OtherMisses | (ulong)isMarked) | (other[TBits.Count] & (ulong)isMarked);
        long field = probe.Symbol & ~isMarked;
        return Rank(field, ownBits, otherBits, row) ^ isMarked;
    }

    [MethodImpl(Kernel.Loop)]
    public void Recount(long superblock, long rows, ulong* endMarks)
    {
        Debug.Assert((superblock + 2) * Fields <= Arrays.Superblocks.Length);
        long* totals = _superblocks + ((superblock + 1) * Fields);
        new Span<long>(totals, Fields).Clear();
        long end = Math.Min((superblock + 1) << Shift, ((rows >> BlockShift) + 1) << BlockShift);
        for (long row = superblock << Shift; row < end; row += 128)
        {
            long rowInBlock = row & ((1 << BlockShift) - 1);
            if (rowInBlock == 1 << (BlockShift - 1))
            {
                ushort* counts = Counts(row);
                for (long field = 0, last = LetterCount; field <= last; field++)
                {
                    counts[field] = (ushort)totals[field];
                }
            }

            CountPair(Planes(row >> 6), totals);
        }
    }

    public void Accumulate(long rows, ReadOnlySpan<long> firstRows) =>
        Arrays.Accumulate(firstRows.Slice(1, LetterCount), firstLetterField: 1, Fields, (rows >> Shift) + 1);

    public void Dispose() => Arrays.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Bit(ulong* planes, int plane, int offset) => plane < TBits.Count ? ((int)(planes[plane] >> offset) & 1) << plane : 0;

    /// <summary>The rows that differ from a symbol in one plane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Misses(ulong* planes, int plane, long symbol) =>
        plane < TBits.Count ? planes[plane] ^ (ulong)Branchless.MaskIfBitSet((ulong)symbol, plane) : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Matches(ulong* planes, long symbol) => MatchesOfFour(planes, symbol) & ~(Misses(planes, 0, symbol) | Misses(planes, 1, symbol));

    /// <summary>The rows that agree with a symbol in all planes but the lowest two.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong MatchesOfFour(ulong* planes, long symbol) => ~(Misses(planes, 2, symbol) | Misses(planes, 3, symbol) | Misses(planes, 4, symbol)
        | Misses(planes, 5, symbol) | Misses(planes, 6, symbol) | Misses(planes, 7, symbol) | Misses(planes, 8, symbol));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long CountBoth(ulong first, ulong second) => (long)(ulong.PopCount(first) + ulong.PopCount(second));

    /// <summary>Counts two words, four symbols at a time. The marks take the place of symbol zero.</summary>
    [MethodImpl(Kernel.Loop)]
    private void CountPair(ulong* a, long* totals)
    {
        ulong* b = a + TBits.Count + 1;
        long marks = totals[MarkField] + CountBoth(a[TBits.Count], b[TBits.Count]);
        for (long first = 0; first <= LetterCount; first += 4, totals += 4)
        {
            ulong inA = MatchesOfFour(a, first), inB = MatchesOfFour(b, first);
            totals[0] += CountBoth(inA & ~a[1] & ~a[0], inB & ~b[1] & ~b[0]);
            totals[1] += CountBoth(inA & ~a[1] & a[0], inB & ~b[1] & b[0]);
            totals[2] += CountBoth(inA & a[1] & ~a[0], inB & b[1] & ~b[0]);
            totals[3] += CountBoth(inA & a[1] & a[0], inB & b[1] & b[0]);

            // This is field zero, where the first round has just added the end marks.
            totals[-first] = marks;
        }
    }

    [Conditional("DEBUG")]
    private void AssertAllocated(long row) =>
        Debug.Assert(row >= 0 && (row >> BlockShift) * BlockWords < Arrays.Blocks.Length && Arrays.Blocks.Pointer != null);

    /// <summary>Prefetches the words from a row's pair to the block's middle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void PrefetchPlanes(long row)
    {
        const int PairBits = 7;
        long pairWords = 2 * (TBits.Count + 1);
        ulong* pair = Planes((row >> PairBits) << 1);
        if (BlockShift == PairBits + 1)
        {
            Cache.Prefetch(pair, (int)pairWords * sizeof(ulong));
            return;
        }

        // The range starts at the pair if that is before the middle, and otherwise ends with it.
        long afterMiddle = Branchless.MaskIfBitSet((ulong)row, BlockShift - 1);
        ulong* counts = (ulong*)Counts(row);
        long first = Branchless.Choose(afterMiddle, (long)(counts + (Fields / 4)), (long)pair);
        long end = Branchless.Choose(afterMiddle, (long)(pair + pairWords), (long)counts);
        Cache.PrefetchRange((byte*)first, (byte*)end - 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ushort* Counts(long row) => (ushort*)(_blocks + ((row >> BlockShift) * BlockWords) + HalfWords);

    /// <summary>Rank from the field's bits in the row's own word and in the other word of its pair.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Rank(long field, ulong own, ulong other, long row)
    {
        AssertAllocated(row);
        Debug.Assert(field >= 0 && field <= LetterCount);

        // The bits between the row and the block's middle are added to the middle's count, or subtracted if the row comes first.
        long beforeMiddle = Branchless.MaskIfBitSet((ulong)~row, BlockShift - 1);
        long otherIsBefore = Branchless.MaskIfBitSet((ulong)row, 6);
        ulong ownBetween = own & (Word.Below(row) ^ (ulong)beforeMiddle);
        ulong otherBetween = other & (ulong)(otherIsBefore ^ beforeMiddle);
        long between = CountBoth(ownBetween, otherBetween);
        if (BlockShift > 8)
        {
            between += CountWholePairs((int)field, row);
        }

        long beforeSuperblock = _superblocks[((row >> Shift) * Fields) + field];
        return beforeSuperblock + Counts(row)[field] + Branchless.NegateIf(beforeMiddle, between);
    }

    /// <summary>Counts a field in the pairs of words that lie wholly between a row's pair and the block's middle.</summary>
    [MethodImpl(Kernel.Loop)]
    private long CountWholePairs(int field, long row)
    {
        long middle = ((row >> (BlockShift - 1)) | 1) << (BlockShift - 7);
        long pair = (row >> 6) & ~1;
        (long word, long end) = middle <= pair ? (middle, pair) : (pair + 2, middle);
        long count = 0;
        for (ulong* planes = Planes(word); word < end; word += 2, planes += 2 * (TBits.Count + 1))
        {
            ulong* second = planes + TBits.Count + 1;
            count += field == MarkField ? CountBoth(planes[TBits.Count], second[TBits.Count]) : CountBoth(Matches(planes, field), Matches(second, field));
        }

        return count;
    }

    /// <summary>Reads a row's symbol plane by plane. Meanwhile it collects the rows, in both words of the pair, that hold another symbol.</summary>
    private struct Probe(ulong* own, ulong* other, int offset)
    {
        public long Symbol;
        public ulong OwnMisses;
        public ulong OtherMisses;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(int plane)
        {
            if (plane < TBits.Count)
            {
                long bit = Branchless.MaskIfBitSet(own[plane], offset);
                Symbol |= bit & (1 << plane);
                OwnMisses |= own[plane] ^ (ulong)bit;
                OtherMisses |= other[plane] ^ (ulong)bit;
            }
        }
    }
}
