using System.Diagnostics;
using System.Runtime.CompilerServices;
using Succinct.Basics;
using Succinct.Bits;
using Succinct.Text;

namespace Succinct.Index.Sampled.Construction;

/// <summary>Builds the 2n-bit LCP with n more bits of working space.</summary>
/// <remarks>
/// The irreducible values set their bits directly. Every other value is one less than its predecessor's, so its bit is
/// the next one: each irreducible bit starts a run of ones as long as the distance to the next irreducible position.
/// </remarks>
internal static unsafe class LcpBuilder
{
    private const int PositionsPerChunk = 1 << 18;

    public static SuccinctLcp Build<TBwt>(TBwt bwt, SuffixSamples samples, PackedText text, Job job)
        where TBwt : struct, IBwt
    {
        job.Report(Phase.BuildingLcp, 0);
        var memory = new AllocationGroup();
        BitVector bits = memory.Add(() => new BitVector(2 * text.Length));
        NativeBuffer<int> checkpoints = memory.Allocate<int>(SuccinctLcp.CheckpointCountFor(text.Length));
        try
        {
            Start[] starts = SetBits(bwt, samples, text, bits, job);

            // The checkpoints are written last, so that their pages become resident only after the working space is freed.
            job.ForEach(starts.Length - 1, chunk => WriteCheckpoints(bits, checkpoints.Pointer, starts[chunk], starts[chunk + 1].Position));
            return new SuccinctLcp(bits, checkpoints);
        }
        catch
        {
            memory.Dispose();
            throw;
        }
    }

    private static Start[] SetBits<TBwt>(TBwt bwt, SuffixSamples samples, PackedText text, BitVector bits, Job job)
        where TBwt : struct, IBwt
    {
        const int BlockRows = IrreducibleLcps<TBwt>.BlockRows;
        using var irreducible = new BitVector(text.Length + 1);
        using var tools = new PerWorker<IrreducibleLcps<TBwt>>(job, () => new(bwt, samples, text, irreducible, bits));
        int blocks = (int)((text.Length + BlockRows - 1) / BlockRows);
        job.ForEach(blocks, (block, worker) =>
        {
            tools[worker].AddBlock((long)block * BlockRows);
            job.Report(Phase.BuildingLcp, (double)block / blocks);
        });
        return FillRuns(irreducible, bits, job);
    }

    /// <returns>Where each chunk of the text starts, and the text's end.</returns>
    private static Start[] FillRuns(BitVector irreducible, BitVector bits, Job job)
    {
        long symbols = irreducible.Length - 1;
        irreducible.Set(symbols);

        // The k-th set bit belongs to the k-th irreducible position. Filling breaks that, so the chunks' starts are found first.
        int chunks = (int)((symbols + PositionsPerChunk - 1) / PositionsPerChunk);
        var starts = new Start[chunks + 1];
        using (RankSelect byPosition = new(irreducible), byBit = new(bits))
        {
            for (int chunk = 0; chunk <= chunks; chunk++)
            {
                long rank = byPosition.Rank(Math.Min(symbols, (long)chunk * PositionsPerChunk));
                starts[chunk] = new Start(byPosition.Select(rank), rank < byBit.Ones ? byBit.Select(rank) : 0);
            }
        }

        job.ForEach(chunks, chunk => FillChunk(irreducible, bits, starts[chunk], starts[chunk + 1].Position));
        return starts;
    }

    /// <summary>Extends each irreducible bit of a chunk to its run. Neighbouring chunks may share a word, so words are written atomically.</summary>
    [MethodImpl(Kernel.Loop)]
    private static void FillChunk(BitVector irreducible, BitVector bits, Start start, long end)
    {
        (long position, long bit) = start;
        long word = bit >> 6;
        ulong ones = 0;
        while (position < end)
        {
            bit = bits.NextOne(bit);
            long next = irreducible.NextOne(position + 1);
            for (long runEnd = bit + next - position; bit < runEnd;)
            {
                if (bit >> 6 != word)
                {
                    Interlocked.Or(ref bits.Words[word], ones);
                    (word, ones) = (bit >> 6, 0);
                }

                Debug.Assert(runEnd <= bits.Length);
                long count = Math.Min(runEnd - bit, 64 - (bit & 63));
                ones |= Word.Lowest((int)count) << (int)bit;
                bit += count;
            }

            position = next;
        }

        Interlocked.Or(ref bits.Words[word], ones);
    }

    [MethodImpl(Kernel.Loop)]
    private static void WriteCheckpoints(BitVector bits, int* checkpoints, Start start, long end)
    {
        (long position, long bit) = start;
        long toFirstCheckpoint = -position & SuccinctLcp.CheckpointMask;
        for (long skipped = toFirstCheckpoint; (position += skipped) < end; skipped = SuccinctLcp.CheckpointMask + 1)
        {
            bit = bits.SelectFrom(bit, (int)skipped);
            checkpoints[position >> SuccinctLcp.CheckpointShift] = (int)(bit - (2 * position));
        }
    }

    /// <summary>An irreducible position and its bit.</summary>
    private readonly record struct Start(long Position, long Bit);
}
