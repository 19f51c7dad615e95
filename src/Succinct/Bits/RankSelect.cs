using System.Numerics;
using System.Runtime.CompilerServices;

namespace Succinct.Bits;

/// <summary>Rank and select on a finished <see cref="BitVector"/> (Jacobson 1989).</summary>
/// <remarks>
/// One 64-bit count per 2,048 bits: 3% on top of the bits. Rank reads a count and up to four lines in a row; select
/// searches the counts first. Structures that are queried once per row keep counts of their own, beside their bits.
/// </remarks>
internal sealed unsafe class RankSelect : IDisposable
{
    private const int BlockShift = 11;
    private const int BlockWords = 1 << (BlockShift - 6);

    private readonly BitVector _bits;
    private readonly NativeBuffer<long> _onesBefore;

    public RankSelect(BitVector bits)
    {
        _bits = bits;
        _onesBefore = new NativeBuffer<long>((bits.Length >> BlockShift) + 1);
        long words = (bits.Length + 63) >> 6;
        for (long block = 0; block < _onesBefore.Length; block++)
        {
            _onesBefore[block] = Ones;
            Ones += CountOnes(block * BlockWords, Math.Min(words, (block + 1) * BlockWords));
        }
    }

    /// <summary>Takes the counts that were saved with the bits.</summary>
    public RankSelect(BitVector bits, NativeBuffer<long> counts, long ones)
    {
        _bits = bits;
        _onesBefore = counts.OfLength((bits.Length >> BlockShift) + 1);
        Ones = ones;
    }

    public long Ones { get; }

    public NativeBuffer<long> Counts => _onesBefore;

    /// <summary>The set bits before a position, which may be the length.</summary>
    public long Rank(long position)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan((ulong)position, (ulong)_bits.Length, nameof(position));
        long block = position >> BlockShift;
        return _onesBefore[block] + CountOnes(block * BlockWords, position >> 6)
            + BitOperations.PopCount(_bits.Words[position >> 6] & Word.Below(position));
    }

    /// <summary>The position of the set bit that has <paramref name="rank"/> set bits before it.</summary>
    public long Select(long rank)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((ulong)rank, (ulong)Ones, nameof(rank));
        long low = 0;
        for (long high = _onesBefore.Length; high - low > 1;)
        {
            long middle = (low + high) >> 1;
            (low, high) = _onesBefore[middle] <= rank ? (middle, high) : (low, middle);
        }

        _bits.Buffer.Verify(low * BlockWords, Math.Min(BlockWords, _bits.Buffer.Length - (low * BlockWords)));
        return _bits.SelectFrom(low << BlockShift, (int)(rank - _onesBefore[low]));
    }

    public void Dispose() => _onesBefore.Dispose();

    [MethodImpl(Kernel.Loop)]
    private long CountOnes(long firstWord, long endWord)
    {
        long ones = 0;
        for (ulong* word = _bits.Words + firstWord, end = _bits.Words + endWord; word < end; word++)
        {
            ones += BitOperations.PopCount(*word);
        }

        return ones;
    }
}
