using System.Diagnostics;
using System.Runtime.CompilerServices;
using Succinct.Bits;
using Succinct.Index;
using Succinct.Text;

namespace Succinct.Traversal;

/// <summary>Kasai's bottom-up traversal with Hui's document counting, over one subtree at a time. Not thread-safe.</summary>
/// <remarks>
/// Rows are visited from last to first. Each is identified by the time of its visit, and the clock keeps running from one
/// subtree to the next, so no state needs clearing. Depths below the shortest wanted length count as zero, and depths above the
/// longest count as the longest.
/// </remarks>
internal sealed unsafe class SubtreeTraversal : IDisposable
{
    // A document's state has the time of its latest row in the high bits. The two low bits are the flags below.
    private const int TimeShift = 2;
    private const long IsCounted = 1;
    private const long InFirstDatabase = 2;

    // The block's margin holds this many documents before its first row.
    private const int PrefetchDistance = 16;

    private readonly AllocationGroup _memory = new();
    private readonly SegmentMap _segments;
    private readonly SymbolMap? _symbols;
    private readonly RowBlock _block;
    private readonly IRowReader _reader;
    private readonly OpenNodes _open;
    private readonly NodeJudge _judge;
    private readonly NativeBuffer<long> _documentStates;
    private readonly Action<int> _blockDone;
    private readonly RowScan _scan;
    private readonly int _shortest;
    private readonly int _longest;

    // All ones when closed patterns are wanted, and otherwise zero.
    private readonly int _closedMask;
    private readonly int _minimumTotal;
    private long _time;
    private long _top;

    /// <param name="task">The question.</param>
    /// <param name="scan">The nodes to judge, and how their rows are read.</param>
    /// <param name="blockDone">Told the number of rows after each block.</param>
    public SubtreeTraversal(RowTask task, RowScan scan, Action<int> blockDone)
    {
        _segments = task.Index.Text.Segments;
        _symbols = task.Index.Text.Symbols;
        _block = _memory.Add(() => new RowBlock(task.Options.Buffers.BlockRows));
        _reader = _memory.Add(() => task.Index.OpenRows(_block.Capacity));
        _open = _memory.Add(() => new OpenNodes(task.Options.Buffers.PlainNodes));
        _judge = _memory.Add(() => new NodeJudge(task, _block, _reader));
        _blockDone = blockDone;
        (_minimumTotal, _scan) = (task.Test.MinimumTotal, scan);
        (_shortest, _longest) = _symbols is null ? (scan.Shortest, scan.Longest) : (task.Options.MinLength, task.Options.MaxLength);
        _closedMask = task.Options.Patterns == PatternSelection.Closed ? -1 : 0;
        _documentStates = _memory.Allocate<long>(task.DatabaseOfDocument.Length);
        for (int document = 0; document < task.DatabaseOfDocument.Length; document++)
        {
            _documentStates[document] = task.DatabaseOfDocument[document] switch { < 0 => 0, 0 => IsCounted | InFirstDatabase, _ => IsCounted };
        }
    }

    /// <summary>The memory of all threads' traversals, beside the nodes of deep paths.</summary>
    public static long BytesFor(long symbols, long documents, int letters, int databases, int threads)
    {
        // A block's rows and their decoder. A short text is cut into so many subtrees that it fills only part of them.
        const long BlockBytes = 3 << 20, Subtrees = 12;
        long perThread = (sizeof(long) * documents) + LeftTally.BytesFor(documents, letters) + (databases > 2 ? RecentDocuments.BytesFor(documents) : 0);
        return RowBlock.BytesOfThreads(threads, BlockBytes, symbols / Subtrees) + (threads * perThread);
    }

    /// <summary>The nodes that can pass within the subtrees of strings of some length. A node has at least a row for each of its documents.</summary>
    /// <remarks>A scan counts letters, so for characters and words it has the bounds of their spellings.</remarks>
    public static RowScan WantedBy(RowTask task, int subtreeDepth) => task.Index.Text.Symbols is { } symbols
        ? new(symbols.FewestLetters(task.Options.MinLength), symbols.MostLetters(task.Options.MaxLength), FewestRows: task.Test.MinimumTotal)
        : new(Math.Max(subtreeDepth, task.Options.MinLength), task.Options.MaxLength, FewestRows: task.Test.MinimumTotal);

