using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using Succinct.Basics;
using Succinct.Bits;

namespace Succinct.Index.Sampled.Construction;

/// <summary>Finds by backward search where each suffix of a batch belongs among those to its right.</summary>
/// <remarks>
/// The batch is cut into lanes that step in turn, so that their cache misses overlap. A lane that starts inside a segment
/// does not know its first rank. It starts from the range of all rows, and steps both bounds until they meet. In a repeat
/// they may never meet. But while the range keeps its width, the true rank keeps its offset from the lower bound, so a quick
/// pass from the right can add that offset afterwards.
/// </remarks>
internal sealed unsafe class BatchSearch<TBwt, TSymbol>
    where TBwt : struct, IBwt
    where TSymbol : unmanaged, IBinaryInteger<TSymbol>
{
    private const int ShortestLane = 16;

    private readonly TBwt _bwt;
    private readonly SortedBatch<TSymbol> _batch;
    private readonly long* _placements;
    private readonly long _rows;
    private readonly long _cutRow;
    private readonly int _lanesPerWorker;
    private readonly Letter[] _letters;

    /// <param name="bwt">The transform of the text after the batch.</param>
    /// <param name="rows">Its length.</param>
    /// <param name="cutRow">The row of the suffix right after the batch.</param>
    /// <param name="batch">The batch.</param>
    /// <param name="placements">Gets a <see cref="Placement"/> for each position of the batch.</param>
    public BatchSearch(TBwt bwt, long rows, long cutRow, SortedBatch<TSymbol> batch, long* placements)
    {
        _bwt = bwt;
        _rows = rows;
        _cutRow = cutRow;

        // A transform that fits the cache needs few lanes to hide its latency. Fewer lanes are longer, so less of each is left unsettled.
        _lanesPerWorker = rows < 1 << 25 ? 16 : 64;
        _batch = batch;
        _placements = placements;
        _letters = new Letter[batch.AlphabetSize];
        int lastSymbol = batch.Original(int.CreateTruncating(batch.Symbols[batch.Length - 1]));
        for (int raised = 0; raised < _letters.Length; raised++)
        {
            int symbol = batch.Original(raised);
            int flags = bwt.PlaneBits(symbol) | (symbol == 0 ? (int)Placement.StartsSegment : 0);
            _letters[raised] = new Letter(symbol, flags, symbol == lastSymbol ? cutRow : long.MaxValue);
        }
    }

    /// <param name="job">The threads.</param>
    /// <param name="finish">Called for each stretch of positions, by the worker that has just written it.</param>
    public void Run(Job job, Action<int, int> finish)
    {
        int length = _batch.Length;

        // An odd length keeps the lanes from competing for the same cache sets.
        int laneLength = Math.Max(ShortestLane, (length / (job.Threads * _lanesPerWorker)) + 1) | 1;
        int lanes = (length + laneLength - 1) / laneLength;
        int[] unsettled = new int[lanes];
        job.ForEach((lanes + _lanesPerWorker - 1) / _lanesPerWorker, group =>
        {
            int firstLane = group * _lanesPerWorker;
            int end = length - (firstLane * laneLength);
            int start = (int)Math.Max(0, end - ((long)_lanesPerWorker * laneLength));
            SearchLanes(start, end, laneLength, unsettled.AsSpan(firstLane, Math.Min(_lanesPerWorker, lanes - firstLane)));
            finish(start, end);
        });
        for (int lane = 1; lane < lanes; lane++)
        {
            Settle(length - (lane * laneLength), unsettled[lane]);
        }
    }

    private void SearchLanes(int start, int end, int laneLength, Span<int> unsettled)
    {
        Lane* lanes = stackalloc Lane[_lanesPerWorker];
        for (int lane = 0; lane < unsettled.Length; lane++)
        {
            lanes[lane] = lane == 0 && end == _batch.Length ? new Lane { Low = _cutRow } : new Lane { Width = _rows };
        }

        // Only the leftmost lane can be short.
        int shortest = end - start - ((unsettled.Length - 1) * laneLength);
        StepLanes(lanes, unsettled.Length, end - 1, shortest, laneLength);
        StepLanes(lanes, unsettled.Length - 1, end - 1 - shortest, laneLength - shortest, laneLength);
        for (int lane = 0; lane < unsettled.Length; lane++)
        {
            unsettled[lane] = (int)lanes[lane].Unsettled;
        }
    }

    [MethodImpl(Kernel.Loop)]
    private void StepLanes(Lane* lanes, int count, long first, int steps, long laneLength)
    {
        ref TBwt bwt = ref Unsafe.AsRef(in _bwt);
        TSymbol* symbols = _batch.Symbols;
        long* placements = _placements;
        fixed (Letter* letters = _letters)
        {
            for (long last = first - steps; first > last; first--)
            {
                for (Lane* lane = lanes, end = lanes + count; lane < end; lane++)
                {
                    bwt.Prefetch(lane->Low);
                }

                long position = first;
                for (Lane* lane = lanes, end = lanes + count; lane < end; lane++, position -= laneLength)
                {
                    Letter* letter = letters + long.CreateTruncating(symbols[position]);
                    long flags = letters[long.CreateTruncating(symbols[position - 1])].Flags;
                    Debug.Assert(lane->Low >= 0 && lane->Low + lane->Width <= _rows);
                    long low = Step(ref bwt, letter, lane->Low);
                    if (lane->Width != 0)
                    {
                        long width = Step(ref bwt, letter, lane->Low + lane->Width) - low;
                        flags |= Branchless.MaskIfLess(width, lane->Width) & Placement.Narrowed;
                        lane->Unsettled += Branchless.OneIfPositive(width);
                        lane->Width = width;
                    }

                    lane->Low = low;
                    placements[position] = (low << Placement.RankShift) | flags;
                }
            }
        }
    }

    /// <summary>Raises the lower bounds of the positions just before <paramref name="end"/> to their true ranks.</summary>
    [MethodImpl(Kernel.Loop)]
    private void Settle(long end, int count)
    {
        long* placements = _placements;

        // The lane started with a lower bound of zero, so its first offset is the whole rank of the suffix after it.
        long excess = placements[end] >> Placement.RankShift << Placement.RankShift;
        fixed (Letter* letters = _letters)
        {
            for (long position = end - 1; position >= end - count; position--)
            {
                long placement = placements[position];
                if ((placement & Placement.Narrowed) != 0)
                {
                    Letter* letter = letters + long.CreateTruncating(_batch.Symbols[position]);
                    long rank = Step(ref Unsafe.AsRef(in _bwt), letter, placements[position + 1] >> Placement.RankShift);
                    excess = (rank - (placement >> Placement.RankShift)) << Placement.RankShift;
                }

                placements[position] = placement + excess;
            }
        }
    }

    /// <summary>One step of backward search. An end mark of this batch sorts before every row that is already merged.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Step(ref TBwt bwt, Letter* letter, long row) =>
        letter->Symbol == 0 ? 0 : bwt.Step(letter->Symbol, row) - Branchless.OneIfLess(letter->UnmergedRow, row);

    /// <param name="Symbol">The symbol in the transform.</param>
    /// <param name="Flags">The placement bits of a suffix that follows it.</param>
    /// <param name="UnmergedRow">A row that holds this symbol for a suffix not yet merged, which must not be counted.</param>
    private readonly record struct Letter(int Symbol, int Flags, long UnmergedRow);

    private struct Lane
    {
        /// <summary>The lower bound of the current suffix's rank.</summary>
        public long Low;

        /// <summary>The upper bound less the lower. It is zero once the rank is known.</summary>
        public long Width;

        /// <summary>The positions so far for which only bounds were found.</summary>
        public long Unsettled;
    }
}
