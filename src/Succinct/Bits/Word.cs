using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace Succinct.Bits;

/// <summary>Operations on one 64-bit word, each an instruction or two on x64, with a portable twin.</summary>
internal static class Word
{
    private const ulong OnePerByte = 0x0101010101010101;

    /// <summary>The bits below bit <paramref name="index"/> modulo 64.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Below(long index) => (1UL << (int)index) - 1;

    /// <summary>The lowest <paramref name="count"/> bits, for 1 to 64.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Lowest(int count) => ulong.MaxValue >> -count;

    /// <summary>The 64 bits that start <paramref name="offset"/> (modulo 64) bits into a pair of words.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Window(ulong low, ulong high, int offset) => (low >> offset) | (high << 1 << ~offset);

    /// <summary>The index of the set bit that has <paramref name="rank"/> set bits below it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Select(ulong word, int rank) => Bmi2.X64.IsSupported
        ? BitOperations.TrailingZeroCount(Bmi2.X64.ParallelBitDeposit(1UL << rank, word))
        : SelectPortable(word, rank);

    public static int SelectPortable(ulong word, int rank)
    {
        ulong counts = word - ((word >> 1) & 0x5555555555555555);
        counts = (counts & 0x3333333333333333) + ((counts >> 2) & 0x3333333333333333);
        ulong runningCounts = ((counts + (counts >> 4)) & 0x0F0F0F0F0F0F0F0F) * OnePerByte;
        ulong bytesPassed = ((((ulong)rank * OnePerByte) | (OnePerByte << 7)) - runningCounts) & (OnePerByte << 7);
        int shift = BitOperations.PopCount(bytesPassed) * 8;
        word >>= shift;
        for (rank -= (byte)(runningCounts << 8 >> shift); rank > 0; rank--)
        {
            word &= word - 1;
        }

        return shift + BitOperations.TrailingZeroCount(word);
    }

    /// <summary>Moves bits up so that a zero stands at each set bit of <paramref name="gaps"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong OpenGaps(ulong word, ulong gaps) => Bmi2.X64.IsSupported
        ? Bmi2.X64.ParallelBitDeposit(word, ~gaps)
        : OpenGapsPortable(word, gaps);

    public static ulong OpenGapsPortable(ulong word, ulong gaps)
    {
        for (; gaps != 0; gaps &= gaps - 1)
        {
            word += word & (gaps | (0 - gaps));
        }

        return word;
    }

    /// <summary>The bits needed for values up to <paramref name="largest"/>; at least one.</summary>
    public static int WidthOf(long largest) => BitOperations.Log2((ulong)largest) + 1;
}
