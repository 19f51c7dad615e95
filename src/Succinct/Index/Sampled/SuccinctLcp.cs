using System.Runtime.CompilerServices;
using Succinct.Bits;

namespace Succinct.Index.Sampled;

/// <summary>The LCP array in text order, in 2n bits (Sadakane 2002).</summary>
/// <remarks>
/// The value at position p falls by at most one at p + 1, so bit 2p + lcp(p) is a different one for each p, and is the
/// p-th set bit. Select starts from every 64th value, kept plain: half a bit more per symbol, and one or two cache misses
/// per value. A zero follows the last sample.
/// </remarks>
internal sealed unsafe class SuccinctLcp(BitVector bits, NativeBuffer<int> samples) : IDisposable
{
    public const int SampleShift = 6;
    public const long SampleMask = (1 << SampleShift) - 1;

    private const int IndexBits = 16;

    private readonly int* _samples = samples.Pointer;

    public BitVector Bits => bits;

    public NativeBuffer<int> Samples => samples;

    public long Bytes => bits.Bytes + samples.Bytes;

    public static long SampleCountFor(long symbols) => (symbols >> SampleShift) + 2;

    /// <summary>
    /// Reads, for many positions, the letters that the suffix there shares with the one in the row before it. Values of
    /// <paramref name="enough"/> or more may be understated down to that.
    /// </summary>
    [MethodImpl(Kernel.Loop)]
    [SkipLocalsInit]
    public void Read(long* positions, int count, int enough, int* values)
    {
        const int Chunk = Cache.Burst;
        long* unsettled = stackalloc long[Chunk];
        for (int done = 0; done < count; done += Chunk)
        {
            long* end = ReadSamples(positions + done, Math.Min(Chunk, count - done), enough, values + done, unsettled);
            ReadBits(positions + done, values + done, unsettled, end);
        }
    }

    public void Dispose()
    {
        bits.Dispose();
        samples.Dispose();
    }

    /// <summary>
    /// Counts each value down from its sample, which is right wherever the next sample agrees: in most of a cohort. Lists
    /// the others, each as its sample's bit above its index.
    /// </summary>
    [MethodImpl(Kernel.Loop)]
    private long* ReadSamples(long* positions, long count, long enough, int* values, long* unsettled)
    {
        int* plain = _samples;
        for (long i = 0; i < count; i++)
        {
            Cache.Prefetch(plain + (positions[i] >> SampleShift));
        }

        for (long i = 0; i < count; i++)
        {
            long position = positions[i], past = position & SampleMask;
            int* sample = plain + (position >> SampleShift);
            long least = sample[0] - past;
            values[i] = (int)least;
            *unsettled = (((2 * (position - past)) + sample[0]) << IndexBits) | i;
            unsettled += ((sample[0] - (SampleMask + 1) - sample[1]) & (least - enough)) >>> 63;
        }

        return unsettled;
    }

    [MethodImpl(Kernel.Loop)]
    private void ReadBits(long* positions, int* values, long* unsettled, long* end)
    {
        BitVector unary = bits;
        for (long* first = unsettled; first < end; first++)
        {
            unary.Prefetch(*first >> IndexBits);
            unary.Prefetch((*first >> IndexBits) + 192);
        }

        for (; unsettled < end; unsettled++)
        {
            long position = positions[(ushort)*unsettled];
            values[(ushort)*unsettled] = (int)(unary.SelectFrom(*unsettled >> IndexBits, (int)(position & SampleMask)) - (2 * position));
        }
    }
}
