using System.Runtime.CompilerServices;
using Succinct.Index;
using Succinct.Text;

namespace Succinct.Traversal;

/// <summary>Applies the predicate and the selection to the nodes that a traversal closes. One thread's tool.</summary>
internal sealed unsafe class NodeJudge(RowTask task, RowBlock block, IRowReader reader) : IDisposable
{
    private readonly int[] _frequencies = new int[task.Databases];
    private readonly byte[] _buffer = EdgeList.MakeBuffer(task.Databases);
    private readonly LeftExtensions _left = new(task, block, reader);
    private readonly RecentDocuments? _recent = task.Databases > 2 ? new RecentDocuments(task.DatabaseOfDocument) : null;
    private IEdgeSink? _found;

    public void StartSubtree(IEdgeSink found) => _found = found;

    public void StartBlock() => _recent?.StartBlock(block.Count);

    public void FinishBlock() => _recent?.CatchUp(block.Documents, 0);

    public void FinishSubtree() => _found?.Flush(_buffer);

    /// <summary>Judges the edge into a node.</summary>
    /// <param name="index">Where the node's first row lies in the block.</param>
    /// <param name="rows">The node's rows.</param>
    /// <param name="shortest">The length of the edge's first string.</param>
    /// <param name="node">The node.</param>
    /// <returns>
    /// What its parent needs to know: for closed patterns its documents, and for maximal ones whether it passes. The
    /// traversal says the same itself of a node that it does not bring here.
    /// </returns>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public int Judge(long index, long rows, int shortest, OpenNode node)
    {
        long firstRow = block.FirstRow + index;
        var edge = new Edge(firstRow, rows, block.Positions[index], node.Depth, node.Depth);
        switch (task.Options.Patterns)
        {
            case PatternSelection.Closed:
                KeepIf(IsClosed(edge, index, node.Documents), edge);
                return (int)node.Documents;
            case PatternSelection.Maximal:
                bool passes = Passes(index, node.Documents);
                KeepIf(passes && node.BestChild == 0 && IsMaximalOnTheLeft(edge), edge);
                return passes ? 1 : 0;
            default:
                KeepIf(Passes(index, node.Documents) && (!task.Options.OnlyRepeats || Repeats.Keeps(task, _left, edge)), edge with { Shortest = shortest });
                return 0;
        }
    }

    public void Dispose()
    {
        _left.Dispose();
        _recent?.Dispose();
    }

    private void KeepIf(bool kept, in Edge edge)
    {
        if (kept)
        {
            _found!.Add(edge, _frequencies, _buffer);
        }
    }

    /// <summary>The cheapest tests come first, and with many databases the frequencies are not among them.</summary>
    private bool IsClosed(in Edge edge, long index, long documents)
    {
        bool extensible = edge.Longest < task.Options.MaxLength;
        return task.Admits((int)documents, edge.Longest)
            && (_recent is not null || Passes(index, documents))
            && !(extensible && _left.IsUniform(edge.FirstRow, edge.EndRow))
            && task.Index.Text.IsCanonical(edge.Position, edge.Longest)
            && (_recent is null || Passes(index, documents))
            && !(extensible && _left.AnyKeepsAll(edge.FirstRow, edge.EndRow, (int)documents));
    }

    private bool IsMaximalOnTheLeft(in Edge edge)
    {
        bool extensible = edge.Longest < task.Options.MaxLength;
        return !(extensible && _left.IsUniform(edge.FirstRow, edge.EndRow))
            && task.Index.Text.IsCanonical(edge.Position, edge.Longest)
            && !(extensible && _left.AnyPasses(edge.FirstRow, edge.EndRow));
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

        return task.Test.Passes(_frequencies);
    }
}
