using System.Diagnostics;
using System.Runtime.CompilerServices;
using Succinct.Basics;
using Succinct.Bits;
using Succinct.Index.Sampled.Construction;
using Succinct.Text.Parsing;

namespace Succinct.Index.Parsed;

/// <summary>A <see cref="BlockRow"/> without its document, which follows from its entry.</summary>
internal struct StoredRow
{
    public uint Entry;
    public int Lcp;
    public int Remaining;
}

/// <summary>Sorts the rows of the stored blocks, which are a sample of the parse's suffix array, and finds their LCPs.</summary>
/// <remarks>
/// A leg is the phrases from one stored entry up to the next, or to the segment's end. All threads name the legs by their
/// lexicographic order. The names make a text about a twentieth as long as the parse, which induced sorting orders. Kasai's method
/// then finds how many legs neighbouring rows share, and the letters of the first legs that differ are compared directly.
/// </remarks>
internal sealed unsafe class StoredRowSorter(BlockGraph graph, Job job) : IDisposable
{
    /// <summary>The legs, their names, the suffix array, and either the sort's buckets or the finished rows in place of the names.</summary>
    public const int BytesPerRow = 28;

    private const int EntriesPerTask = 1 << 18;
    private const int BlocksPerTask = 256;
    private const int RowsPerTask = 1 << 14;

    private readonly ParsedText _text = graph.Text;
    private readonly int _count = checked((int)graph.StoredRows);
    private readonly AllocationGroup _memory = new();

    // The stored entries in text order. A leg is known by its index here.
    private StoredRow* _legs;
    private int* _names;
    private int* _order;

    public NativeBuffer<StoredRow> Sort()
    {
        _legs = _memory.Allocate<StoredRow>(_count).Pointer;
        NativeBuffer<int> names = _memory.Allocate<int>(_count);
        _names = names.Pointer;
        _order = _memory.Allocate<int>(_count).Pointer;
        ListLegs();
        GroupByFirstPhrase();
        job.ForEach((graph.Count + BlocksPerTask - 1) / BlocksPerTask, task => NameLegs(task * BlocksPerTask, Math.Min(graph.Count, (task + 1) * BlocksPerTask)));
        job.Report(Phase.SortingParse, 0.5);
        InducedSorter.Sort(_names, _count, alphabetSize: _count, _order, scratch: []);
        FindLcps();
        names.Dispose();

        var rows = new NativeBuffer<StoredRow>(_count);
        try
        {
            job.ForEachItem(_count, RowsPerTask, row => rows.Pointer[row] = _legs[_order[row]]);
            return rows;
        }
        catch
        {
            rows.Dispose();
            throw;
        }
    }

    public void Dispose() => _memory.Dispose();

    private void ListLegs()
    {
        // For each phrase its advance, and in the low bit whether its block is stored. This is small enough to stay in cache.
        using var steps = new NativeBuffer<uint>(graph.Links.Length);
        job.ForEachItem(steps.Length, BlockGraph.ItemsPerTask, phrase =>
        {
            bool isStored = graph.Links[phrase].StartBlock != BlockGraph.NoBlock && !graph.IsDerived(phrase);
            steps[phrase] = ((uint)_text.Dictionary.AdvanceOf(phrase) << 1) | (isStored ? 1u : 0);
        });
        int tasks = (int)((_text.Entries + EntriesPerTask - 1) / EntriesPerTask);
        int[] firstLegs = new int[tasks + 1];
        job.ForEach(tasks, task => firstLegs[task + 1] = CountLegs((long)task * EntriesPerTask, steps.Pointer));
        for (int task = 0; task < tasks; task++)
        {
            firstLegs[task + 1] += firstLegs[task];
        }

        Debug.Assert(firstLegs[tasks] == _count);
        job.ForEach(tasks, task => ListLegs((long)task * EntriesPerTask, steps.Pointer, _legs + firstLegs[task]));
    }

    [MethodImpl(Kernel.Loop)]
    private int CountLegs(long entry, uint* steps)
    {
        int legs = 0;
        for (long end = Math.Min(_text.Entries, entry + EntriesPerTask); entry < end; entry++)
        {
            legs += (int)steps[_text.PhraseAt(entry)] & 1;
        }

        return legs;
    }

    [MethodImpl(Kernel.Loop)]
    private void ListLegs(long entry, uint* steps, StoredRow* leg)
    {
        long position = _text.StartOf(entry);
        for (long end = Math.Min(_text.Entries, entry + EntriesPerTask); entry < end; entry++)
        {
            uint step = steps[_text.PhraseAt(entry)];
            if ((step & 1) != 0)
            {
                *leg++ = new StoredRow { Entry = (uint)entry, Remaining = _text.Segments.LettersFrom(position) };
            }

            position += step >> 1;
        }
    }

    /// <summary>The legs of one phrase come in no fixed order, and the final order does not depend on it.</summary>
    private void GroupByFirstPhrase()
    {
        using var nextRows = new NativeBuffer<int>(graph.Links.Length);
        job.ForEachItem(graph.Count, BlockGraph.ItemsPerTask, block =>
        {
            int row = (int)graph.FirstStoredRow(block);
            foreach (int phrase in graph.IsStored(block) ? graph.PhrasesOf(block) : [])
            {
                nextRows[phrase] = row;
                row += (int)_text.Dictionary.UsesOf(phrase);
            }
        });
        job.ForEachItem(_count, RowsPerTask, leg => _order[Interlocked.Increment(ref nextRows[_text.PhraseAt(_legs[leg].Entry)]) - 1] = leg);
    }

