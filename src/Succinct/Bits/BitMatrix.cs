using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Succinct.Bits;

/// <summary>The steps of multiplying a matrix of bits by its transpose.</summary>
internal static class BitMatrix
{
    /// <summary>The rows that <see cref="CountShared"/> takes are a multiple of this many bits.</summary>
    public const int BitsPerStep = 2048;

    /// <summary>Mirrors 64 words of 64 bits in their diagonal, by swapping ever smaller quarters.</summary>
    [MethodImpl(Kernel.Loop)]
    public static void Transpose(Span<ulong> square)
    {
        ulong lowHalves = uint.MaxValue;
        for (int side = 32; side > 0; side >>= 1, lowHalves ^= lowHalves << side)
        {
            for (int upper = 0; upper < 64; upper = (upper + side + 1) & ~side)
            {
                ulong differing = ((square[upper] >> side) ^ square[upper + side]) & lowHalves;
                square[upper] ^= differing << side;
                square[upper + side] ^= differing;
            }
        }
    }

    /// <summary>The bits that are set in both of two rows of one length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long CountShared(ReadOnlySpan<ulong> first, ReadOnlySpan<ulong> second) =>
        Avx512BW.IsSupported ? CountSharedInVectors(first, second) : CountSharedInWords(first, second);

    /// <summary>Narrower vectors are no faster than this, where a word's bits are counted by one instruction.</summary>
    [MethodImpl(Kernel.Loop)]
    public static long CountSharedInWords(ReadOnlySpan<ulong> first, ReadOnlySpan<ulong> second)
    {
        long count = 0;
        for (int i = 0; i < first.Length; i++)
        {
            count += BitOperations.PopCount(first[i] & second[i]);
        }

        return count;
    }

    /// <summary>Harley and Seal's count: carry-save adders sum four vectors bit by bit, and only their carries are counted each time.</summary>
    [MethodImpl(Kernel.Loop)]
    private static long CountSharedInVectors(ReadOnlySpan<ulong> first, ReadOnlySpan<ulong> second)
    {
        ReadOnlySpan<Vector512<ulong>> own = MemoryMarshal.Cast<ulong, Vector512<ulong>>(first);
        ReadOnlySpan<Vector512<ulong>> other = MemoryMarshal.Cast<ulong, Vector512<ulong>>(second);
        Vector512<ulong> ones = default, twos = default, fours = default;
        for (; own.Length >= 4 && other.Length >= 4; own = own[4..], other = other[4..])
        {
            Vector512<ulong> firstCarries = AddTwo(ref ones, own[0] & other[0], own[1] & other[1]);
            Vector512<ulong> secondCarries = AddTwo(ref ones, own[2] & other[2], own[3] & other[3]);
            fours += CountEach(AddTwo(ref twos, firstCarries, secondCarries));
        }

        return (long)Vector512.Sum((fours << 2) + (CountEach(twos) << 1) + CountEach(ones));
    }

    /// <summary>Adds two vectors to a third, each bit by itself, and returns the carries.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<ulong> AddTwo(ref Vector512<ulong> sums, Vector512<ulong> first, Vector512<ulong> second)
    {
        const byte Majority = 0xE8, Parity = 0x96;
        Vector512<ulong> carries = Avx512F.TernaryLogic(sums, first, second, Majority);
        sums = Avx512F.TernaryLogic(sums, first, second, Parity);
        return carries;
    }

    /// <summary>The set bits of each word, from a table of those of half a byte.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<ulong> CountEach(Vector512<ulong> words)
    {
        Vector512<byte> table = Vector512.Create(Vector128.Create((byte)0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4));
        Vector512<byte> low = Vector512.Create((byte)15);
        Vector512<byte> counts = Avx512BW.Shuffle(table, words.AsByte() & low) + Avx512BW.Shuffle(table, (words >> 4).AsByte() & low);
        return Avx512BW.SumAbsoluteDifferences(counts, Vector512<byte>.Zero).AsUInt64();
    }
}
