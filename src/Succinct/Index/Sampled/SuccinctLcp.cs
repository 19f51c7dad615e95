using System.Diagnostics;
using System.Runtime.CompilerServices;
using Succinct.Bits;

namespace Succinct.Index.Sampled;

/// <summary>The LCP array in text order, in 2n bits (Sadakane 2002).</summary>
/// <remarks>
/// The value falls by at most one from position p to p + 1. So 2p + lcp(p) rises strictly with p, and setting those bits
/// makes the p-th set bit give the value at p. Every 64th value is also stored plainly as a checkpoint, from which select
/// starts. That adds half a bit per symbol, and a value then costs one or two cache misses. A zero follows the last checkpoint.
/// </remarks>
internal sealed unsafe class SuccinctLcp(BitVector bits, NativeBuffer<int> checkpoints) : IDisposable
{
    public const int CheckpointShift = 6;
    public const long CheckpointMask = (1 << CheckpointShift) - 1;

    // An unsettled value is listed as one word: its checkpoint's bit position in the high bits, and its index in the burst in the low.
    private const int IndexBits = 16;

    // Select usually ends within this many bytes of its checkpoint.
    private const int UsualReach = 48;

    private readonly int* _checkpoints = checkpoints.Pointer;

    public BitVector Bits => bits;

    public NativeBuffer<int> Checkpoints => checkpoints;

    public long Bytes => bits.Bytes + checkpoints.Bytes;

    public static long CheckpointCountFor(long symbols) => (symbols >> CheckpointShift) + 2;

    /// <summary>
    /// For each text position, reads how many letters its suffix shares with the suffix in the row before. A value above
    /// <paramref name="enough"/> may be reported as smaller, but never as less than that. A value up to <paramref name="tooFew"/>
    /// may be reported as smaller too. The positions must be in the text.
    /// </summary>
    [MethodImpl(Kernel.Loop)]
    [SkipLocalsInit]
    public void Read(long* positions, int count, int enough, int tooFew, int* values)
    {
        const int Chunk = Cache.Burst;
        long* unsettled = stackalloc long[Chunk];
        for (int done = 0; done < count; done += Chunk)
        {
            long* end = ReadCheckpoints(positions + done, Math.Min(Chunk, count - done), enough, tooFew, values + done, unsettled);
            ReadBits(positions + done, values + done, unsettled, end);
        }
    }

    public void Dispose()
    {
        bits.Dispose();
        checkpoints.Dispose();
    }

    /// <summary>
    /// Estimates each value as its checkpoint less the distance from it, which is a lower bound. The estimate is exact if the
    /// next checkpoint is 64 less, as it mostly is in a cohort. The next checkpoint plus the distance to it is an upper bound.
    /// Lists the values that remain unsettled, and returns the list's end.
    /// </summary>
    [MethodImpl(Kernel.Loop)]
    private long* ReadCheckpoints(long* positions, long count, long enough, long tooFew, int* values, long* unsettled)
    {
        int* plain = _checkpoints;
        for (long i = 0; i < count; i++)
        {
            Cache.Prefetch(plain + (positions[i] >> CheckpointShift), 2 * sizeof(int));
        }

        for (long i = 0; i < count; i++)
        {
            long position = positions[i], past = position & CheckpointMask;
            Debug.Assert(position >= 0 && 2 * position < bits.Length);
            int* checkpoint = plain + (position >> CheckpointShift);
            long estimate = checkpoint[0] - past;
            values[i] = (int)estimate;

            // The entry is always written, and is kept only if all three differences are negative.
            long checkpointBit = (2 * (position - past)) + checkpoint[0];
            *unsettled = (checkpointBit << IndexBits) | i;
            long negativeIfInexact = checkpoint[0] - (CheckpointMask + 1) - checkpoint[1];
            long negativeIfNotEnough = estimate - enough;
            long negativeIfMayMatter = tooFew - (checkpoint[1] + CheckpointMask + 1 - past);
            unsettled += Branchless.OneIfNegative(negativeIfInexact & negativeIfNotEnough & negativeIfMayMatter);
        }

        return unsettled;
    }

    /// <summary>Finds the exact unsettled values by select.</summary>
    [MethodImpl(Kernel.Loop)]
    private void ReadBits(long* positions, int* values, long* unsettled, long* end)
    {
        BitVector unary = bits;
        for (long* first = unsettled; first < end; first++)
        {
            Cache.Prefetch(unary.Words + (*first >> IndexBits >> 6), UsualReach);
        }

        for (; unsettled < end; unsettled++)
        {
            long position = positions[(ushort)*unsettled];
            long bit = unary.SelectFrom(*unsettled >> IndexBits, (int)(position & CheckpointMask));
            values[(ushort)*unsettled] = (int)(bit - (2 * position));
        }
    }
}
