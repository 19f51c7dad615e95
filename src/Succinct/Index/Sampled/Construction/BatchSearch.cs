using System.Diagnostics;
using System.Runtime.CompilerServices;
using Succinct.Basics;
using Succinct.Bits;

namespace Succinct.Index.Sampled.Construction;

/// <summary>Finds by backward search where each suffix of a batch belongs among those to its right, and writes the batch's keys.</summary>
/// <remarks>
/// The batch is cut into lanes that step in turn, so that their cache misses overlap. A lane that starts inside a segment
/// does not know its first rank. It starts from the range of all rows, and steps both bounds until they meet. In a repeat
/// they may never meet. But while the range keeps its width, the true rank keeps its offset from the lower bound, so a quick
/// pass from the right can add that offset afterwards.
/// </remarks>
internal sealed unsafe class BatchSearch<TBwt>(TBwt bwt, Batch batch)
    where TBwt : struct, IBwt
{
    private const int ShortestLane = 16;

    /// <summary>A burst of lanes takes its step and prefetches for the next, which then has the other bursts' time to arrive.</summary>
    private const int LanesPerBurst = 16;
    private const int LanesPerGroup = 3 * LanesPerBurst;
    private const int KeysPerLine = Pages.CacheLine / sizeof(long);

    private readonly TBwt _bwt = bwt;

    // The cut's row holds the batch's last symbol, for a suffix that is not merged yet and so must not be counted.
    private readonly long[] _unmergedRows = [.. Enumerable.Range(0, bwt.LetterCount + 1)
        .Select(symbol => symbol == batch.SymbolAt(batch.Length - 1) ? batch.CutRow : long.MaxValue)];

    public void Run(Job job)
    {
        int length = batch.Length;

        // An odd length keeps the lanes from competing for the same cache sets.
        int laneLength = Math.Max(ShortestLane, (length / (job.Threads * LanesPerGroup)) + 1) | 1;
        int lanes = (length + laneLength - 1) / laneLength, groups = (lanes + LanesPerGroup - 1) / LanesPerGroup;
        int[] unsettled = new int[lanes];
        job.ForEach(groups, group =>
        {
            int firstLane = group * LanesPerGroup;
            int end = length - (firstLane * laneLength);
            int start = (int)Math.Max(0, end - ((long)LanesPerGroup * laneLength));
            batch.Unpack(start, end);
            SearchLanes(start, end, laneLength, unsettled.AsSpan(firstLane, Math.Min(LanesPerGroup, lanes - firstLane)));
        });

        // A lane is settled from the last rank of the lane before it, which is known at once where that lane's bounds met.
        // So each such lane starts a chain, and the chains are independent.
        bool BoundsMet(int lane) => unsettled[lane] < laneLength;
        job.ForEach(lanes - 1, known =>
        {
            bool continuesChain = BoundsMet(known);
            for (int lane = known + 1; continuesChain && lane < lanes; lane++)
            {
                Settle(length - (lane * laneLength), unsettled[lane]);
                continuesChain = !BoundsMet(lane);
            }
        });
    }

    /// <summary>One step of backward search with a letter.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Step(ref TBwt bwt, int symbol, long row, long unmergedRow) => bwt.Step(symbol, row) - Branchless.OneIfLess(unmergedRow, row);

    private void SearchLanes(int start, int end, int laneLength, Span<int> unsettled)
    {
        Lane* lanes = stackalloc Lane[LanesPerGroup];
        for (int lane = 0; lane < unsettled.Length; lane++)
        {
            long* key = batch.Keys + end - 1 - (lane * laneLength);
            lanes[lane] = lane == 0 && end == batch.Length ? new Lane { Key = key, Low = batch.CutRow } : new Lane { Key = key, Width = batch.OldRows };
        }

        // Only the leftmost lane can be short.
        int shortest = end - start - ((unsettled.Length - 1) * laneLength);
        StepLanes(lanes, lanes + unsettled.Length, shortest);
        StepLanes(lanes, lanes + unsettled.Length - 1, laneLength - shortest);
        for (int lane = 0; lane < unsettled.Length; lane++)
        {
            unsettled[lane] = (int)lanes[lane].Unsettled;
        }
    }

    [MethodImpl(Kernel.Loop)]
    private void StepLanes(Lane* lanes, Lane* end, int steps)
    {
        ref TBwt bwt = ref Unsafe.AsRef(in _bwt);
        for (int step = 0; step < steps; step++)
        {
            for (Lane* burst = lanes; burst < end; burst += LanesPerBurst)
            {
                Lane* burstEnd = burst + Math.Min(LanesPerBurst, end - burst);
                StepBurst(burst, burstEnd);
                for (Lane* lane = burst; lane < burstEnd && step + 1 < steps; lane++)
                {
                    bwt.Prefetch(SuffixKey.SymbolOf(*lane->Key), lane->Low);
                }
            }

            // The lanes are more streams than the processor follows by itself. The buffer's margin holds a line before the first key.
            for (Lane* lane = step % KeysPerLine == 0 ? lanes : end; lane < end; lane++)
            {
                Cache.Prefetch(lane->Key - KeysPerLine);
            }
        }
    }

    [MethodImpl(Kernel.Loop)]
    private void StepBurst(Lane* lane, Lane* end)
    {
        ref TBwt bwt = ref Unsafe.AsRef(in _bwt);
        for (long[] unmergedRows = _unmergedRows; lane < end; lane++)
        {
            Debug.Assert(lane->Key >= batch.Keys && lane->Low >= 0 && lane->Low + lane->Width <= batch.OldRows);
            long* key = lane->Key--;
            if (*key < 0)
            {
                (lane->Low, lane->Width) = (0, 0);
                continue;
            }

            int symbol = (int)*key;
            long low = Step(ref bwt, symbol, lane->Low, unmergedRows[symbol]);
            *key = SuffixKey.OfLetter(low, symbol);
            if (lane->Width != 0)
            {
                Narrow(lane, key);
            }

            lane->Low = low;
        }
    }

    /// <summary>Steps the upper bound of a lane, once the lower bound's step is in the key.</summary>
    [MethodImpl(Kernel.Loop)]
    private void Narrow(Lane* lane, long* key)
    {
        int symbol = SuffixKey.SymbolOf(*key);
        long width = Step(ref Unsafe.AsRef(in _bwt), symbol, lane->Low + lane->Width, _unmergedRows[symbol]) - SuffixKey.RankOf(*key);
        *key |= Branchless.MaskIfLess(width, lane->Width) & Branchless.MaskIfPositive(width) & SuffixKey.Narrowed;
        lane->Unsettled += Branchless.OneIfPositive(width);
        lane->Width = width;
    }

    /// <summary>Raises the lower bounds of the positions just before <paramref name="end"/> to their true ranks.</summary>
    [MethodImpl(Kernel.Loop)]
    private void Settle(long end, int count)
    {
        long* keys = batch.Keys;

        // The lane started with a lower bound of zero, so its first offset is the whole rank of the suffix after it.
        long excess = SuffixKey.RankOf(keys[end]);
        for (long position = end - 1; position >= end - count; position--)
        {
            long key = keys[position];
            if ((key & SuffixKey.Narrowed) != 0)
            {
                int symbol = SuffixKey.SymbolOf(key);
                excess = Step(ref Unsafe.AsRef(in _bwt), symbol, SuffixKey.RankOf(keys[position + 1]), _unmergedRows[symbol]) - SuffixKey.RankOf(key);
            }

            keys[position] = (key & ~SuffixKey.Narrowed) + (excess << SuffixKey.RankShift);
        }
    }

    private struct Lane
    {
        /// <summary>The key of the next position.</summary>
        public long* Key;

        /// <summary>The lower bound of the current suffix's rank.</summary>
        public long Low;

        /// <summary>The upper bound less the lower. It is zero once the rank is known.</summary>
        public long Width;

        /// <summary>The positions so far for which only bounds were found.</summary>
        public long Unsettled;
    }
}
