using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using Succinct.Bits;

namespace Succinct.Index.Sampled;

/// <summary>Finds the suffix-array values of a block of consecutive rows. Not thread-safe.</summary>
/// <remarks>
/// <para>
/// Each row follows LF until it reaches a sample. Neighbouring rows that hold the same letter stay neighbours under LF, so
/// the block moves as runs of rows, and a run costs one rank for each letter in it. Random DNA keeps its runs for six steps,
/// and a cohort keeps them throughout. The rows of a run that has become short continue as singles, in prefetched bursts.
/// </para>
/// <para>
/// A row's slot is its index in the block, and vector compaction carries the slots along with the runs. A single is one
/// word, with the current row in the high bits and the slot in the low 16. A route is the result for one row, with the
/// complement of its sample's index in the high bits and the number of steps to that sample in the low 16.
/// </para>
/// </remarks>
internal sealed unsafe class BlockDecoder<TBwt> : IDisposable
    where TBwt : struct, IBwt
{
    private const int LowBits = 16;
    private const int ShortestRun = 8;

    private readonly TBwt _bwt;
    private readonly SuffixSamples _samples;
    private readonly AllocationGroup _memory = new();
    private readonly NativeBuffer<ushort> _runSlots;
    private readonly NativeBuffer<Run> _runs;
    private readonly NativeBuffer<long> _singles;

    // A bit for each row of the current run that has not yet been given to a run of the next step.
    private readonly NativeBuffer<ulong> _unsplit;

    private int _singleCount;
    private Run* _nextRun;
    private ushort* _nextSlot;

    public BlockDecoder(TBwt bwt, SuffixSamples samples, int capacity)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(capacity, RowBlock.MostRows);
        _bwt = bwt;
        _samples = samples;
        _runSlots = _memory.Allocate<ushort>(2 * (capacity + 64));
        _runs = _memory.Allocate<Run>(2 * ((capacity / ShortestRun) + 1));
        _unsplit = _memory.Allocate<ulong>((capacity >> 6) + 2);
        _singles = _memory.Allocate<long>(capacity + 1);
    }

    /// <summary>Writes the text position of each row. The rows must exist, and their count must not exceed the capacity.</summary>
    [MethodImpl(Kernel.Loop)]
    public void Decode(long firstRow, int count, long* positions)
    {
        FindSamples(firstRow, count, positions);
        ToPositionsInBursts(positions, count);
    }

    /// <summary>The same for rows that lie some way apart.</summary>
    public void DecodeSpaced(long firstRow, long spacing, int count, long* positions)
    {
        Debug.Assert(firstRow >= 0 && count >= 0 && count < _singles.Length);
        for (_singleCount = 0; _singleCount < count; _singleCount++)
        {
            _singles.Pointer[_singleCount] = SingleAt(firstRow + (_singleCount * spacing), (ushort)_singleCount);
        }

        for (int step = 0; _singleCount > 0; step++)
        {
            StepSingles(positions, step);
        }

        ToPositionsInBursts(positions, count);
    }

    /// <summary>Writes the route of each row, which <see cref="ToPositions"/> turns into a position.</summary>
    [MethodImpl(Kernel.Loop)]
    public void FindSamples(long firstRow, int count, long* routes)
    {
        Debug.Assert(firstRow >= 0 && count >= 0 && count < _singles.Length);

        // A route is negative, so zero means that the row has not reached a sample yet.
        new Span<long>(routes, count).Clear();
        ushort* slots = _runSlots.Pointer, otherSlots = slots + (_runSlots.Length / 2);
        Run* runs = _runs.Pointer, otherRuns = runs + (_runs.Length / 2);
        for (int i = 0; i < count; i++)
        {
            slots[i] = (ushort)i;
        }

        runs[0] = new Run(firstRow, count);
        Run* end = runs + 1;
        _singleCount = 0;
        for (int step = 0; step < _samples.Rate && (end > runs || _singleCount > 0); step++)
        {
            StepSingles(routes, step);
            _nextRun = otherRuns;
            _nextSlot = otherSlots;
            StepRuns(runs, end, slots, routes, step);
            end = _nextRun;
            Run* usedRuns = runs;
            runs = otherRuns;
            otherRuns = usedRuns;
            ushort* usedSlots = slots;
            slots = otherSlots;
            otherSlots = usedSlots;
        }
    }

    /// <summary>Turns a burst of routes into positions.</summary>
    [MethodImpl(Kernel.Loop)]
    [SkipLocalsInit]
    public static void ToPositions(SuffixSamples samples, long* routes, long count)
    {
        Debug.Assert(count <= Cache.Burst);

        // The routes to a segment's start are set aside, so that the others need no branch. Meanwhile the last multiple stands in.
        long* startRoutes = stackalloc long[Cache.Burst], startSlots = stackalloc long[Cache.Burst];
        long starts = 0, lastMultiple = samples.MarkCount - 1, rate = samples.Rate;
        PackedArray multiples = samples.Multiples;
        for (long i = 0; i < count; i++)
        {
            multiples.Prefetch(Branchless.Smaller(SampleOf(routes[i]), lastMultiple));
        }

        for (long i = 0; i < count; i++)
        {
            long route = routes[i], sample = SampleOf(route);
            (startRoutes[starts], startSlots[starts]) = (route, i);
            starts += Branchless.OneIfLess(lastMultiple, sample);
            routes[i] = (multiples[Branchless.Smaller(sample, lastMultiple)] * rate) + StepsOf(route);
        }

        for (long i = 0; i < starts; i++)
        {
            routes[startSlots[i]] = samples.SegmentOf(SampleOf(startRoutes[i]));
        }

        for (long i = 0; i < starts; i++)
        {
            routes[startSlots[i]] = samples.Segments.StartOf((int)routes[startSlots[i]]) + StepsOf(startRoutes[i]);
        }
    }

    public void Dispose() => _memory.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long RouteTo(long sample, long steps) => (~sample << LowBits) | steps;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long SampleOf(long route) => ~route >> LowBits;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ushort StepsOf(long route) => (ushort)route;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long SingleAt(long row, ushort slot) => (row << LowBits) | slot;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long RowOf(long single) => single >> LowBits;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ushort SlotOf(long single) => (ushort)single;

    /// <summary>Routes the rows of a word's set bits to consecutive samples, and returns the route to the sample after those.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Arrive(ulong rows, ushort* slots, long* routes, long route)
    {
        for (; rows != 0; rows &= rows - 1, route -= 1 << LowBits)
        {
            routes[slots[ulong.TrailingZeroCount(rows)]] = route;
        }

        return route;
    }

    private void ToPositionsInBursts(long* routes, int count)
    {
        for (long* end = routes + count; routes < end; routes += Cache.Burst)
        {
            ToPositions(_samples, routes, Math.Min(Cache.Burst, end - routes));
        }
    }

    /// <summary>Moves every single one step, and writes the routes of those that were at a sample.</summary>
    [MethodImpl(Kernel.Loop)]
    [SkipLocalsInit]
    private void StepSingles(long* routes, long step)
    {
        const int Chunk = Cache.Burst;
        long* next = stackalloc long[Chunk];
        long* arrived = stackalloc long[Chunk];
        long markCount = _samples.MarkCount;
        long* kept = _singles.Pointer;
        for (long done = 0; done < _singleCount; done += Chunk)
        {
            long count = Math.Min(Chunk, _singleCount - done), arrivals = 0;
            StepEach(_singles.Pointer + done, count, markCount, next);
            for (long i = 0; i < count; i++)
            {
                // Each single is written to both lists, and only the list that it belongs to grows. A true mask is -1.
                long single = next[i];
                long hasArrived = Branchless.MaskIfNegative(single);
                *kept = arrived[arrivals] = single;
                kept += 1 + hasArrived;
                arrivals -= hasArrived;
            }

            for (long i = 0; i < arrivals; i++)
            {
                long sample = SampleOf(arrived[i]);
                if (sample >= markCount)
                {
                    sample = markCount + Unsafe.AsRef(in _bwt).EndMarkRank(sample - markCount);
                }

                routes[SlotOf(arrived[i])] = RouteTo(sample, step);
            }
        }

        _singleCount = (int)(kept - _singles.Pointer);
    }

    [MethodImpl(Kernel.Loop)]
    private void StepEach(long* singles, long count, long markCount, long* next)
    {
        ref TBwt bwt = ref Unsafe.AsRef(in _bwt);
        for (long i = 0; i < count; i++)
        {
            bwt.Prefetch(RowOf(singles[i]));
        }

        for (long* end = singles + count; singles < end; singles++)
        {
            *next++ = SingleAt(bwt.StepToSample(RowOf(*singles), markCount), SlotOf(*singles));
        }
    }

    [MethodImpl(Kernel.Loop)]
    private void StepRuns(Run* run, Run* end, ushort* slots, long* routes, int step)
    {
        ref TBwt bwt = ref Unsafe.AsRef(in _bwt);
        bool lastStep = step == _samples.Rate - 1;
        for (Run* fetched = run; run < end; slots += run->Length, run++)
        {
            // Whenever the runs catch up with the prefetching, another burst is requested.
            for (Run* last = run == fetched ? run + (Cache.Burst / 2) : fetched; fetched < last && fetched < end; fetched++)
            {
                bwt.Prefetch(fetched->Row);
                bwt.Prefetch(fetched->Row + fetched->Length);
            }

            long row = run->Row;
            long firstWord = row >> 6;
            long words = ((row + run->Length - 1) >> 6) - firstWord + 1;
            ushort* wordSlots = slots - (row & 63);
            ulong* unsplit = _unsplit.Pointer;
            ulong inRun = ~Word.Below(row);
            long route = RouteTo(bwt.MarkRank(row), step);
            for (long word = 0; word < words; word++, inRun = ulong.MaxValue)
            {
                if (word == words - 1)
                {
                    inRun &= Word.Lowest((int)(row + run->Length));
                }

                unsplit[word] = inRun;
                ulong marked = bwt.Planes(firstWord + word)[bwt.PlaneCount - 1] & inRun;
                route = Arrive(marked, wordSlots + (word << 6), routes, route);
            }

            // Every row has met a sample by the last step.
            if (!lastStep)
            {
                Split(row, words, wordSlots, routes, step);
            }
        }
    }

    /// <summary>Makes one run of the next step from each letter that occurs in this one.</summary>
    [MethodImpl(Kernel.Loop)]
    private void Split(long row, long words, ushort* wordSlots, long* routes, int step)
    {
        ref TBwt bwt = ref Unsafe.AsRef(in _bwt);
        long firstWord = row >> 6;
        ulong* unsplit = _unsplit.Pointer;
        for (long first = 0; first < words; first++)
        {
            while (unsplit[first] != 0)
            {
                int symbol = bwt.SymbolAt(((firstWord + first) << 6) + BitOperations.TrailingZeroCount(unsplit[first]));
                if (symbol == 0)
                {
                    CollectEndMarks(row, words, wordSlots, routes, step);
                    continue;
                }

                ushort* target = _nextSlot;
                for (long word = first; word < words; word++)
                {
                    ulong matches = bwt.Matches(symbol, firstWord + word) & unsplit[word];
                    unsplit[word] ^= matches;
                    target = Compaction.Copy(wordSlots + (word << 6), matches, target);
                }

                Continue(bwt.Step(symbol, row), target, routes);
            }
        }
    }

    /// <summary>Queues the slots that were just copied for the next step: as a run from a given row, or as singles if they are few.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Continue(long row, ushort* slotsEnd, long* routes)
    {
        ushort* slot = _nextSlot;
        if (slotsEnd - slot >= ShortestRun)
        {
            Debug.Assert(_nextRun < _runs.Pointer + _runs.Length);
            *_nextRun++ = new Run(row, slotsEnd - slot);
            _nextSlot = slotsEnd;
            return;
        }

        long* single = _singles.Pointer + _singleCount;
        for (; slot < slotsEnd; slot++, row++)
        {
            // A row that already has its route is overwritten by the next one.
            Debug.Assert(single < _singles.Pointer + _singles.Length);
            *single = SingleAt(row, *slot);
            long hasRoute = Branchless.MaskIfNegative(routes[*slot]);
            single += 1 + hasRoute;
        }

        _singleCount = (int)(single - _singles.Pointer);
    }

    /// <summary>Routes a run's rows that hold an end mark. Each is the start of a segment, and so is a sample.</summary>
    private void CollectEndMarks(long row, long words, ushort* wordSlots, long* routes, int step)
    {
        ref TBwt bwt = ref Unsafe.AsRef(in _bwt);
        for (long word = 0; word < words; word++)
        {
            ulong endMarks = bwt.Matches(0, (row >> 6) + word) & _unsplit.Pointer[word];
            if (endMarks != 0)
            {
                _unsplit.Pointer[word] ^= endMarks;
                long firstRowInWord = Math.Max(row, ((row >> 6) + word) << 6);
                long sample = _samples.MarkCount + bwt.EndMarkRank(firstRowInWord);
                Arrive(endMarks, wordSlots + (word << 6), routes, RouteTo(sample, step));
            }
        }
    }

    private readonly record struct Run(long Row, long Length);
}
