using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace Succinct.Bits;

/// <summary>Operations on one 64-bit word, each an instruction or two on x64, with a portable fallback.</summary>
internal static class Word
{
    private const ulong OnePerByte = 0x0101010101010101;

    /// <summary>The bits below bit <paramref name="index"/> modulo 64.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Below(long index) => (1UL << (int)index) - 1;

    /// <summary>The lowest <paramref name="count"/> bits, for 1 to 64.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Lowest(int count) => ulong.MaxValue >> -count;

    /// <summary>The value of a word's highest <paramref name="count"/> bits, for 1 to 64. Shifts count modulo 64.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong HighBits(ulong word, int count) => word >> -count;

    /// <summary>The 64 bits that start <paramref name="offset"/> (modulo 64) bits into a pair of words.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Window(ulong low, ulong high, int offset) => (low >> offset) | (high << 1 << ~offset);

    /// <summary>The bits that a left shift by <paramref name="offset"/> (modulo 64) pushes into the next word.</summary>
    /// <remarks>It shifts in two steps because a shift by 64 would do nothing. <see cref="Window"/> does the same.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Spill(ulong bits, int offset) => bits >> 1 >> ~offset;

    /// <summary>The index of the set bit that has <paramref name="rank"/> set bits below it. There must be one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Select(ulong word, int rank)
    {
        Debug.Assert((uint)rank < (uint)BitOperations.PopCount(word));
        return Deposit.IsFast ? BitOperations.TrailingZeroCount(Bmi2.X64.ParallelBitDeposit(1UL << rank, word)) : SelectPortable(word, rank);
    }

    public static int SelectPortable(ulong word, int rank)
    {
        const ulong HighBitPerByte = OnePerByte << 7;
        ulong perPair = word - ((word >> 1) & 0x5555555555555555);
        ulong perNibble = (perPair & 0x3333333333333333) + ((perPair >> 2) & 0x3333333333333333);
        ulong perByte = (perNibble + (perNibble >> 4)) & 0x0F0F0F0F0F0F0F0F;
        ulong runningCounts = perByte * OnePerByte;

        // A byte keeps its high bit through the subtraction if its running count is at most the rank.
        ulong rankPerByte = (ulong)rank * OnePerByte;
        ulong bytesPassed = ((rankPerByte | HighBitPerByte) - runningCounts) & HighBitPerByte;
        int shift = BitOperations.PopCount(bytesPassed) * 8;
        int onesPassed = (byte)(runningCounts << 8 >> shift);
        word >>= shift;
        for (rank -= onesPassed; rank > 0; rank--)
        {
            word &= word - 1;
        }

        return shift + BitOperations.TrailingZeroCount(word);
    }

    /// <summary>Moves bits up so that a zero stands at each set bit of <paramref name="gaps"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong OpenGaps(ulong word, ulong gaps) => Deposit.IsFast
        ? Bmi2.X64.ParallelBitDeposit(word, ~gaps)
        : OpenGapsPortable(word, gaps);

    public static ulong OpenGapsPortable(ulong word, ulong gaps)
    {
        for (; gaps != 0; gaps &= gaps - 1)
        {
            // Adding the bits from the lowest gap upwards to themselves shifts just those bits left by one.
            ulong fromLowestGap = gaps | (0 - gaps);
            word += word & fromLowestGap;
        }

        return word;
    }

    /// <summary>The bits needed for values up to <paramref name="largest"/>; at least one.</summary>
    public static int WidthOf(long largest) => BitOperations.Log2((ulong)largest) + 1;

    /// <summary>AMD's processors before Zen 3 run PDEP as microcode, which takes several cycles for each bit of the mask.</summary>
    private static class Deposit
    {
        public static readonly bool IsFast = Bmi2.X64.IsSupported && !IsBeforeZen3();

        private static bool IsBeforeZen3()
        {
            // These are the first four letters of the makers' names, "Auth" and "Hygo". Hygon's processors are Zen 1.
            const int Amd = 0x68747541, Hygon = 0x6F677948, Zen3Family = 0x19;
            int signature = X86Base.CpuId(1, 0).Eax, family = ((signature >> 8) & 0xF) + ((signature >> 20) & 0xFF);
            return X86Base.CpuId(0, 0).Ebx is Amd or Hygon && family < Zen3Family;
        }
    }
}
