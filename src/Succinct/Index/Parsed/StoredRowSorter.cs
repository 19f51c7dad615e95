using System.Runtime.CompilerServices;
using Succinct.Basics;
using Succinct.Bits;
using Succinct.Index.Sampled.Construction;
using Succinct.Text.Parsing;

namespace Succinct.Index.Parsed;

/// <summary>Sorts the rows of the stored blocks, which are a sample of the parse's suffix array, and finds their LCPs.</summary>
/// <remarks>
/// A leg is the phrases from one stored entry up to the next, or to the segment's end. All threads name the legs by their
/// lexicographic order. The names make a text about a twentieth as long as the parse, which induced sorting orders. Kasai's method
/// then finds how many legs neighbouring rows share, and the letters of the first legs that differ are compared directly.
/// </remarks>
internal sealed unsafe class StoredRowSorter(BlockGraph graph, Job job) : IDisposable
{
    private const int BlocksPerTask = 256;
    private const int RowsPerTask = 1 << 11;

    private readonly ParsedText _text = graph.Text;
    private readonly int _count = checked((int)graph.StoredRows);
    private readonly AllocationGroup _memory = new();

    // The stored entries in text order. A leg is known by its index here.
    private PackedArray _entries = null!;
    private int* _names;
    private int* _order;
    private int* _lcps;

    // For each name the letters of its legs, or zero until they are needed.
    private int* _lettersOfName;

    /// <summary>A leg has two numbers throughout. Its entry, its place in the order and what its name takes give way to its row.</summary>
    /// <remarks>The most that the names take is two buckets for each, where no two legs are equal.</remarks>
    public static long BytesFor(ParsedSizes sizes, int strands)
    {
        (long legs, long entries, long phrases) = (sizes.StoredRows, sizes.Parse.Entries * strands, 2 * sizes.Parse.Phrases);
        long sorting = (legs * Word.WidthOf(entries) / 8) + (sizeof(int) * Math.Max(2 * legs, phrases));
        return phrases + (2 * sizeof(int) * legs) + Math.Max(sorting, StoredRows.BytesFor(legs, entries, sizes.LongestSegment));
    }

    public StoredRows Sort()
    {
        using var legs = new LegLister(graph, job);
        _names = _memory.Allocate<int>(_count).Pointer;
        using (_entries = new PackedArray(_count, Word.WidthOf(Math.Max(1, _text.Entries))))
        using (var order = new NativeBuffer<int>(_count))
        {
            _order = order.Pointer;
            legs.List(findsRemaining: false, (first, entries, _) => _entries.Store(first, entries));
            GroupByFirstPhrase();
            job.ForEach((graph.Count + BlocksPerTask - 1) / BlocksPerTask, task => NameLegs(task * BlocksPerTask));
            job.Report(Phase.SortingParse, 0.5);
            int names = CloseGapsInNames();
            InducedSorter.Sort(_names, _count, names, _order, scratch: []);
            FindLcps(names);

            // From here on, each leg's row stands in place of its name.
            job.ForEachItem(_count, RowsPerTask, row => _names[_order[row]] = row);
        }

        var rows = StoredRows.For(_text, _count);
        try
        {
            legs.List(findsRemaining: true, (first, entries, remaining) => Store(first, entries, remaining, rows));
            return rows;
        }
        catch
        {
            rows.Dispose();
            throw;
        }
    }

    public void Dispose() => _memory.Dispose();

    /// <summary>A cohort has few distinct legs, so consecutive names make the buckets of induced sorting few.</summary>
    /// <returns>The number of names.</returns>
    [MethodImpl(Kernel.Loop)]
    private int CloseGapsInNames()
    {
        int names = 0;
        for (int row = 0; row < _count; row++)
        {
            ref int name = ref _names[_order[row]];
            names += 1 - (int)Branchless.OneIfLess(name, row);
            name = names - 1;
        }

        return names;
    }

