using System.Runtime.CompilerServices;
using Succinct.Bits;
using Succinct.Index;
using Succinct.Text;

namespace Succinct.Traversal;

/// <summary>Kasai's bottom-up traversal with Hui's document counting, over one subtree at a time. One thread's tool.</summary>
/// <remarks>
/// Rows are visited from the last to the first, and named by a clock that runs on from subtree to subtree, so nothing
/// is ever cleared. Depths under the shortest wanted length count as the root's, and those over the longest as that.
/// </remarks>
internal sealed unsafe class SubtreeTraversal : IDisposable
{
    // A document's state is the time of its latest row, above whether it counts at all and whether in the first database.
    private const int TimeShift = 2;
    private const long Counts = 1;
    private const long InFirstDatabase = 2;

    private readonly SegmentMap _segments;
    private readonly RowBlock _block;
    private readonly IRowReader _reader;
    private readonly OpenNodes _open;
    private readonly NodeJudge _judge;
    private readonly NativeBuffer<long> _documentStates;
    private readonly Action<int> _blockDone;
    private readonly int _shortest;
    private readonly int _longest;
    private readonly int _minimumTotal;
    private readonly int _childMask;
    private long _time;
    private long _top;

    /// <param name="task">The question.</param>
    /// <param name="subtreeDepth">The length of the strings whose subtrees will be given.</param>
    /// <param name="blockDone">Told the number of rows after each block.</param>
    public SubtreeTraversal(RowTask task, int subtreeDepth, Action<int> blockDone)
    {
        _segments = task.Index.Text.Segments;
        _block = new RowBlock(task.Options.Buffers.BlockRows);
        _reader = task.Index.OpenRows(_block.Capacity);
        _open = new OpenNodes(task.Options.Buffers.PlainNodes);
        _judge = new NodeJudge(task, _block, _reader);
        _blockDone = blockDone;
        _shortest = Math.Max(subtreeDepth, task.Options.MinLength);
        _longest = task.Options.MaxLength;
        _minimumTotal = task.Test.MinimumTotal;
        _childMask = task.Options.Patterns == PatternSelection.Closed ? -1 : 0;
        _documentStates = new NativeBuffer<long>(task.DatabaseOfDocument.Length);
        for (int document = 0; document < task.DatabaseOfDocument.Length; document++)
        {
            _documentStates[document] = task.DatabaseOfDocument[document] switch { < 0 => 0, 0 => Counts | InFirstDatabase, _ => Counts };
        }
    }

    /// <summary>Adds the kept edges of a subtree's rows to <paramref name="found"/>, and their documents to any set given.</summary>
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

    public void Dispose()
    {
        _block.Dispose();
        _reader.Dispose();
        _open.Dispose();
        _judge.Dispose();
        _documentStates.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Larger(int first, int second) => first - ((first - second) & ((first - second) >> 31));

    private void VisitRows(long firstRow, long endRow, IEdgeSink found, DocumentSet? documents)
    {
        for (long blocks = (endRow - firstRow + _block.Capacity - 1) / _block.Capacity; blocks > 0; blocks--)
        {
            int count = (int)((endRow - firstRow) / blocks);
            _block.MoveTo(endRow -= count, count);
            _reader.ReadPositions(_block);
            _block.FindDocuments(_segments);
            documents?.AddAll(new ReadOnlySpan<int>(_block.Documents, count));
            found.BeginBlock(_block);
            if (_shortest <= _longest)
            {
                _reader.ReadLcps(_block, _longest);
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
        ClampDepths(new Span<int>(lcps, _block.Count));
        for (long i = _block.Count - 1; i >= 0; i--)
        {
            int depth = lcps[i];
            if (typeof(TLeaves) == typeof(WithoutLeaves) && (top | (uint)depth) == 0)
            {
                continue;
            }

            Cache.Prefetch(states + documents[i - 16]);
            long start = firstRowTime - i;
            long state = states[documents[i]];
            states[documents[i]] = (start << TimeShift) | (state & (Counts | InFirstDatabase));
            long counted = (state & Counts) | ((state & InFirstDatabase) << 31);
            _open.CountDuplicate(nodes, starts, top, state >> TimeShift, counted);

            int child = typeof(TLeaves) == typeof(WithLeaves) ? VisitLeaf(i, Larger(depth, nodes[top].Depth), counted) : 0;
            while (nodes[top].Depth > depth)
            {
                OpenNode* node = nodes + top;
                counted += node->Documents;
                int bestChild = Larger(child, node->BestChild);
                start = starts[top];
                child = (int)counted & _childMask;

                // A node with a child in as many documents is not closed.
                if ((((int)counted - _minimumTotal) | ((int)counted - 1 - (bestChild & _childMask))) >= 0)
                {
                    int shortest = Larger(Larger(depth, node[-1].Depth) + 1, _shortest);
                    child = _judge.Judge(
                        i, firstRowTime - i - start + 1, shortest, new OpenNode { Documents = counted, Depth = node->Depth, BestChild = bestChild });
                }

                if (--top == _open.LowWater)
                {
                    top = _open.Unearth();
                }
            }

            // The slot above the top is made ready either way, and kept only where the next row goes deeper.
            nodes[top + 1] = new OpenNode { Depth = depth };
            starts[top + 1] = start;
            top += (uint)(nodes[top].Depth - depth) >> 31;
            nodes[top].Documents += counted;
            nodes[top].BestChild = Larger(child, nodes[top].BestChild);
            if (top == _open.Capacity)
            {
                top = _open.Bury();
            }
        }

        _top = top;
    }

    [MethodImpl(Kernel.Loop)]
    private void ClampDepths(Span<int> lcps)
    {
        int shortest = _shortest, longest = _longest;
        foreach (ref int lcp in lcps)
        {
            lcp = (longest - Larger(longest - lcp, 0)) & ((shortest - 1 - lcp) >> 31);
        }
    }

    /// <returns>What the leaf is as a child: nothing where only an end mark follows its parent.</returns>
    private int VisitLeaf(long index, int parentDepth, long counted)
    {
        int length = Math.Min(_longest, _segments.LettersFrom(_block.Positions[index]));
        int shortest = Larger(parentDepth + 1, _shortest);
        if (length < shortest || counted == 0)
        {
            return 0;
        }

        return _judge.Judge(index, 1, shortest, new OpenNode { Documents = counted, Depth = length });
    }

    private struct WithLeaves;

    private struct WithoutLeaves;
}