    /// <summary>Names each leg by the first row of the legs that equal it. Groups are split phrase by phrase, as in a radix sort.</summary>
    private void NameLegs(int firstBlock, int endBlock)
    {
        var groups = new Stack<Group>();
        for (int block = firstBlock; block < endBlock; block++)
        {
            if (!graph.IsStored(block))
            {
                continue;
            }

            int firstRow = (int)graph.FirstStoredRow(block), rows = (int)graph.RowsOf(block);
            using var entries = new ScratchArray<uint>(rows);
            using var keys = new ScratchArray<int>(rows);
            for (int i = 0; i < rows; i++)
            {
                entries.Pointer[i] = _legs[_order[firstRow + i]].Entry;
            }

            for (int i = 0; i < rows; i++)
            {
                _text.PrefetchEntry(entries.Pointer[i]);
            }

            int row = firstRow;
            foreach (int phrase in graph.PhrasesOf(block))
            {
                groups.Push(new Group(row, (int)_text.Dictionary.UsesOf(phrase), Depth: 1, phrase));
                row += groups.Peek().Count;
            }

            while (groups.TryPop(out Group group))
            {
                Refine(group, entries.Pointer + (group.FirstRow - firstRow), keys.Pointer, groups);
            }
        }
    }

    /// <summary>Follows a group for as long as most of its legs agree, and sets aside those that leave it.</summary>
    [MethodImpl(Kernel.Loop)]
    private void Refine(Group group, uint* entries, int* keys, Stack<Group> groups)
    {
        (int firstRow, int count, int depth, int lastPhrase) = group;
        for (; count > 1 && graph.Links[lastPhrase].EndBlock is not BlockGraph.NoBlock and int next && !graph.IsStored(next); depth++)
        {
            lastPhrase = _text.PhraseAt(entries[count / 2] + (long)depth);
            int pivot = graph.Links[lastPhrase].Rank;
            int* legs = _order + firstRow;
            int smaller = 0, larger = count;
            for (int i = 0; i < larger; i++)
            {
                int phrase = _text.PhraseAt(entries[i] + (long)depth);
                if (phrase != lastPhrase)
                {
                    int rank = graph.Links[phrase].Rank, target = rank < pivot ? smaller++ : --larger;
                    (entries[i], entries[target], legs[i], legs[target], keys[target]) = (entries[target], entries[i], legs[target], legs[i], rank);
                    i -= rank < pivot ? 0 : 1;
                }
            }

            SetAside(firstRow, smaller, depth, entries, keys, groups);
            SetAside(firstRow + larger, count - larger, depth, entries + larger, keys + larger, groups);
            (firstRow, count) = (firstRow + smaller, larger - smaller);
            entries += smaller;
        }

        // Equal legs that end their segments get names of their own, in the order of the text, so no comparison runs past an end.
        bool endsSegment = graph.Links[lastPhrase].EndBlock == BlockGraph.NoBlock;
        if (endsSegment)
        {
            new Span<int>(_order + firstRow, count).Sort();
        }

        for (int row = firstRow; row < firstRow + count; row++)
        {
            _names[_order[row]] = endsSegment ? row : firstRow;
        }
    }

    private void SetAside(int firstRow, int count, int depth, uint* entries, int* ranks, Stack<Group> groups)
    {
        int* legs = _order + firstRow;
        if (new ReadOnlySpan<int>(ranks, count).ContainsAnyExcept(count == 0 ? 0 : ranks[0]))
        {
            new Span<int>(ranks, count).Sort(new Span<int>(legs, count));
            for (int i = 0; i < count; i++)
            {
                entries[i] = _legs[legs[i]].Entry;
            }
        }

        for (int start = 0, end = 1; start < count; start = end++)
        {
            while (end < count && ranks[end] == ranks[start])
            {
                end++;
            }

            groups.Push(new Group(firstRow + start, end - start, depth + 1, _text.PhraseAt(entries[start] + (long)depth)));
        }
    }

    private void FindLcps()
    {
        // Until its LCP is known, each leg's field holds the leg in the row before it.
        job.ForEachItem(_count, RowsPerTask, row => _legs[_order[row]].Lcp = row == 0 ? -1 : _order[row - 1]);
        int tasks = 8 * job.Threads;
        job.ForEach(tasks, task => FindLcps((int)((long)_count * task / tasks), (int)((long)_count * (task + 1) / tasks)));
    }

    [MethodImpl(Kernel.Loop)]
    private void FindLcps(int firstLeg, int endLeg)
    {
        for (int leg = firstLeg, shared = 0; leg < endLeg; leg++, shared = Math.Max(0, shared - 1))
        {
            int other = _legs[leg].Lcp;
            if (other < 0)
            {
                _legs[leg].Lcp = shared = 0;
                continue;
            }

            while (_names[leg + shared] == _names[other + shared])
            {
                shared++;
            }

            int lettersOfSharedLegs = _legs[leg].Remaining - _legs[leg + shared].Remaining;
            _legs[leg].Lcp = lettersOfSharedLegs + LettersShared(_legs[leg + shared].Entry, _legs[other + shared].Entry);
        }
    }

    /// <summary>For two entries whose legs differ, or end their segments.</summary>
    private int LettersShared(long first, long second)
    {
        int letters = 0;
        for (int phrase; (phrase = _text.PhraseAt(first)) == _text.PhraseAt(second) && !_text.Dictionary.IsLast(phrase); first++, second++)
        {
            letters += _text.Dictionary.AdvanceOf(phrase);
        }

        return letters + _text.Dictionary.CommonPrefix(_text.PhraseAt(first), _text.PhraseAt(second));
    }

    /// <summary>Rows whose legs agree in their first <paramref name="Depth"/> phrases.</summary>
    private readonly record struct Group(int FirstRow, int Count, int Depth, int LastPhrase);
}
