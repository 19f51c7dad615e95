using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Succinct.Bits;

namespace Succinct.Index.Sampled.Construction;

/// <summary>Sorts one bucket of a batch by rank, and the rows of one rank by the keys that follow. Not thread-safe.</summary>
internal sealed unsafe class BucketSorter(Batch batch) : IDisposable
{
    public const int MostRankBits = 2 * MostDigitBits;

    public const long MostScratchBytes = MostRadixRows * sizeof(ulong);

    /// <summary>The keys that are requested for each row of a group that is a repeat. So many must be readable after the last.</summary>
    public const int KeysFetchedInRepeat = 64;

    private const int MostDigitBits = 11;

    /// <summary>A bucket is this large only if a repeat has filled it. It is then sorted in place.</summary>
    /// <remarks>The limit is just under a huge page, which the scratch space would take whole.</remarks>
    private const int MostRadixRows = (1 << 18) - 64;

    /// <summary>Larger groups and longer agreements are left tied. These two bound the time that comparing takes for each row.</summary>
    private const int LargestGroup = 256;

    /// <summary>It reaches the end of most proteins and phrases, and is a multiple of the keys in a vector.</summary>
    private const int MostKeysCompared = 384;

    /// <summary>The keys that are requested for every row of a group.</summary>
    private const int KeysFetched = 8;

    /// <summary>After this many groups in a row that stayed wholly tied, only one in as many is compared.</summary>
    private const int FutileGroups = 32;

    private readonly ScratchArray<ulong> _scratch = new(mostLength: MostRadixRows);
    private long _whollyTiedGroups;

    /// <summary>Takes rows that are in the order of their positions.</summary>
    /// <returns>Whether any row is left with the flag <see cref="NewRow.IsTied"/>.</returns>
    public bool Sort(int start, int end)
    {
        SortByRank(batch.Rows + start, end - start, batch.BucketShift);

        return SortGroups(batch.Rows + start, batch.Rows + end);
    }

    public void Dispose() => _scratch.Dispose();

    private static bool IsAscending(ReadOnlySpan<ulong> rows)
    {
        int sorted = 1;
        while (sorted < rows.Length && rows[sorted - 1] < rows[sorted])
        {
            sorted++;
        }

        return sorted >= rows.Length;
    }

    /// <summary>One stable pass of counting sort, on the digit at a shift.</summary>
    [MethodImpl(Kernel.Loop)]
    private static void Distribute(ulong* source, long count, int shift, ulong digitMask, int* counts, ulong* target)
    {
        for (int digit = 0, before = 0; digit <= (int)digitMask; digit++)
        {
            (counts[digit], before) = (before, before + counts[digit]);
        }

        for (ulong* end = source + count; source < end; source++)
        {
            target[counts[(*source >> shift) & digitMask]++] = *source;
        }
    }

    /// <summary>Whether two neighbouring rows have the same rank, as a one or a zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long OneIfSameRank(ulong* row) => Branchless.OneIfLess(NewRow.RankOf(row[0] ^ row[1]), 1L);

    /// <summary>Sorts rows by their ranks of so many bits, and keeps those of one rank in the order of their positions.</summary>
    private void SortByRank(ulong* rows, int count, int rankBits)
    {
        if (count is > 64 and <= MostRadixRows)
        {
            RadixSort(rows, count, digitBits: (rankBits + 1) / 2);
        }
        else if (!IsAscending(new ReadOnlySpan<ulong>(rows, count)))
        {
            new Span<ulong>(rows, count).Sort();
        }
    }

    [MethodImpl(Kernel.Loop)]
    private void RadixSort(ulong* rows, long count, int digitBits)
    {
        Debug.Assert(digitBits <= MostDigitBits && count <= MostRadixRows);
        ulong* scratch = _scratch.Reserve(count);
        int highShift = NewRow.RankShift + digitBits;
        ulong digitMask = Word.Below(digitBits);
        int* low = stackalloc int[2 << digitBits], high = low + (1 << digitBits);
        for (ulong* row = rows; row < rows + count; row++)
        {
            low[(*row >> NewRow.RankShift) & digitMask]++;
            high[*row >> highShift]++;
        }

        Distribute(rows, count, NewRow.RankShift, digitMask, low, scratch);
        Distribute(scratch, count, highShift, digitMask, high, rows);
    }

    /// <summary>Lists a burst of the rows whose rank is that of the next, fetches their keys, and sorts each group that they start.</summary>
    [MethodImpl(Kernel.Loop)]
    [SkipLocalsInit]
    private bool SortGroups(ulong* row, ulong* end)
    {
        ulong** pairs = stackalloc ulong*[Cache.Burst];
        long* keys = batch.Keys;
        bool hasTies = false;
        while (row + 1 < end)
        {
            long count = 0;
            for (; count < Cache.Burst && row + 1 < end; row++)
            {
                pairs[count] = row;
                count += OneIfSameRank(row);
            }

            for (long i = 0; i < count; i++)
            {
                Cache.Prefetch(keys + NewRow.PositionOf(pairs[i][0]), KeysFetched * sizeof(long));
                Cache.Prefetch(keys + NewRow.PositionOf(pairs[i][1]), KeysFetched * sizeof(long));
            }

            ulong* groupEnd = null;
            for (long i = 0; i < count; i++)
            {
                if (pairs[i] >= groupEnd)
                {
                    for (groupEnd = pairs[i] + 2; groupEnd < end && OneIfSameRank(groupEnd - 1) != 0;)
                    {
                        groupEnd++;
                    }

                    hasTies |= SortOrTie(pairs[i], (int)(groupEnd - pairs[i]), new KeyOrder(keys));
                }
            }

            row = groupEnd > row ? groupEnd : row;
        }

        return hasTies;
    }

