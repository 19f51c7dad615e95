using System.Runtime.CompilerServices;
using Succinct.Indexing;

namespace Succinct.Mining.Traversal;

/// <summary>Applies the predicate and the selection to the nodes that a traversal closes. One thread's tool.</summary>
internal sealed unsafe class NodeJudge(MiningTask task, RowBlock block, IRowReader reader) : IDisposable
{
    private readonly int[] _frequencies = new int[task.Databases];
    private readonly byte[] _buffer = EdgeList.MakeBuffer(task.Databases);
    private readonly LeftExtensions _left = new(task, block, reader);
    private readonly RecentDocuments? _recent = task.Databases > 2 ? new RecentDocuments(task.DatabaseOfDocument) : null;
    private EdgeList? _found;

    /// <summary>Whether a node with a child in as many documents is out of the question.</summary>
    public bool NeedsRightClosed { get; } = task.Options.Patterns != PatternSelection.All;

    public void StartSubtree(EdgeList found) => _found = found;

    public void StartBlock() => _recent?.StartBlock(block.Count);

    public void FinishBlock() => _recent?.CatchUp(block.Documents, 0);

    public void FinishSubtree() => _found?.Flush(_buffer);

    /// <summary>Judges the edge into a node.</summary>
    /// <param name="index">Where the node's first row lies in the block.</param>
    /// <param name="rows">The node's rows.</param>
    /// <param name="shortest">The length of the edge's first string.</param>
    /// <param name="node">The node.</param>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Judge(long index, long rows, int shortest, OpenNode node)
    {
        long firstRow = block.FirstRow + index, position = block.Positions[index];
        int total = (int)node.Documents;
        bool closed = task.Options.Patterns == PatternSelection.Closed;
        bool extensible = closed && node.Depth < task.Options.MaxLength;

        // The cheapest tests come first, and with many databases the frequencies are not among them.
        if ((_recent is null && !Passes(index, node.Documents))
            || (extensible && _left.IsUniform(firstRow, firstRow + rows))
            || (closed && !task.Index.Text.IsCanonical(position, node.Depth))
            || (_recent is not null && !Passes(index, node.Documents))
            || (extensible && _left.AnyKeepsAll(firstRow, firstRow + rows, total)))
        {
            return;
        }

        _found!.Add(new Edge(firstRow, firstRow + rows, position, closed ? node.Depth : shortest, node.Depth), _frequencies, _buffer);
    }

    public void Dispose()
    {
        _left.Dispose();
        _recent?.Dispose();
    }

    private bool Passes(long index, long documents)
    {
        if (_recent is null)
        {
            _frequencies[^1] = (int)documents - (int)(documents >> 32);
            _frequencies[0] = (int)(documents >> 32);
        }
        else
        {
            _recent.CatchUp(block.Documents, (int)index);
            _recent.Split((int)documents, _frequencies);
        }

        return task.Rule.Passes(_frequencies);
    }
}
