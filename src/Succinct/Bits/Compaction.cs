using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Succinct.Bits;

/// <summary>Copies those of 64 values whose bit is set in a mask, in order, and returns the end of the copy.</summary>
/// <remarks>The vector forms read all 64 values, and may write 32 past the end.</remarks>
internal static unsafe class Compaction
{
    private static readonly Vector128<byte>[] Shuffles = MakeShuffles();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ushort* Copy(ushort* source, ulong mask, ushort* target)
    {
        if (Avx512Vbmi2.IsSupported)
        {
            return CopyByCompress(source, mask, target);
        }

        return Vector128.IsHardwareAccelerated && BitOperations.PopCount(mask) > 6
            ? CopyByShuffle(source, mask, target)
            : CopyScalar(source, mask, target);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ushort* CopyByShuffle(ushort* source, ulong mask, ushort* target)
    {
        Vector128<byte>[] shuffles = Shuffles;
        for (int i = 0; i < 64; i += 8, mask >>= 8)
        {
            Vector128.ShuffleNative(Vector128.Load((byte*)(source + i)), shuffles[(byte)mask]).Store((byte*)target);
            target += BitOperations.PopCount((byte)mask);
        }

        return target;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ushort* CopyScalar(ushort* source, ulong mask, ushort* target)
    {
        for (; mask != 0; mask &= mask - 1)
        {
            *target++ = source[BitOperations.TrailingZeroCount(mask)];
        }

        return target;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ushort* CopyByCompress(ushort* source, ulong mask, ushort* target)
    {
        target = CompressHalf(source, (uint)mask, target);
        return CompressHalf(source + 32, (uint)(mask >> 32), target);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ushort* CompressHalf(ushort* source, uint mask, ushort* target)
    {
        // .NET has no move from an integer to a mask register, so each lane tests its own bit.
        Vector512<ushort> halves = Vector512.Create(Vector256.Create((ushort)mask), Vector256.Create((ushort)(mask >> 16)));
        Vector512<ushort> laneBits = Vector512.Create(
            (ushort)1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768,
            1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768);
        Avx512Vbmi2.Compress(Vector512<ushort>.Zero, Vector512.Equals(halves & laneBits, laneBits), Vector512.Load(source)).Store(target);
        return target + BitOperations.PopCount(mask);
    }

    /// <summary>For each 8-bit mask, the byte shuffle that moves the chosen values of eight to the front.</summary>
    private static Vector128<byte>[] MakeShuffles()
    {
        var shuffles = new Vector128<byte>[256];
        for (int mask = 0; mask < shuffles.Length; mask++)
        {
            Vector128<ushort> pairs = default;
            for (int bits = mask, lane = 0; bits != 0; bits &= bits - 1)
            {
                // Value v of the source is its bytes 2v and 2v + 1.
                int lowByte = 2 * BitOperations.TrailingZeroCount(bits);
                ((ushort*)&pairs)[lane++] = (ushort)(lowByte | ((lowByte + 1) << 8));
            }

            shuffles[mask] = pairs.AsByte();
        }

        return shuffles;
    }
}
