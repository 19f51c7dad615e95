using System.Runtime.CompilerServices;
using Succinct.Bits;

namespace Succinct.Index.Sampled.Construction;

/// <summary>One word for each position of a batch, such that the batch's suffixes compare as the sequences of their keys do.</summary>
/// <remarks>
/// A letter's key has the suffix's rank among the rows so far in its high bits, and the letter's symbol in its low bits. Two
/// suffixes with equal keys compare as the suffixes after them. An end mark's key is negative and rises with its position. It
/// equals no other key, and nor does the key after the batch's last, so every comparison ends within the batch.
/// </remarks>
internal static class SuffixKey
{
    /// <summary>Only during the search: it narrowed its bounds here, so the rank does not follow from the next suffix's.</summary>
    public const long Narrowed = 1 << SymbolBits;

    public const int SymbolBits = 9;

    public const int RankShift = SymbolBits + 1;

    private const int SymbolMask = (1 << SymbolBits) - 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long OfLetter(long rank, int symbol) => (rank << RankShift) + symbol;

    public static long OfEndMark(long position) => position + int.MinValue;

    /// <summary>The suffix after the batch has a row already. A new suffix whose rank is that row is the smaller.</summary>
    public static long OfCut(long row) => OfLetter(row, SymbolMask);

    /// <summary>A batch's end marks sort before every row so far.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long RankOf(long key) => Branchless.ZeroIfNegative(key) >> RankShift;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int SymbolOf(long key) => (int)Branchless.ZeroIfNegative(key) & SymbolMask;
}
