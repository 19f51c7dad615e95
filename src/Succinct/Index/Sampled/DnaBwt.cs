using System.Numerics;
using System.Runtime.CompilerServices;
using Succinct.Bits;

namespace Succinct.Index.Sampled;

/// <summary>The transform for up to four letters: 4 bits per row, and one cache miss per step.</summary>
/// <remarks>
/// A 64-byte block holds two words of 64 rows, each as a low plane, a high plane and the marks; then five 24-bit counts
/// (the letters and the marks) from the superblock's start to the block's middle; then a byte that says whether the
/// block holds an end mark. End marks are stored as the first letter and told apart by <see cref="BwtArrays.SegmentStarts"/>.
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

    public DnaBwt(long rows, int segments, int letterCount, BwtArrays? saved = null)
    {
        long words = ((rows >> 7) + 2) * BlockWords, sums = ((rows >> Shift) + 2) * Fields;
        Arrays = BwtArrays.Of(words, sums, segments, saved);
        _blocks = Arrays.Blocks.Pointer;
        _superblocks = Arrays.Superblocks.Pointer;
        LetterCount = letterCount;

        // Counts run to a block's middle, so even those of no rows are not zero.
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong* Planes(long word) => _blocks + (word << 2) - (word & 1);

    public void Verify(long row) => Arrays.Blocks.Verify((row >> 7) * BlockWords, BlockWords);

    public int PlaneBits(int symbol) => Math.Max(0, symbol - 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(long row) => Cache.Prefetch(Block(row));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SymbolAt(long row)
    {
        int code = CodeAt(Planes(row >> 6), row);
        return HasEndMarks(row) && code == 0 && ((EndMarks(row >> 6) >> (int)row) & 1) != 0 ? 0 : code + 1;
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
        if (symbol == 0)
        {
            return HasEndMarks(word << 6) ? EndMarks(word) : 0;
        }

        return LetterMatches(symbol - 1, word << 6);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Step(int symbol, long row) => Rank(symbol - 1, LetterMatches(symbol - 1, row), row);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long MarkRank(long row) => Rank(MarkField, Planes(row >> 6)[2], row);

    public long EndMarkRank(long row) => EndMarksBeforeMiddle(row) + FromMiddle(Matches(0, row >> 6), row);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long StepToSample(long row, long markCount)
    {
        ulong* planes = Planes(row >> 6);
        int code = CodeAt(planes, row);
        ulong matches = CodeMatches(planes, code);
        if (HasEndMarks(row) && code == 0)
        {
            ulong endMarks = EndMarks(row >> 6);
            if (((endMarks >> (int)row) & 1) != 0)
            {
                return ~(markCount + row);
            }

            matches &= ~endMarks;
        }

        long marked = -(long)((planes[2] >> (int)row) & 1);
        matches ^= (matches ^ planes[2]) & (ulong)marked;
        return Rank(code ^ ((code ^ MarkField) & marked), matches, row) ^ marked;
    }

    [MethodImpl(Kernel.Loop)]
    public void Recount(long superblock, long rows, ulong* endMarks)
    {
        long firstBlock = superblock << (Shift - 7);
        long blocks = Math.Min(1 << (Shift - 7), (rows >> 7) + 1 - firstBlock);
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
            block[6] = (ulong)((middle - low - high + both - ends) | ((low - both) << 24) | ((high - both) << 48));
            block[7] = (ulong)(((high - both) >> 16) | (both << 8) | (marks << 32) | (flag << 56));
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong CodeMatches(ulong* planes, long code) => (planes[0] ^ (ulong)((code & 1) - 1)) & (planes[1] ^ (ulong)((code >> 1) - 1));

    /// <summary>The set bits between the block's middle and a row, negative where the row comes first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long FromMiddle(ulong bits, long row)
    {
        long beforeMiddle = ((row >> 6) & 1) - 1;
        return ((long)ulong.PopCount(bits & (Word.Below(row) ^ (ulong)beforeMiddle)) ^ beforeMiddle) - beforeMiddle;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private byte* Block(long row) => (byte*)(_blocks + ((row >> 7) * BlockWords));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool HasEndMarks(long row) => Block(row)[FlagOffset] != 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Count(long field, long row) => Unsafe.ReadUnaligned<uint>(Block(row) + CountsOffset + (3 * field)) & 0xFFFFFF;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Rank(long field, ulong bits, long row) => _superblocks[((row >> Shift) * Fields) + field] + Count(field, row) + FromMiddle(bits, row);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong LetterMatches(long code, long row)
    {
        ulong matches = CodeMatches(Planes(row >> 6), code);
        return HasEndMarks(row) && code == 0 ? matches & ~EndMarks(row >> 6) : matches;
    }

    private long EndMarksBeforeMiddle(long row) => _superblocks[((row >> Shift) * Fields) + EndMarkField]
        + (row & ((1 << Shift) - 128)) + 64 - Count(0, row) - Count(1, row) - Count(2, row) - Count(3, row);

    [MethodImpl(Kernel.Loop)]
    private ulong EndMarks(long word)
    {
        long direction = ((word & 1) * 2) - 1;
        ulong endMarks = 0;
        for (long* row = Arrays.SegmentStarts.Rows + EndMarksBeforeMiddle(word << 6) + (direction >> 1); *row >> 6 == word; row += direction)
        {
            endMarks |= 1UL << (int)*row;
        }

        return endMarks;
    }
}
