using System.Numerics;
using System.Runtime.CompilerServices;
using Succinct.Bits;

namespace Succinct.Index.Sampled;

/// <summary>Finds the suffix-array values of a block of consecutive rows. One thread's tool.</summary>
/// <remarks>
/// Neighbouring rows that hold the same letter stay neighbours under LF. So the block steps as runs: each costs one
/// rank per letter, while the rows' slots in the block follow by vector compaction. Random DNA keeps its runs for six
/// steps, and a cohort for good. Rows of a run that has grown short go on singly, all in step, behind a prefetch.
/// </remarks>
internal sealed unsafe class BlockDecoder<TBwt> : IDisposable
    where TBwt : struct, IBwt
{
    private const int StepBits = 16;
    private const int ShortestRun = 8;

    private readonly TBwt _bwt;
    private readonly SuffixSamples _samples;
    private readonly AllocationGroup _memory = new();
    private readonly NativeBuffer<ushort> _runSlots;
    private readonly NativeBuffer<Run> _runs;
    private readonly NativeBuffer<ulong> _unsplit;

    // Each is a row above its slot.
    private readonly NativeBuffer<long> _singles;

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

    [MethodImpl(Kernel.Loop)]
    public void Decode(long firstRow, int count, long* positions)
    {
        FindSamples(firstRow, count, positions);
        for (long* end = positions + count; positions < end; positions += Cache.Burst)
        {
            ToPositions(_samples, positions, Math.Min(Cache.Burst, end - positions));
        }
    }

    /// <summary>Writes for each row the way to its sample, which <see cref="ToPositions"/> turns into a position.</summary>
    [MethodImpl(Kernel.Loop)]
    public void FindSamples(long firstRow, int count, long* routes)
    {
        // A route is negative, so zero means that the row is still on its way.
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
    public static void ToPositions(SuffixSamples samples, long* routes, long count)
    {
        for (long i = 0; i < count; i++)
        {
            samples.Prefetch(~routes[i] >> StepBits);
        }

        for (long i = 0; i < count; i++)
        {
            routes[i] = samples[~routes[i] >> StepBits] + (ushort)routes[i];
        }
    }

    public void Dispose() => _memory.Dispose();

    /// <summary>Gives each set bit's row the next sample.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Arrive(ulong rows, ushort* slots, long* routes, long route)
    {
        for (; rows != 0; rows &= rows - 1, route -= 1 << StepBits)
        {
            routes[slots[ulong.TrailingZeroCount(rows)]] = route;
        }

        return route;
    }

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
                long single = next[i];
                *kept = arrived[arrivals] = single;
                kept += 1 + (single >> 63);
                arrivals -= single >> 63;
            }

            for (long i = 0; i < arrivals; i++)
            {
                long sample = ~arrived[i] >> StepBits;
                if (sample >= markCount)
                {
                    sample = markCount + Unsafe.AsRef(in _bwt).EndMarkRank(sample - markCount);
                }

                routes[(ushort)arrived[i]] = (~sample << StepBits) | step;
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
            bwt.Prefetch(singles[i] >> StepBits);
        }

        for (long* end = singles + count; singles < end; singles++)
        {
            *next++ = (bwt.StepToSample(*singles >> StepBits, markCount) << StepBits) | (ushort)*singles;
        }
    }

    [MethodImpl(Kernel.Loop)]
    private void StepRuns(Run* run, Run* end, ushort* slots, long* routes, int step)
    {
        ref TBwt bwt = ref Unsafe.AsRef(in _bwt);
        bool lastStep = step == _samples.Rate - 1;
        for (Run* fetched = run; run < end; slots += run->Length, run++)
        {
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
            long route = (~bwt.MarkRank(row) << StepBits) | (long)step;
            for (long word = 0; word < words; word++, inRun = ulong.MaxValue)
            {
                if (word == words - 1)
                {
                    inRun &= Word.Lowest((int)(row + run->Length));
                }

                unsplit[word] = inRun;
                route = Arrive(bwt.Planes(firstWord + word)[bwt.PlaneCount - 1] & inRun, wordSlots + (word << 6), routes, route);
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Continue(long row, ushort* slotsEnd, long* routes)
    {
        ushort* slot = _nextSlot;
        if (slotsEnd - slot >= ShortestRun)
        {
            *_nextRun++ = new Run(row, slotsEnd - slot);
            _nextSlot = slotsEnd;
            return;
        }

        long* single = _singles.Pointer + _singleCount;
        for (; slot < slotsEnd; slot++, row++)
        {
            *single = (row << StepBits) | *slot;
            single += 1 + (routes[*slot] >> 63);
        }

        _singleCount = (int)(single - _singles.Pointer);
    }

    private void CollectEndMarks(long row, long words, ushort* wordSlots, long* routes, int step)
    {
        ref TBwt bwt = ref Unsafe.AsRef(in _bwt);
        for (long word = 0; word < words; word++)
        {
            ulong endMarks = bwt.Matches(0, (row >> 6) + word) & _unsplit.Pointer[word];
            if (endMarks != 0)
            {
                _unsplit.Pointer[word] ^= endMarks;
                long sample = _samples.MarkCount + bwt.EndMarkRank(Math.Max(row, ((row >> 6) + word) << 6));
                Arrive(endMarks, wordSlots + (word << 6), routes, (~sample << StepBits) | (long)step);
            }
        }
    }

    private readonly record struct Run(long Row, long Length);
}
