using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace Succinct.Bits;

/// <summary>Rank and select on a finished <see cref="BitVector"/> (Jacobson 1989).</summary>
/// <remarks>
/// It keeps one 64-bit count for each block of 2,048 bits, which adds 3%. Rank reads a count and up to four consecutive cache
/// lines, and select first does a binary search of the counts. Structures that are queried once per row do not use it:
/// they store counts beside their bits.
/// </remarks>
internal sealed unsafe class RankSelect : IDisposable
{
    private const int BlockShift = 11;
    private const int BlockWords = 1 << (BlockShift - 6);

    private readonly BitVector _bits;
    private readonly NativeBuffer<long> _onesBefore;

    public RankSelect(BitVector bits)
        : this(bits, new NativeBuffer<long>(BlocksOf(bits)))
    {
    }

    /// <summary>Takes the counts that were saved with the bits.</summary>
    public RankSelect(BitVector bits, NativeBuffer<long> counts, long ones)
    {
        _bits = bits;
        _onesBefore = counts.OfLength(BlocksOf(bits));
        Ones = ones;
    }

    private RankSelect(BitVector bits, NativeBuffer<long> emptyCounts)
    {
        _bits = bits;
        _onesBefore = emptyCounts;
        for (long block = 0; block < _onesBefore.Length; block++)
        {
            _onesBefore[block] = Ones;
            Ones += CountOnes(block * BlockWords, EndWordOf(block));
        }
    }

    public BitVector Bits => _bits;

    public long Ones { get; }

    public NativeBuffer<long> Counts => _onesBefore;

    /// <summary>A directory that is left to the garbage collector instead of being disposed.</summary>
    public static RankSelect Collectible(BitVector bits) => new(bits, NativeBuffer<long>.Collectible(BlocksOf(bits)));

    /// <summary>The set bits before a position, which may be the length.</summary>
    public long Rank(long position)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan((ulong)position, (ulong)_bits.Length, nameof(position));
        long block = position >> BlockShift, word = position >> 6;
        long inWholeWords = CountOnes(block * BlockWords, word);
        long inLastWord = BitOperations.PopCount(_bits.Words[word] & Word.Below(position));
        return _onesBefore[block] + inWholeWords + inLastWord;
    }

    /// <summary>The position of the set bit that has <paramref name="rank"/> set bits before it.</summary>
    public long Select(long rank)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((ulong)rank, (ulong)Ones, nameof(rank));
        long block = FindBlock(rank, ofOnes: true);
        return _bits.SelectFrom(block << BlockShift, (int)(rank - CountBefore(block, ofOnes: true)));
    }

    /// <summary>The position of the clear bit that has <paramref name="rank"/> clear bits before it.</summary>
    public long SelectZero(long rank)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((ulong)rank, (ulong)(_bits.Length - Ones), nameof(rank));
        long block = FindBlock(rank, ofOnes: false);
        long word = block * BlockWords;
        rank -= CountBefore(block, ofOnes: false);
        for (int zeros; (zeros = BitOperations.PopCount(~_bits.Words[word])) <= rank; word++)
        {
            rank -= zeros;
        }

        return (word << 6) + Word.Select(~_bits.Words[word], (int)rank);
    }

    public void Dispose() => _onesBefore.Dispose();

    private static long BlocksOf(BitVector bits) => (bits.Length >> BlockShift) + 1;

    private long EndWordOf(long block) => Math.Min(_bits.Buffer.Length, (block + 1) * BlockWords);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long CountBefore(long block, bool ofOnes) => ofOnes ? _onesBefore[block] : (block << BlockShift) - _onesBefore[block];

    /// <summary>Finds the block that holds the one, or the zero, of a given rank. In a saved index it also verifies that block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long FindBlock(long rank, bool ofOnes)
    {
        long low = 0;
        for (long high = _onesBefore.Length; high - low > 1;)
        {
            long middle = (low + high) >> 1;
            (low, high) = CountBefore(middle, ofOnes) <= rank ? (middle, high) : (low, middle);
        }

        _bits.Buffer.Verify(low * BlockWords, EndWordOf(low) - (low * BlockWords));
        return low;
    }

    [MethodImpl(Kernel.Loop)]
    private long CountOnes(long firstWord, long endWord)
    {
        Debug.Assert(firstWord >= 0 && endWord <= _bits.Buffer.Length);
        long ones = 0;
        for (ulong* word = _bits.Words + firstWord, end = _bits.Words + endWord; word < end; word++)
        {
            ones += BitOperations.PopCount(*word);
        }

        return ones;
    }
}
