using System.Runtime.CompilerServices;
using Succinct.Bits;
using Succinct.Sequences;

namespace Succinct.Indexing.Construction;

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
        var bits = new BitVector(2 * text.Length);
        var lcpSamples = new NativeBuffer<int>((text.Length >> SuccinctLcp.SampleShift) + 2);
        var lcp = new SuccinctLcp(bits, lcpSamples);
        try
        {
            using var irreducible = new BitVector(text.Length + 1);
            using (var tools = new PerWorker<IrreducibleLcps<TBwt>>(job, () => new(bwt, samples, text, irreducible, bits)))
            {
                const int BlockRows = IrreducibleLcps<TBwt>.BlockRows;
                int blocks = (int)((text.Length + BlockRows - 1) / BlockRows);
                job.ForEach(blocks, (block, worker) =>
                {
                    tools[worker].AddBlock((long)block * BlockRows);
                    job.Report(Phase.BuildingLcp, (double)block / blocks);
                });
            }

            FillRuns(irreducible, bits, lcpSamples, job);
            return lcp;
        }
        catch
        {
            lcp.Dispose();
            throw;
        }
    }

    private static void FillRuns(BitVector irreducible, BitVector bits, NativeBuffer<int> lcpSamples, Job job)
    {
        long symbols = irreducible.Length - 1;
        irreducible.Set(symbols);

        // The k-th irreducible position owns the k-th bit, but only until the filling starts.
        int chunks = (int)((symbols + PositionsPerChunk - 1) / PositionsPerChunk);
        var starts = new (long Position, long Bit)[chunks + 1];
        using (RankSelect byPosition = new(irreducible), byBit = new(bits))
        {
            for (int chunk = 0; chunk <= chunks; chunk++)
            {
                long rank = byPosition.Rank(Math.Min(symbols, (long)chunk * PositionsPerChunk));
                starts[chunk] = (byPosition.Select(rank), rank < byBit.Ones ? byBit.Select(rank) : 0);
            }
        }

        job.ForEach(chunks, chunk => FillChunk(irreducible, bits, lcpSamples.Pointer, starts[chunk].Position, starts[chunk + 1].Position, starts[chunk].Bit));
    }

    [MethodImpl(Kernel.Loop)]
    private static void FillChunk(BitVector irreducible, BitVector bits, int* lcpSamples, long position, long end, long bit)
    {
        const long SampleMask = SuccinctLcp.SampleMask;
        long word = bit >> 6;
        ulong ones = 0;
        while (position < end)
        {
            bit = bits.NextOne(bit);
            long next = irreducible.NextOne(position + 1);
            for (long sampled = (position + SampleMask) & ~SampleMask; sampled < next; sampled += SampleMask + 1)
            {
                lcpSamples[sampled >> SuccinctLcp.SampleShift] = (int)(bit - position - sampled);
            }

            for (long runEnd = bit + next - position; bit < runEnd;)
            {
                if (bit >> 6 != word)
                {
                    Interlocked.Or(ref bits.Words[word], ones);
                    (word, ones) = (bit >> 6, 0);
                }

                long count = Math.Min(runEnd - bit, 64 - (bit & 63));
                ones |= Word.Lowest((int)count) << (int)bit;
                bit += count;
            }

            position = next;
        }

        Interlocked.Or(ref bits.Words[word], ones);
    }
}
