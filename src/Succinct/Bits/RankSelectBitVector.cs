using CommunityToolkit.HighPerformance.Helpers;

namespace Succinct.Bits;

/// <summary>Bits that do not change, with rank and select, in 3% more space than the bits. Any number of threads may read it.</summary>
/// <remarks>
/// The garbage collector owns its memory. So queries need no synchronisation, and one that races with <see cref="Dispose"/>
/// either gives the right answer or throws <see cref="ObjectDisposedException"/>.
/// </remarks>
public sealed class RankSelectBitVector : IDisposable
{
    // Null once disposed. A query reads it once, and keeps it alive until it has finished with the pointers inside.
    private volatile RankSelect? _directory;

    /// <summary>Makes the bits from the positions of the ones.</summary>
    /// <param name="length">The number of bits.</param>
    /// <param name="ones">The positions of those that are set, in any order.</param>
    public RankSelectBitVector(long length, IEnumerable<long> ones)
        : this(WithOnesAt(length, ones))
    {
    }

    private RankSelectBitVector(BitVector bits)
    {
        var directory = RankSelect.Collectible(bits);
        (Length, Ones, _directory) = (bits.Length, directory.Ones, directory);
    }

    /// <summary>The number of bits.</summary>
    public long Length { get; }

    /// <summary>The number of set bits.</summary>
    public long Ones { get; }

    /// <summary>The number of clear bits.</summary>
    public long Zeros => Length - Ones;

    private RankSelect Directory => _directory ?? throw new ObjectDisposedException(typeof(RankSelectBitVector).FullName);

    /// <summary>Whether a bit is set.</summary>
    /// <param name="position">Below <see cref="Length"/>.</param>
    public bool this[long position]
    {
        get
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((ulong)position, (ulong)Length, nameof(position));
            BitVector bits = Directory.Bits;
            bool isSet = bits[position];
            GC.KeepAlive(bits);
            return isSet;
        }
    }

    /// <summary>Makes the bits from a copy of 64-bit words. Bit i is bit i % 64 of word i / 64, counted from the lowest.</summary>
    /// <param name="length">The number of bits.</param>
    /// <param name="words">At least that many bits. Any further bits are ignored.</param>
    /// <exception cref="ArgumentOutOfRangeException">The length is negative, or more than the words hold.</exception>
    public static RankSelectBitVector FromWords(long length, ReadOnlySpan<ulong> words)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(length);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(length, 64L * words.Length);
        var bits = BitVector.Collectible(length);
        Span<ulong> copy = bits.Buffer.Slice(0, (int)bits.Buffer.Length);
        words[..copy.Length].CopyTo(copy);
        if (length % 64 != 0)
        {
            copy[^1] &= Word.Below(length);
        }

        return new RankSelectBitVector(bits);
    }

    /// <summary>The set bits before a position, in constant time.</summary>
    /// <param name="position">Up to <see cref="Length"/>.</param>
    public long Rank(long position)
    {
        RankSelect directory = Directory;
        long rank = directory.Rank(position);
        GC.KeepAlive(directory);
        return rank;
    }

    /// <summary>The position of the set bit with a given number of set bits before it, in logarithmic time.</summary>
    /// <param name="rank">Below <see cref="Ones"/>.</param>
    public long Select(long rank)
    {
        RankSelect directory = Directory;
        long position = directory.Select(rank);
        GC.KeepAlive(directory);
        return position;
    }

    /// <summary>The position of the clear bit with a given number of clear bits before it, in logarithmic time.</summary>
    /// <param name="rank">Below <see cref="Zeros"/>.</param>
    public long SelectZero(long rank)
    {
        RankSelect directory = Directory;
        long position = directory.SelectZero(rank);
        GC.KeepAlive(directory);
        return position;
    }

    /// <summary>Releases the bits to the garbage collector. Later queries throw <see cref="ObjectDisposedException"/>.</summary>
    public void Dispose() => _directory = null;

    private static BitVector WithOnesAt(long length, IEnumerable<long> ones)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(length);
        ArgumentNullException.ThrowIfNull(ones);
        var bits = BitVector.Collectible(length);
        foreach (long position in ones)
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((ulong)position, (ulong)length, nameof(ones));
            BitHelper.SetFlag(ref bits.Buffer[position >> 6], (int)(position & 63), flag: true);
        }

        return bits;
    }
}