    /// <summary>In a batch of identical genomes no comparison settles anything, so most groups are then left tied unread.</summary>
    /// <returns>Whether any of the rows may be left tied.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool SortOrTie(ulong* group, int count, KeyOrder order)
    {
        if (_whollyTiedGroups > FutileGroups && _whollyTiedGroups % FutileGroups != 0)
        {
            _whollyTiedGroups++;
            TieBySymbol(group, count);
            return true;
        }

        bool hasTies = SortGroup(new Span<ulong>(group, count), order);
        int tied = 1;
        while (hasTies && tied < count && (group[tied] & NewRow.IsTied) != 0)
        {
            tied++;
        }

        _whollyTiedGroups = tied == count ? _whollyTiedGroups + 1 : 0;
        return hasTies;
    }

    /// <returns>Whether any of the rows is left tied.</returns>
    [MethodImpl(Kernel.Loop)]
    private bool SortGroup(Span<ulong> group, KeyOrder order)
    {
        if (group is [ulong first, ulong second])
        {
            // Most groups are pairs, and one comparison settles those.
            long sign = order.Compare(first, second);
            (group[0], group[1]) = sign > 0 ? (second, first) : (first, second | (sign == 0 ? NewRow.IsTied : 0));
            return sign == 0;
        }

        if (group.Length <= LargestGroup && order.StartAlike(group[0], group[^1]))
        {
            // The group is a repeat, so its comparisons will read on. One at a time, they would wait for each line in turn.
            foreach (ulong row in group)
            {
                order.PrefetchFurther(row);
            }
        }

        // Suffixes that are equal up to their end marks, however many, are in order already.
        int sorted = 1;
        while (sorted < group.Length && order.Compare(group[sorted - 1], group[sorted]) < 0)
        {
            sorted++;
        }

        if (sorted == group.Length)
        {
            return false;
        }

        if (group.Length > LargestGroup)
        {
            TieBySymbol((ulong*)Unsafe.AsPointer(ref group[0]), group.Length);
            return true;
        }

        bool hasTies = InsertRest(group, sorted, order);
        for (int i = 1; hasTies && i < group.Length; i++)
        {
            group[i] |= order.Compare(group[i - 1], group[i]) == 0 ? NewRow.IsTied : 0;
        }

        return hasTies;
    }

    /// <summary>Sorts a group by its first symbols alone, which take the place of its rank meanwhile. End marks never tie.</summary>
    [MethodImpl(Kernel.Loop)]
    private void TieBySymbol(ulong* group, int count)
    {
        long rank = NewRow.RankOf(*group), previous = 0;
        for (ulong* row = group; row < group + count; row++)
        {
            *row = NewRow.WithRank(*row, SuffixKey.SymbolOf(batch.Keys[NewRow.PositionOf(*row)]));
        }

        SortByRank(group, count, SuffixKey.SymbolBits);
        for (ulong* row = group; row < group + count; row++)
        {
            long symbol = NewRow.RankOf(*row);
            *row = NewRow.WithRank(*row, rank) | (symbol == previous && symbol != 0 ? NewRow.IsTied : 0);
            previous = symbol;
        }
    }

    /// <summary>Binary insertion sort, which compares each row with those that end up beside it.</summary>
    /// <returns>Whether any two rows compared as equal.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool InsertRest(Span<ulong> group, int sorted, KeyOrder order)
    {
        bool hasEquals = false;
        for (; sorted < group.Length; sorted++)
        {
            ulong row = group[sorted];
            int low = 0;
            for (int high = sorted; low < high;)
            {
                int middle = (low + high) >>> 1;
                long sign = order.Compare(group[middle], row);
                hasEquals |= sign == 0;
                (low, high) = sign == 0 ? (middle + 1, middle + 1) : sign < 0 ? (middle + 1, high) : (low, middle);
            }

            for (int i = sorted; i > low; i--)
            {
                group[i] = group[i - 1];
            }

            group[low] = row;
        }

        return hasEquals;
    }

    /// <summary>Compares the suffixes of two different rows by their first keys.</summary>
    private readonly struct KeyOrder(long* keys)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public long Compare(ulong firstRow, ulong secondRow)
        {
            long* first = keys + NewRow.PositionOf(firstRow), second = keys + NewRow.PositionOf(secondRow);
            Debug.Assert(first != second);
            return *first != *second ? *first - *second : CompareFrom(first + 1, second + 1);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool StartAlike(ulong firstRow, ulong secondRow) =>
            keys[NewRow.PositionOf(firstRow) + KeysFetched - 1] == keys[NewRow.PositionOf(secondRow) + KeysFetched - 1];

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void PrefetchFurther(ulong row)
        {
            long* own = keys + NewRow.PositionOf(row);
            Cache.PrefetchRange(own + KeysFetched, own + KeysFetchedInRepeat);
        }

        /// <summary>The keys' margin holds what a vector reads past the last of them.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static long CompareFrom(long* first, long* second)
        {
            long* end = first + MostKeysCompared;
            if (Vector512.IsHardwareAccelerated)
            {
                for (; first < end; first += Vector512<long>.Count, second += Vector512<long>.Count)
                {
                    ulong equalLanes = Vector512.Equals(Vector512.Load(first), Vector512.Load(second)).ExtractMostSignificantBits();
                    if (BitOperations.TrailingZeroCount(~equalLanes) is < 8 and int lane)
                    {
                        return first[lane] - second[lane];
                    }
                }

                return 0;
            }

            for (; first < end; first++, second++)
            {
                if (*first != *second)
                {
                    return *first - *second;
                }
            }

            return 0;
        }
    }
}
