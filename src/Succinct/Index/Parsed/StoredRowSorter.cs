using System.Diagnostics;
using System.Runtime.CompilerServices;
using Succinct.Basics;
using Succinct.Bits;
using Succinct.Index.Sampled.Construction;
using Succinct.Text;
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
    private const int EntriesPerTask = 1 << 18;
    private const int EntriesAtOnce = 1 << 10;
    private const int BlocksPerTask = 256;
    private const int RowsPerTask = 1 << 11;

    private readonly ParsedText _text = graph.Text;
    private readonly int _count = checked((int)graph.StoredRows);
    private readonly AllocationGroup _memory = new();

    // The stored entries in text order. A leg is known by its index here.
    private long* _entries;
    private int* _remaining;
    private int* _names;
    private int* _order;
    private int* _lcps;

    /// <summary>A leg has an entry, its remaining letters and a place in the order. Its name and two buckets give way to its LCP and its row.</summary>
    public static long BytesFor(long legs, long rowBytes, long phrases) =>
        ((sizeof(long) + (3 * sizeof(int))) * legs) + Math.Max(2 * sizeof(int) * Math.Max(legs * 3 / 2, phrases), rowBytes);

    public StoredRows Sort()
    {
        _entries = _memory.Allocate<long>(_count).Pointer;
        _remaining = _memory.Allocate<int>(_count).Pointer;
        NativeBuffer<int> names = _memory.Allocate<int>(_count);
        _names = names.Pointer;
        _order = _memory.Allocate<int>(_count).Pointer;
        ListLegs();
        GroupByFirstPhrase();
        job.ForEach((graph.Count + BlocksPerTask - 1) / BlocksPerTask, task => NameLegs(task * BlocksPerTask));
        job.Report(Phase.SortingParse, 0.5);
        InducedSorter.Sort(_names, _count, alphabetSize: _count, _order, scratch: []);
        _lcps = _memory.Allocate<int>(_count).Pointer;
        FindLcps();
        names.Dispose();

        var rows = StoredRows.For(_text, _count);
        try
        {
            job.ForEach((int)((_count + (RowsPerTask - 1L)) / RowsPerTask), task => Store(task * RowsPerTask, rows));
            return rows;
        }
        catch
        {
            rows.Dispose();
            throw;
        }
    }

    public void Dispose() => _memory.Dispose();

    /// <summary>Each task reads some forward entries, and lists their legs on both strands.</summary>
    private void ListLegs()
    {
        // For each phrase, whether its block is stored. This is small enough to stay in cache.
        using var isStored = new NativeBuffer<byte>(graph.Links.Length);
        job.ForEachItem(isStored.Length, BlockGraph.ItemsPerTask, phrase =>
            isStored[phrase] = graph.Links[phrase].StartBlock != BlockGraph.NoBlock && !graph.IsDerived(phrase) ? (byte)1 : (byte)0);
        var before = new (int Forward, int Reverse)[((_text.ForwardEntries + EntriesPerTask - 1) / EntriesPerTask) + 1];
        job.ForEach(before.Length - 1, task => before[task + 1] = VisitLegs(task, isStored.Pointer, default, lists: false));
        for (int task = 1; task < before.Length; task++)
        {
            before[task] = (before[task].Forward + before[task - 1].Forward, before[task].Reverse + before[task - 1].Reverse);
        }

        Debug.Assert(before[^1].Forward + before[^1].Reverse == _count);
        job.ForEach(before.Length - 1, task => VisitLegs(task, isStored.Pointer, before[task], lists: true));
    }

    /// <summary>Adds a task's legs to the counts of each strand, and lists them if asked to. Those of the reverse strand fill the list from its end.</summary>
    [MethodImpl(Kernel.Loop)]
    private (int Forward, int Reverse) VisitLegs(int task, byte* isStored, (int Forward, int Reverse) legs, bool lists)
    {
        (PhraseDictionary dictionary, SegmentMap segments) = (_text.Dictionary, _text.Segments);
        Span<int> phrases = stackalloc int[EntriesAtOnce];
        long entry = (long)task * EntriesPerTask, end = Math.Min(_text.ForwardEntries, entry + EntriesPerTask), position = _text.StartOf(entry);
        for (int mirrors = segments.BothStrands ? 1 : 0; entry < end;)
        {
            phrases = phrases[..(int)Math.Min(EntriesAtOnce, end - entry)];
            _text.ReadPhrases(entry, phrases);
            foreach (int phrase in phrases)
            {
                int forward = isStored[phrase], reverse = isStored[dictionary.Mirror(phrase)] & mirrors;
                if (lists)
                {
                    if (forward != 0)
                    {
                        List(legs.Forward, entry, position);
                    }

                    if (reverse != 0)
                    {
                        List(_count - 1 - legs.Reverse, _text.Entries - 1 - entry, segments.Opposite(position, dictionary.LengthOf(phrase)));
                    }

                    position += dictionary.AdvanceOf(phrase);
                }

                (legs, entry) = ((legs.Forward + forward, legs.Reverse + reverse), entry + 1);
            }
        }

        return legs;
    }

    private void List(int leg, long entry, long position) => (_entries[leg], _remaining[leg]) = (entry, _text.Segments.LettersFrom(position));

    [MethodImpl(Kernel.Loop)]
    private void Store(int firstRow, StoredRows stored)
    {
        Span<BlockRow> rows = stackalloc BlockRow[Math.Min(RowsPerTask, _count - firstRow)];
        for (int i = 0; i < rows.Length; i++)
        {
            int leg = _order[firstRow + i];
            rows[i] = new BlockRow { Entry = _entries[leg], Lcp = _lcps[leg], Remaining = _remaining[leg] };
        }

        stored.Store(firstRow, rows);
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

    private void FindLcps()
    {
        // Until its LCP is known, each leg's slot holds the leg in the row before it.
        job.ForEachItem(_count, RowsPerTask, row => _lcps[_order[row]] = row == 0 ? -1 : _order[row - 1]);
        int tasks = 8 * job.Threads;
        job.ForEach(tasks, task => FindLcps((int)((long)_count * task / tasks), (int)((long)_count * (task + 1) / tasks)));
    }

    [MethodImpl(Kernel.Loop)]
    private void FindLcps(int firstLeg, int endLeg)
    {
        for (int leg = firstLeg, shared = 0; leg < endLeg; leg++, shared = Math.Max(0, shared - 1))
        {
            int other = _lcps[leg];
            if (other < 0)
            {
                _lcps[leg] = shared = 0;
                continue;
            }

            while (_names[leg + shared] == _names[other + shared])
            {
                shared++;
            }

            int lettersOfSharedLegs = _remaining[leg] - _remaining[leg + shared];
            _lcps[leg] = lettersOfSharedLegs + LettersShared(_entries[leg + shared], _entries[other + shared]);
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