    /// <summary>Leaves out the rows of a subtree that the index can show to be in no wanted node, and reports them as done.</summary>
    public List<(long First, long End)> Narrow(Prefix subtree, FrequentRows? frequent)
    {
        List<(long First, long End)> ranges = frequent?.Within(subtree) ?? [(subtree.FirstRow, subtree.EndRow)];
        List<(long First, long End)> kept = [.. ranges.SelectMany(range => _reader.RowsToVisit(range.First, range.End, _scan, _block))];
        _blockDone((int)Math.Min(int.MaxValue, subtree.EndRow - subtree.FirstRow - kept.Sum(range => range.End - range.First)));
        return kept;
    }

    /// <summary>
    /// Adds the kept edges of a subtree's rows to <paramref name="found"/>, and the rows' documents to
    /// <paramref name="documents"/>.
    /// </summary>
    /// <returns>The position of the first row.</returns>
    public long Run(IReadOnlyList<(long First, long End)> ascendingRanges, IEdgeSink found, DocumentSet? documents)
    {
        _judge.StartSubtree(found);
        foreach ((long first, long end) in ascendingRanges.Reverse())
        {
            VisitRows(first, end, found, documents);
        }

        _judge.FinishSubtree();
        return _block.Positions[0];
    }

    public void Dispose() => _memory.Dispose();

    /// <summary>A document's state after a visit to one of its rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long VisitedAt(long time, long state) => (time << TimeShift) | (state & (IsCounted | InFirstDatabase));

    /// <summary>What one row of a document adds to <see cref="OpenNode.Documents"/>: a one in each half that counts the document.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long UnitOf(long state) => (state & IsCounted) | ((state & InFirstDatabase) << 31);

    /// <summary>Whether no node is open and the row opens none. It tests both with one branch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool StaysAtRoot(long top, int depth) => (top | (uint)depth) == 0;

    private void VisitRows(long firstRow, long endRow, IEdgeSink found, DocumentSet? documents)
    {
        // The rows are divided evenly, so that no block is nearly empty.
        for (long blocks = (endRow - firstRow + _block.Capacity - 1) / _block.Capacity; blocks > 0; blocks--)
        {
            int count = (int)((endRow - firstRow) / blocks);
            _block.MoveTo(endRow -= count, count);
            _reader.ReadPositions(_block);
            bool continuesStretch = endRow > firstRow;
            _reader.ReadNodes(_block, _scan, _segments, continuesStretch);
            _block.Lcps[0] = continuesStretch ? _block.Lcps[0] : 0;
            _symbols?.ToSymbols(_block.PositionSpan, _block.LcpSpan);
            documents?.AddAll(_block.DocumentSpan);
            found.BeginBlock(_block);
            if (_shortest <= _longest)
            {
                _judge.StartBlock();
                if (_minimumTotal > 1)
                {
                    VisitBlock<WithoutLeaves>();
                }
                else
                {
                    VisitBlock<WithLeaves>();
                }

                _judge.FinishBlock();
            }

            found.EndBlock();
            _blockDone(count);
        }
    }

