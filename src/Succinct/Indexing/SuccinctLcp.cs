using System.Runtime.CompilerServices;
using Succinct.Bits;

namespace Succinct.Indexing;

/// <summary>The LCP array in text order, in 2n bits (Sadakane 2002).</summary>
/// <remarks>
/// The value at position p falls by at most one at p + 1, so bit 2p + lcp(p) is a different one for each p, and is the
/// p-th set bit. Select starts from every 64th value, kept plain: half a bit more per symbol, and two cache misses per
/// value, both of which <see cref="Read"/> prefetches.
/// </remarks>
internal sealed unsafe class SuccinctLcp(BitVector bits, NativeBuffer<int> samples) : IDisposable
{
    public const int SampleShift = 6;

    private readonly int* _samples = samples.Pointer;

    public long Bytes => bits.Bytes + samples.Bytes;

    /// <summary>The letters that the suffix at a position shares with the one in the row before it.</summary>
    public int this[long position]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => (int)(bits.SelectFrom(SampleBit(position), (int)position & ((1 << SampleShift) - 1)) - (2 * position));
    }

    /// <summary>Reads many values. The <see cref="RowBlock.Lookahead"/> positions after the last must be valid too.</summary>
    public void Read(long* positions, int count, int* values)
    {
        for (long i = 0; i < count; i++)
        {
            Cache.Prefetch(_samples + (positions[i + 48] >> SampleShift));
            long bit = SampleBit(positions[i + 24]);
            bits.Prefetch(bit);
            bits.Prefetch(bit + 128);
            values[i] = this[positions[i]];
        }
    }

    public void Dispose()
    {
        bits.Dispose();
        samples.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long SampleBit(long position) => (position >> SampleShift << (SampleShift + 1)) + _samples[position >> SampleShift];
}