    [MethodImpl(Kernel.Loop)]
    private void Store(long firstLeg, ReadOnlySpan<long> entries, ReadOnlySpan<int> remaining, StoredRows stored)
    {
        int* rows = _names + firstLeg;
        for (int i = 0; i < entries.Length; i++)
        {
            stored.Prefetch(rows[i]);
        }

        for (int i = 0; i < entries.Length; i++)
        {
            stored.Store(rows[i], new BlockRow { Entry = entries[i], Lcp = _lcps[firstLeg + i], Remaining = remaining[i] });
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
        job.ForEachItem(_count, RowsPerTask, leg => _order[Interlocked.Increment(ref nextRows[_text.PhraseAt(_entries[leg])]) - 1] = leg);
    }

    /// <summary>Names each leg by the first row of the legs that equal it. Groups are split phrase by phrase, as in a radix sort.</summary>
    private void NameLegs(int firstBlock)
    {
        var groups = new Stack<Group>();
        for (int block = firstBlock; block < Math.Min(graph.Count, firstBlock + BlocksPerTask); block++)
        {
            if (!graph.IsStored(block))
            {
                continue;
            }

            int firstRow = (int)graph.FirstStoredRow(block), rows = (int)graph.RowsOf(block);
            using var entries = new ScratchArray<long>(rows);
            using var keys = new ScratchArray<int>(rows);
            for (int i = 0; i < rows; i++)
            {
                entries.Pointer[i] = _entries[_order[firstRow + i]];
            }

            for (int i = 0; i < rows; i++)
            {
                _text.PrefetchEntry(entries.Pointer[i]);
            }

            for (int i = 0; i < rows; i++)
            {
                _text.PrefetchQuote(entries.Pointer[i]);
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
    private void Refine(Group group, long* entries, int* keys, Stack<Group> groups)
    {
        (int firstRow, int count, int depth, int lastPhrase) = group;
        for (; count > 1 && graph.Links[lastPhrase].EndBlock is not BlockGraph.NoBlock and int next && !graph.IsStored(next); depth++)
        {
            lastPhrase = _text.PhraseAt(entries[count / 2] + depth);
            int pivot = graph.Links[lastPhrase].Rank;
            int* legs = _order + firstRow;
            int smaller = 0, larger = count;
            for (int i = 0; i < larger; i++)
            {
                int phrase = _text.PhraseAt(entries[i] + depth);
                if (phrase != lastPhrase)
                {
                    int rank = graph.Links[phrase].Rank, target = rank < pivot ? smaller++ : --larger;
                    (entries[i], entries[target], legs[i], legs[target]) = (entries[target], entries[i], legs[target], legs[i]);
                    keys[target] = rank;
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

    private void SetAside(int firstRow, int count, int depth, long* entries, int* ranks, Stack<Group> groups)
    {
        int* legs = _order + firstRow;
        if (new ReadOnlySpan<int>(ranks, count).ContainsAnyExcept(count == 0 ? 0 : ranks[0]))
        {
            new Span<int>(ranks, count).Sort(new Span<int>(legs, count));
            for (int i = 0; i < count; i++)
            {
                entries[i] = _entries[legs[i]];
            }
        }

        for (int start = 0, end = 1; start < count; start = end++)
        {
            while (end < count && ranks[end] == ranks[start])
            {
                end++;
            }

            groups.Push(new Group(firstRow + start, end - start, depth + 1, _text.PhraseAt(entries[start] + depth)));
        }
    }

    private void FindLcps(int names)
    {
        using var lettersOfName = new NativeBuffer<int>(names);
        _lettersOfName = lettersOfName.Pointer;
        _lcps = _memory.Allocate<int>(_count).Pointer;

        // Until its LCP is known, each leg's slot holds the leg in the row before it.
        job.ForEachItem(_count, RowsPerTask, row => _lcps[_order[row]] = row == 0 ? -1 : _order[row - 1]);
        int tasks = 8 * job.Threads;
        job.ForEach(tasks, task => FindLcps((int)((long)_count * task / tasks), (int)((long)_count * (task + 1) / tasks)));
    }

    [MethodImpl(Kernel.Loop)]
    private void FindLcps(int firstLeg, int endLeg)
    {
        // The legs that are known to be shared, and their letters.
        for (int leg = firstLeg, shared = 0, letters = 0; leg < endLeg; leg++)
        {
            int other = _lcps[leg];
            if (other < 0)
            {
                _lcps[leg] = shared = letters = 0;
                continue;
            }

            for (; _names[leg + shared] == _names[other + shared]; shared++)
            {
                letters += LettersOf(leg + shared);
            }

            _lcps[leg] = letters + LettersShared(_entries[leg + shared], _entries[other + shared]);
            (shared, letters) = shared == 0 ? (0, 0) : (shared - 1, letters - LettersOf(leg));
        }
    }

    /// <summary>For a leg that does not end its segment. Threads that race here write the same number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int LettersOf(int leg)
    {
        ref int letters = ref _lettersOfName[_names[leg]];
        return letters > 0 ? letters : letters = (int)(_text.StartOf(_entries[leg + 1]) - _text.StartOf(_entries[leg]));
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
