using System.Runtime.CompilerServices;
using Succinct.Bits;
using Succinct.Index;
using Succinct.Text.Parsing;

namespace Succinct.Traversal.Phrases;

/// <summary>Kasai's bottom-up traversal over one subtree of the dictionary at a time. It is not thread-safe.</summary>
/// <remarks>
/// Three tests that take constant time turn most nodes away before their documents are tallied. A node needs as many
/// occurrences as a pattern needs documents, it must branch on the left, and none of its phrases may be ruled out.
/// Depths under the shortest wanted length count as the root's, and those over the longest as that.
/// </remarks>
internal sealed unsafe class DictionaryWalk : IDisposable
{
    /// <summary>A child for each letter, and two for the rows that end at the node.</summary>
    private const int MostChildren = 6;

    /// <summary>A block's rows twice over, with their decoder.</summary>
    private const long RowBytes = 3 << 20;

    /// <summary>The subtrees whose tallies a thread keeps, which only a short minimum length needs.</summary>
    private const int TalliedSubtrees = 128;

    private readonly AllocationGroup _memory = new();
    private readonly Selection _selection;
    private readonly ChildStack _open;
    private readonly long[] _children = new long[MostChildren];
    private readonly int _triggerLength;
    private readonly int _shortest;

    // The latest row whose symbol is an end mark or differs from the one before, and the latest of a ruled-out phrase.
    private long _lastBranch;
    private long _lastRuledOut;
    private long _occurrences;
    private DictionaryRow _previous;

    public DictionaryWalk(ParsedText text, ISuffixArray dictionary, MiningTask task, PhraseDocuments phrases, PhraseFinder finder, EdgeRuns runs, int subtreeDepth)
    {
        Selection selection = runs.Selection;
        (_selection, _triggerLength) = (selection, text.Dictionary.Triggers.Length);
        _shortest = Math.Max(subtreeDepth, Math.Min(selection.Nodes.Shortest, selection.Cut.Shortest));
        Rows = _memory.Add(() => new DictionaryRows(text.Dictionary, dictionary, finder, task.Options.Buffers.DictionaryRows));
        _open = _memory.Add(() => new ChildStack(task.Options.Buffers.PlainNodes));
        Judge = new DictionaryJudge(text, task, selection, phrases, Rows, runs);
    }

    public DictionaryRows Rows { get; }

    public DictionaryJudge Judge { get; }

    /// <summary>The memory of all threads' walks.</summary>
    public static long BytesFor(long dictionarySlots, long documents, int threads) => RowBlock.BytesOfThreads(threads, RowBytes, dictionarySlots)
        + (threads * (RangeTallies.MostRemembered + TalliedSubtrees) * RangeTally.Symbols * documents / 8);

    /// <summary>Judges a subtree's nodes. Their tallies are remembered until the next call.</summary>
    /// <returns>Whether the subtree has a row of a ruled-out phrase.</returns>
    public bool Run(Prefix subtree, Action<int> rowsDone)
    {
        Judge.Tallies.ForgetFrom(0);
        (_lastRuledOut, _occurrences, _previous) = (-1, 0, default);
        for (long row = subtree.FirstRow; row < subtree.EndRow; row += Rows.Capacity)
        {
            int count = (int)Math.Min(Rows.Capacity, subtree.EndRow - row);
            Rows.MoveTo(row, count, _selection);
            Rows.Lcps[0] = row == subtree.FirstRow ? 0 : Rows.Lcps[0];
            VisitBlock(row);
            rowsDone(count);
        }

        CloseBefore(subtree.EndRow, depth: 0);

        return _lastRuledOut >= 0;
    }

    public void Dispose() => _memory.Dispose();

    private void VisitBlock(long firstRow)
    {
        int* lcps = Rows.Lcps;
        int visitedEnd = 0;
        foreach ((int first, int end) in Rows.Stretches)
        {
            if (first > 0)
            {
                // Every node across the skipped rows is ruled out, so the walk goes on as if from the root.
                CloseBefore(firstRow + visitedEnd, depth: 0);
                (_previous, lcps[0]) = (default, 0);
            }

            VisitRows(firstRow + first, Rows.Current + first, lcps, end - first);
            lcps += end - first;
            visitedEnd = end;
        }
    }

    [MethodImpl(Kernel.Loop)]
    private void VisitRows(long firstRow, DictionaryRow* rows, int* lcps, int count)
    {
        (int shortest, int longest) = (_shortest, _selection.MaxLength);
        for (int i = 0; i < count; i++)
        {
            long row = firstRow + i;
            int depth = Branchless.Smaller(lcps[i], longest);
            CloseBefore(row, depth & Branchless.MaskIfLess(shortest - 1, depth));

            long isBranch = Branchless.MaskIfPositive(rows[i].Symbol ^ _previous.Symbol) | Branchless.MaskIfLess((long)rows[i].Symbol, 1);
            _lastBranch = Branchless.Choose(isBranch, row, _lastBranch);
            _lastRuledOut = Branchless.Choose(-(long)Unsafe.BitCast<bool, byte>(rows[i].IsRuledOut), row, _lastRuledOut);
            _previous = rows[i];
        }
    }

    /// <summary>Closes the previous row's leaf, and every node that is deeper than what it shares with this row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CloseBefore(long row, int depth)
    {
        ChildStack open = _open;
        var closed = new OpenChild { FirstRow = row - 1, OccurrencesBefore = _occurrences, Depth = depth };
        int occurrences = _previous.Occurrences(0, _triggerLength), length = Branchless.Smaller(_previous.Remaining, _selection.MaxLength);
        _occurrences += occurrences;
        if ((!_selection.Cut.IsEmpty || _previous.Symbol == 0) && occurrences >= _selection.MinimumTotal)
        {
            Visit(row - 1, row, Math.Max(open.Depth, depth), length, children: 0);
        }

        // Rows that end at their node are all one child, however many they are.
        bool joinsChildBefore = open.Depth == depth && length == depth;
        while (open.Depth > depth)
        {
            int nodeDepth = open.Depth, children = 1;
            _children[^1] = closed.FirstRow;
            do
            {
                closed = open.Pop();
                _children[^++children] = closed.FirstRow;
            }
            while (open.Depth == nodeDepth);

            if (_occurrences - closed.OccurrencesBefore >= _selection.MinimumTotal)
            {
                Visit(closed.FirstRow, row, Branchless.Larger(open.Depth, depth), nodeDepth, children);
            }
        }

        if (depth > 0 && !joinsChildBefore)
        {
            closed.Depth = depth;
            open.Push(closed);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Visit(long firstRow, long endRow, int parentDepth, int depth, int children)
    {
        bool isRuledOut = _lastRuledOut >= firstRow, branches = _lastBranch > firstRow || _previous.Symbol == 0;
        int shortest = Branchless.Larger(parentDepth + 1, _shortest);
        bool mayPass = isRuledOut ? branches && _selection.IsMinimal : branches || _selection.Cut.Meets(shortest, depth);
        if (shortest <= depth && mayPass)
        {
            var node = new DictionaryNode
            {
                FirstRow = firstRow,
                EndRow = endRow,
                Lengths = new Lengths(shortest, depth),
                Children = _children.AsSpan(MostChildren - children),
                Row = _previous,
                BranchesOnTheLeft = branches,
                IsRuledOut = isRuledOut,
            };
            Judge.Judge(node, mayRemember: true);
        }
    }
}
