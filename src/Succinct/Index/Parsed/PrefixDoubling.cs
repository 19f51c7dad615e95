using System.Diagnostics;
using System.Runtime.CompilerServices;
using Succinct.Basics;
using Succinct.Bits;

namespace Succinct.Index.Parsed;

/// <summary>Sorts the suffixes of a text of names on all threads, by Manber and Myers's prefix doubling.</summary>
/// <remarks>
/// The suffixes of a group agree in their first h names, and a suffix's rank is its group's first row. A round sorts each group by
/// the ranks h names further on, which doubles h. All keys are read before any rank changes. Groups only split, so each task keeps
/// its rows from round to round.
/// </remarks>
internal sealed unsafe class PrefixDoubling
{
    /// <summary>Marks the first row of each group, in the sign bit of its suffix.</summary>
    private const int StartsGroup = int.MinValue;

    private readonly int* _order;
    private readonly int* _ranks;
    private readonly int* _keys;

    private PrefixDoubling(int* order, int* ranks, int* keys)
    {
        _order = order;
        _ranks = ranks;
        _keys = keys;
    }

    /// <param name="names">The text. A name is the first row of the suffixes that start with it, and the last name occurs only once.</param>
    /// <param name="order">The suffixes, sorted by their first names. It gets the suffix array.</param>
    /// <param name="job">Threads and cancellation.</param>
    /// <param name="rowsPerTask">Lets tests divide a short text.</param>
    public static void Sort(NativeBuffer<int> names, NativeBuffer<int> order, Job job, int rowsPerTask = 1 << 13)
    {
        using NativeBuffer<int> ranks = new(names.Length), keys = new(names.Length);
        var sorter = new PrefixDoubling(order.Pointer, ranks.Pointer, keys.Pointer);
        int[] starts = new int[((names.Length + rowsPerTask - 1) / rowsPerTask) + 1];
        for (int task = 0; task < starts.Length; task++)
        {
            starts[task] = task + 1 < starts.Length ? names[order[(long)task * rowsPerTask]] : (int)names.Length;
        }

        bool[] isSorted = new bool[starts.Length - 1];
        job.ForEach(isSorted.Length, task =>
        {
            int count = starts[task + 1] - starts[task];
            names.Slice(starts[task], count).CopyTo(ranks.Slice(starts[task], count));
            sorter.MarkGroups(starts[task], starts[task + 1], names.Pointer);
        });
        for (long depth = 1; isSorted.Contains(false); depth *= 2)
        {
            job.ForEach(isSorted.Length, task => isSorted[task] = isSorted[task] || !sorter.ReadKeys(starts[task], starts[task + 1], depth));
            job.ForEach(isSorted.Length, task => sorter.SplitGroups(starts[task], isSorted[task] ? 0 : starts[task + 1]));
        }

        job.ForEach(isSorted.Length, task => sorter.ClearMarks(starts[task], starts[task + 1]));
    }

    private void MarkGroups(int row, int end, int* names)
    {
        for (; row < end; row++)
        {
            _order[row] |= names[_order[row]] == row ? StartsGroup : 0;
        }
    }

    private void ClearMarks(int row, int end)
    {
        for (; row < end; row++)
        {
            _order[row] &= ~StartsGroup;
        }
    }

    /// <returns>Whether any group has two rows or more.</returns>
    [MethodImpl(Kernel.Loop)]
    [SkipLocalsInit]
    private bool ReadKeys(int row, int end, long depth)
    {
        int* order = _order, ranksAhead = _ranks + depth, tied = stackalloc int[Cache.Burst];
        bool hasTies = false;
        while (row < end)
        {
            int count = 0;
            for (; row < end && count < Cache.Burst; row++)
            {
                // A row is alone in its group if it starts one and so does the next.
                tied[count] = row;
                count += 1 - (int)Branchless.OneIfNegative((long)(order[row] & (row + 1 < end ? order[row + 1] : StartsGroup)));
            }

            // A tied suffix has not reached the last name, which is unique, so the rank further on exists.
            for (int i = 0; i < count; i++)
            {
                Cache.Prefetch(ranksAhead + (order[tied[i]] & ~StartsGroup));
            }

            for (int i = 0; i < count; i++)
            {
                _keys[tied[i]] = ranksAhead[order[tied[i]] & ~StartsGroup];
            }

            hasTies |= count > 0;
        }

        return hasTies;
    }

    [MethodImpl(Kernel.Loop)]
    private void SplitGroups(int first, int end)
    {
        for (int next = first + 1; first < end; first = next++)
        {
            Debug.Assert(_order[first] < 0);
            while (next < end && _order[next] >= 0)
            {
                next++;
            }

            if (next - first > 1 && new ReadOnlySpan<int>(_keys + first, next - first).ContainsAnyExcept(_keys[first]))
            {
                Split(first, next);
            }
        }
    }

    [MethodImpl(Kernel.Loop)]
    private void Split(int first, int end)
    {
        _order[first] &= ~StartsGroup;
        SortByKey(_keys + first, _order + first, end - first);
        for (int row = first, rank = first; row < end; row++)
        {
            rank = _keys[row] == _keys[rank] ? rank : row;
            if (rank != first)
            {
                _ranks[_order[row]] = rank;
            }

            _order[row] |= rank == row ? StartsGroup : 0;
        }
    }

    /// <summary>In a cohort most of a group has one key. Those rows are set apart first, and need no sorting.</summary>
    [MethodImpl(Kernel.Loop)]
    private static void SortByKey(int* keys, int* suffixes, int count)
    {
        int pivot = keys[count / 2], smaller = 0, larger = count;
        for (int i = 0; i < larger; i++)
        {
            int key = keys[i];
            if (key != pivot)
            {
                int target = key < pivot ? smaller++ : --larger;
                (keys[i], keys[target], suffixes[i], suffixes[target]) = (keys[target], key, suffixes[target], suffixes[i]);
                i -= key < pivot ? 0 : 1;
            }
        }

        new Span<int>(keys, smaller).Sort(new Span<int>(suffixes, smaller));
        new Span<int>(keys + larger, count - larger).Sort(new Span<int>(suffixes + larger, count - larger));
    }
}
