using System.Runtime.CompilerServices;

namespace Succinct.Bits;

/// <summary>Conditions computed by arithmetic, for loops in which the processor could not predict a branch.</summary>
/// <remarks>
/// The JIT does not emit conditional moves inside loops, so <c>?:</c> and <see cref="Math.Max(int, int)"/> may branch there.
/// A mask has all bits set (-1) for true and none for false. Comparisons take the sign of a difference, so that
/// difference must not overflow. It cannot when both operands are zero or more.
/// </remarks>
internal static class Branchless
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long MaskIfNegative(long value) => value >> 63;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int MaskIfNegative(int value) => value >> 31;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long MaskIfPositive(long value) => -value >> 63;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long MaskIfLess(long first, long second) => (first - second) >> 63;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int MaskIfLess(int first, int second) => (first - second) >> 31;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long MaskIfAtMost(long first, long second) => (first - second - 1) >> 63;

    /// <summary>A mask that says whether bit <paramref name="index"/> (modulo 64) of a word is set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long MaskIfBitSet(ulong word, int index) => (long)word << ~index >> 63;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long OneIfNegative(long value) => value >>> 63;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long OneIfPositive(long value) => -value >>> 63;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long OneIfLess(long first, long second) => (first - second) >>> 63;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long OneIfLess(int first, int second) => (uint)(first - second) >> 31;

    /// <summary>Tests two signs with one branch, where <c>&amp;&amp;</c> would take two.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool NeitherNegative(int first, int second) => (first | second) >= 0;

    /// <summary>Tests two signs with one branch, where <c>||</c> would take two.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool EitherNegative(long first, long second) => (first | second) < 0;

    /// <summary>Takes each bit from <paramref name="ifSet"/> where the mask has a one, and from <paramref name="ifClear"/> elsewhere.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Choose(long mask, long ifSet, long ifClear) => ifClear ^ ((ifClear ^ ifSet) & mask);

    /// <inheritdoc cref="Choose(long, long, long)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Choose(ulong mask, ulong ifSet, ulong ifClear) => ifClear ^ ((ifClear ^ ifSet) & mask);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long NegateIf(long mask, long value) => (value ^ mask) - mask;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long ZeroIfNegative(long value) => value & ~(value >> 63);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Larger(int first, int second) => first - ((first - second) & ((first - second) >> 31));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Smaller(int first, int second) => second + ((first - second) & ((first - second) >> 31));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Smaller(long first, long second) => second + ((first - second) & ((first - second) >> 63));
}