    /// <summary>Visits the block's rows from last to first, and judges each node that a row completes.</summary>
    /// <remarks>The block must hold its positions, documents and LCP values. Nothing is bounds-checked.</remarks>
    /// <typeparam name="TLeaves">Whether strings that occur once can pass. The JIT compiles a loop for each choice.</typeparam>
    [MethodImpl(Kernel.Loop)]
    private void VisitBlock<TLeaves>()
        where TLeaves : struct
    {
        OpenNode* nodes = _open.Nodes;
        long* starts = _open.Starts;
        long* states = _documentStates.Pointer;
        int* documents = _block.Documents;
        int* lcps = _block.Lcps;
        long top = _top;
        long firstRowTime = _time += _block.Count;
        ClampDepths(_block.LcpSpan);
        for (long i = _block.Count - 1; i >= 0; i--)
        {
            Debug.Assert(top > _open.LowWater && top < _open.Capacity, "The top must be a plain node with a free slot after it.");
            Debug.Assert((uint)documents[i] < _documentStates.Length, "The row's document is unknown.");

            // This is the depth that the row shares with the next one to be visited.
            int depth = lcps[i];
            if (typeof(TLeaves) == typeof(WithoutLeaves) && StaysAtRoot(top, depth))
            {
                continue;
            }

            // Hui's step: the row counts once here, and is subtracted where it meets its document's previous row.
            Cache.Hint(states + documents[i - PrefetchDistance]);
            long start = firstRowTime - i;
            long state = states[documents[i]];
            states[documents[i]] = VisitedAt(start, state);
            long counted = UnitOf(state);
            _open.CountDuplicate(nodes, starts, top, previousTime: state >> TimeShift, counted);

            // Kasai's step: close every deeper node. Each passes its start, its count and its verdict on to its parent.
            int child = typeof(TLeaves) == typeof(WithLeaves) ? VisitLeaf(i, Branchless.Larger(depth, nodes[top].Depth), counted) : 0;
            while (nodes[top].Depth > depth)
            {
                OpenNode* node = nodes + top;
                counted += node->Documents;
                int bestChild = Branchless.Larger(child, node->BestChild);
                start = starts[top];
                child = (int)counted & _closedMask;
                if (IsWorthJudging(total: (int)counted, bestChild))
                {
                    int parentDepth = Branchless.Larger(depth, node[-1].Depth);
                    int shortest = Branchless.Larger(parentDepth + 1, _shortest);
                    long rows = firstRowTime - i - start + 1;
                    child = _judge.Judge(i, rows, shortest, new OpenNode { Documents = counted, Depth = node->Depth, BestChild = bestChild });
                }

                if (--top == _open.LowWater)
                {
                    top = _open.Unearth();
                }
            }

            // To avoid a branch, a new node is always written after the top. It is pushed only if it is deeper than the top.
            nodes[top + 1] = new OpenNode { Depth = depth };
            starts[top + 1] = start;
            top += Branchless.OneIfLess(nodes[top].Depth, depth);
            nodes[top].Documents += counted;
            nodes[top].BestChild = Branchless.Larger(child, nodes[top].BestChild);
            if (top == _open.Capacity)
            {
                top = _open.Bury();
            }
        }

        _top = top;
    }

    /// <summary>Whether a node is in enough documents and, if closed patterns are wanted, in more than any of its children.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsWorthJudging(int total, int bestChild)
    {
        int marginOverMinimum = total - _minimumTotal;
        int marginOverChildren = total - 1 - (bestChild & _closedMask);
        return Branchless.NeitherNegative(marginOverMinimum, marginOverChildren);
    }

    /// <summary>Lowers depths to the longest wanted length, and sets those below the shortest to zero.</summary>
    [MethodImpl(Kernel.Loop)]
    private void ClampDepths(Span<int> lcps)
    {
        int shortest = _shortest, longest = _longest;
        foreach (ref int lcp in lcps)
        {
            int isLongEnough = Branchless.MaskIfLess(shortest - 1, lcp);
            lcp = Branchless.Smaller(lcp, longest) & isLongEnough;
        }
    }

    /// <returns>The leaf's verdict for its parent. It is zero if the leaf's edge has no string of a wanted length.</returns>
    private int VisitLeaf(long index, int parentDepth, long counted)
    {
        int length = Math.Min(_longest, _symbols?.From(_block.Positions[index]) ?? _segments.LettersFrom(_block.Positions[index]));
        int shortest = Branchless.Larger(parentDepth + 1, _shortest);
        if (length < shortest || counted == 0)
        {
            return 0;
        }

        return _judge.Judge(index, 1, shortest, new OpenNode { Documents = counted, Depth = length });
    }

    private struct WithLeaves;

    private struct WithoutLeaves;
}
