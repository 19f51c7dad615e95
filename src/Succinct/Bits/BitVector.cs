using System.Numerics;
using System.Runtime.CompilerServices;

namespace Succinct.Bits;

/// <summary>A fixed number of bits, zero at first. <see cref="RankSelect"/> adds counting and searching.</summary>
/// <remarks>Positions are not checked.</remarks>
internal sealed unsafe class BitVector : IDisposable
{
    public BitVector(long length, NativeBuffer<ulong>? saved = null)
    {
        Length = length;
        Buffer = saved?.OfLength((length + 63) >> 6) ?? new NativeBuffer<ulong>((length + 63) >> 6);
        Words = Buffer.Pointer;
    }

    public long Length { get; }

    public NativeBuffer<ulong> Buffer { get; }

    public ulong* Words { get; }

    public long Bytes => Buffer.Bytes;

    public bool this[long position] => ((Words[position >> 6] >> (int)position) & 1) != 0;

    /// <summary>Sets a bit. Threads may share words.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(long position) => Interlocked.Or(ref Words[position >> 6], 1UL << (int)position);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(long position) => Cache.Prefetch(Words + (position >> 6));

    /// <summary>The first set bit at or after a position. There must be one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long NextOne(long position)
    {
        long index = position >> 6;
        ulong word = Words[index] & ~Word.Below(position);
        while (word == 0)
        {
            word = Words[++index];
        }

        return (index << 6) + BitOperations.TrailingZeroCount(word);
    }

    /// <summary>The set bit that lies <paramref name="skipped"/> set bits on from a position. There must be one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long SelectFrom(long position, int skipped)
    {
        ulong* word = Words + (position >> 6);
        long rank = skipped + BitOperations.PopCount(word[0] & Word.Below(position));

        // Three words are passed without a branch, which is enough for 64 ones among as many zeros.
        long first = BitOperations.PopCount(word[0]);
        long second = BitOperations.PopCount(word[1]);
        long third = BitOperations.PopCount(word[2]);
        long pastFirst = (first - rank - 1) >> 63;
        long pastSecond = (first + second - rank - 1) >> 63;
        long pastThird = (first + second + third - rank - 1) >> 63;
        word -= pastFirst + pastSecond + pastThird;
        rank -= (first & pastFirst) + (second & pastSecond) + (third & pastThird);
        for (int ones; (ones = BitOperations.PopCount(*word)) <= rank; word++)
        {
            rank -= ones;
        }

        return (((byte*)word - (byte*)Words) << 3) + Word.Select(*word, (int)rank);
    }

    public void Dispose() => Buffer.Dispose();
}
