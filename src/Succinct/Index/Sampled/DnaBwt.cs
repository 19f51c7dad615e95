using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance.Helpers;
using Succinct.Bits;

namespace Succinct.Index.Sampled;

/// <summary>The transform for up to four letters: 4 bits per row, and one cache miss per step.</summary>
/// <remarks>
/// A 64-byte block holds two words of 64 rows, each as a low plane, a high plane and the marks. Five 24-bit counts follow,
/// of the four letters and the marks from the superblock's start to the block's middle. The last byte says whether the block
/// holds an end mark. End marks are stored as the first letter, and <see cref="BwtArrays.SegmentStarts"/> tells them apart.
/// Where most blocks hold one, as in a dictionary or in short reads, a further bit per row spares that search.
/// </remarks>
internal readonly unsafe struct DnaBwt : IBwt
{
    public const int MostLetters = 4;

    private const int Shift = 20;
    private const int BlockWords = 8;
    private const int CountsOffset = 48;
    private const int FlagOffset = 63;
    private const int MarkField = 4;
    private const int EndMarkField = 5;
    private const int Fields = 8;

    private readonly ulong* _blocks;
    private readonly long* _superblocks;

    // Null where end marks are rare.
    private readonly ulong* _endMarks;

    public DnaBwt(long rows, int segments, int letterCount, BwtArrays? saved = null)
    {
        long words = ((rows >> 7) + 2) * BlockWords, sums = ((rows >> Shift) + 2) * Fields;
        Arrays = BwtArrays.Of(words, sums, segments, saved);
        if (HasManyEndMarks(rows, segments))
        {
            Arrays = Arrays.WithEndMarks(2 * words / BlockWords);
            _endMarks = Arrays.EndMarks!.Pointer;
        }

        _blocks = Arrays.Blocks.Pointer;
        _superblocks = Arrays.Superblocks.Pointer;
        LetterCount = letterCount;

        // Counts run to a block's middle, so they are not zero even in an empty transform.
        ulong* noEndMarks = stackalloc ulong[] { 0, 0 };
        if (saved is null)
        {
            Recount(0, 0, noEndMarks);
        }
    }

    public int LetterCount { get; }

    public BwtArrays Arrays { get; }

    public int PlaneCount => 3;

    public int SuperblockShift => Shift;

    public static bool HasManyEndMarks(long rows, long segments) => segments > rows / 256;

    /// <summary>An even word starts its block, and an odd word follows the three planes of the even one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong* Planes(long word) => _blocks + (word << 2) - (word & 1);

    public void Verify(long row) => Arrays.Blocks.Verify((row >> 7) * BlockWords, BlockWords);

    public int PlaneBits(int symbol) => Math.Max(0, symbol - 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(long row)
    {
        Cache.Prefetch(Block(row));
        if (_endMarks != null)
        {
            Cache.Prefetch(_endMarks + (row >> 6));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(int symbol, long row) => Prefetch(row);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SymbolAt(long row)
    {
        AssertAllocated(row);
        return BitHelper.HasFlag(EndMarks(row >> 6), (int)row & 63) ? 0 : CodeAt(Planes(row >> 6), row) + 1;
    }

    [MethodImpl(Kernel.Loop)]
    public void ReadSymbols(long firstRow, Span<short> symbols)
    {
        for (int done = 0; done < symbols.Length;)
        {
            long row = firstRow + done;
            ulong endMarks = Matches(0, row >> 6);
            ulong* planes = Planes(row >> 6);
            for (int end = (int)Math.Min(symbols.Length, done + 64 - (row & 63)); done < end; done++, row++)
            {
                int isLetter = (int)((endMarks >> (int)row) & 1) - 1;
                symbols[done] = (short)((CodeAt(planes, row) + 1) & isLetter);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Matches(int symbol, long word)
    {
        AssertAllocated(word << 6);
        return symbol == 0 ? EndMarks(word) : LetterMatches(symbol - 1, word << 6);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Step(int symbol, long row) => Rank(symbol - 1, LetterMatches(symbol - 1, row), row);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long MarkRank(long row) => Rank(MarkField, Planes(row >> 6)[2], row);

    public long EndMarkRank(long row) => EndMarksBeforeMiddle(row) + FromMiddle(Matches(0, row >> 6), row);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long StepToSample(long row, long markCount)
    {
        AssertAllocated(row);
        ulong* planes = Planes(row >> 6);
        int code = CodeAt(planes, row);
        ulong endMarks = EndMarks(row >> 6), matches = CodeMatches(planes, code) & ~endMarks;
        if (BitHelper.HasFlag(endMarks, (int)row & 63))
        {
            return ~(markCount + row);
        }

        // A marked row is ranked among the marks instead of among its letter, and that rank is complemented.
        long isMarked = -(long)((planes[2] >> (int)row) & 1);
        ulong counted = Branchless.Choose((ulong)isMarked, planes[2], matches);
        long field = Branchless.Choose(isMarked, MarkField, code);
        return Rank(field, counted, row) ^ isMarked;
    }

    [MethodImpl(Kernel.Loop)]
    public void Recount(long superblock, long rows, ulong* endMarks)
    {
        long firstBlock = superblock << (Shift - 7);
        long blocks = Math.Min(1 << (Shift - 7), (rows >> 7) + 1 - firstBlock);
        Debug.Assert((firstBlock + blocks) * BlockWords <= Arrays.Blocks.Length);

        if (_endMarks != null)
        {
            new ReadOnlySpan<ulong>(endMarks, 2 * (int)blocks).CopyTo(Arrays.EndMarks!.Slice(2 * firstBlock, 2 * (int)blocks));
        }

        // The letters' counts follow from the set bits of the low plane, of the high plane, and of both.
        long low = 0, high = 0, both = 0, marks = 0, ends = 0;
        ulong* block = _blocks + (firstBlock * BlockWords);
        for (long middle = 64; middle < blocks << 7; middle += 128, block += BlockWords, endMarks += 2)
        {
            low += BitOperations.PopCount(block[0]);
            high += BitOperations.PopCount(block[1]);
            both += BitOperations.PopCount(block[0] & block[1]);
            marks += BitOperations.PopCount(block[2]);
            ends += BitOperations.PopCount(endMarks[0]);
            long flag = Math.Sign(BitOperations.PopCount(endMarks[0] | endMarks[1]));
            long firstLetter = middle - low - high + both - ends, secondLetter = low - both, thirdLetter = high - both, fourthLetter = both;
            block[6] = (ulong)(firstLetter | (secondLetter << 24) | (thirdLetter << 48));
            block[7] = (ulong)((thirdLetter >> 16) | (fourthLetter << 8) | (marks << 32) | (flag << 56));
            low += BitOperations.PopCount(block[3]);
            high += BitOperations.PopCount(block[4]);
            both += BitOperations.PopCount(block[3] & block[4]);
            marks += BitOperations.PopCount(block[5]);
            ends += BitOperations.PopCount(endMarks[1]);
        }

        ReadOnlySpan<long> totals = [(blocks << 7) - low - high + both - ends, low - both, high - both, both, marks, ends];
        totals.CopyTo(Arrays.Superblocks.Slice((superblock + 1) * Fields, Fields));
    }

    public void Accumulate(long rows, ReadOnlySpan<long> firstRows) =>
        Arrays.Accumulate(firstRows.Slice(1, LetterCount), firstLetterField: 0, Fields, (rows >> Shift) + 1);

    public void Dispose() => Arrays.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int CodeAt(ulong* planes, long row) => (int)(((planes[0] >> (int)row) & 1) + (2 * ((planes[1] >> (int)row) & 1)));

    /// <summary>The rows of a word that hold a code. A plane is inverted where the code's bit is zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong CodeMatches(ulong* planes, long code)
    {
        ulong lowBitIsZero = (ulong)((code & 1) - 1), highBitIsZero = (ulong)((code >> 1) - 1);
        return (planes[0] ^ lowBitIsZero) & (planes[1] ^ highBitIsZero);
    }

    /// <summary>The set bits between the block's middle and a row, negated if the row is before the middle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long FromMiddle(ulong bits, long row)
    {
        long beforeMiddle = ((row >> 6) & 1) - 1;
        ulong between = Word.Below(row) ^ (ulong)beforeMiddle;
        return Branchless.NegateIf(beforeMiddle, (long)ulong.PopCount(bits & between));
    }

    [Conditional("DEBUG")]
    private void AssertAllocated(long row) => Debug.Assert(row >= 0 && (row >> 7) * BlockWords < Arrays.Blocks.Length && Arrays.Blocks.Pointer != null);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private byte* Block(long row) => (byte*)(_blocks + ((row >> 7) * BlockWords));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool HasEndMarks(long row) => Block(row)[FlagOffset] != 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Count(long field, long row) => Unsafe.ReadUnaligned<uint>(Block(row) + CountsOffset + (3 * field)) & 0xFFFFFF;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Rank(long field, ulong bits, long row)
    {
        AssertAllocated(row);
        Debug.Assert(field is >= 0 and <= MarkField);
        return _superblocks[((row >> Shift) * Fields) + field] + Count(field, row) + FromMiddle(bits, row);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong LetterMatches(long code, long row) => CodeMatches(Planes(row >> 6), code) & ~EndMarks(row >> 6);

    /// <summary>The rows of a word that hold an end mark.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong EndMarks(long word) => _endMarks != null ? _endMarks[word] : HasEndMarks(word << 6) ? FindEndMarks(word) : 0;

    /// <summary>Blocks do not count end marks, but every row that holds no letter holds one.</summary>
    private long EndMarksBeforeMiddle(long row)
    {
        long beforeSuperblock = _superblocks[((row >> Shift) * Fields) + EndMarkField];
        long rowsToMiddle = (row & ((1 << Shift) - 128)) + 64;
        return beforeSuperblock + rowsToMiddle - Count(0, row) - Count(1, row) - Count(2, row) - Count(3, row);
    }

    /// <summary>Finds a word's end marks by scanning the segment starts outwards from the block's middle.</summary>
    [MethodImpl(Kernel.Loop)]
    private ulong FindEndMarks(long word)
    {
        long direction = ((word & 1) * 2) - 1;
        ulong endMarks = 0;
        long* firstAfterMiddle = Arrays.SegmentStarts.Rows + EndMarksBeforeMiddle(word << 6);
        for (long* row = firstAfterMiddle + Branchless.MaskIfNegative(direction); *row >> 6 == word; row += direction)
        {
            endMarks |= 1UL << (int)*row;
        }

        return endMarks;
    }
}
