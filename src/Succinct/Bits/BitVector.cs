using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance.Helpers;

namespace Succinct.Bits;

/// <summary>A fixed number of bits, zero at first. <see cref="RankSelect"/> adds counting and searching.</summary>
/// <remarks>Positions must be below <see cref="Length"/>, which only debug builds check.</remarks>
internal sealed unsafe class BitVector : IDisposable
{
    public BitVector(long length, NativeBuffer<ulong>? saved = null)
    {
        Length = length;
        Buffer = saved?.OfLength(WordsFor(length)) ?? new NativeBuffer<ulong>(WordsFor(length));
        Words = Buffer.Pointer;
    }

    public long Length { get; }

    public NativeBuffer<ulong> Buffer { get; }

    public ulong* Words { get; }

    public long Bytes => Buffer.Bytes;

    public bool this[long position]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            AssertInside(position);
            return BitHelper.HasFlag(Words[position >> 6], (int)position & 63);
        }
    }

    /// <summary>Bits that are left to the garbage collector instead of being disposed.</summary>
    public static BitVector Collectible(long length) => new(length, NativeBuffer<ulong>.Collectible(WordsFor(length)));

    /// <summary>Sets a bit atomically, so that threads may set bits of the same word.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(long position)
    {
        AssertInside(position);
        Interlocked.Or(ref Words[position >> 6], 1UL << (int)position);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(long position) => Cache.Prefetch(Words + (position >> 6));

    /// <summary>The first set bit at or after a position. There must be one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long NextOne(long position)
    {
        AssertInside(position);
        long index = position >> 6;
        ulong word = Words[index] & ~Word.Below(position);
        while (word == 0)
        {
            Debug.Assert(index + 1 < Buffer.Length, "No set bit follows the position.");
            word = Words[++index];
        }

        return (index << 6) + BitOperations.TrailingZeroCount(word);
    }

    /// <summary>Starts at a position, skips some set bits, and returns the position of the next set bit. There must be one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long SelectFrom(long position, int skipped)
    {
        AssertInside(position);
        ulong* word = Words + (position >> 6);
        long rank = skipped + BitOperations.PopCount(word[0] & Word.Below(position));

        // Up to three words are skipped without a branch. That is enough for 64 ones mixed with 64 zeros.
        long first = BitOperations.PopCount(word[0]);
        long second = BitOperations.PopCount(word[1]);
        long third = BitOperations.PopCount(word[2]);
        long pastFirst = Branchless.MaskIfAtMost(first, rank);
        long pastSecond = Branchless.MaskIfAtMost(first + second, rank);
        long pastThird = Branchless.MaskIfAtMost(first + second + third, rank);

        // A true mask is -1, so subtracting the masks advances the pointer.
        word -= pastFirst + pastSecond + pastThird;
        rank -= (first & pastFirst) + (second & pastSecond) + (third & pastThird);
        for (int ones; (ones = BitOperations.PopCount(*word)) <= rank; word++)
        {
            Debug.Assert(word + 1 < Words + Buffer.Length, "Too few set bits follow the position.");
            rank -= ones;
        }

        long wordStart = ((byte*)word - (byte*)Words) << 3;
        return wordStart + Word.Select(*word, (int)rank);
    }

    public void Dispose() => Buffer.Dispose();

    private static long WordsFor(long length) => (length + 63) >> 6;

    [Conditional("DEBUG")]
    private void AssertInside(long position) => Debug.Assert((ulong)position < (ulong)Length && Buffer.Pointer != null);
}
