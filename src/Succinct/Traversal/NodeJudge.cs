using System.Diagnostics;
using System.Runtime.CompilerServices;
using Succinct.Index;
using Succinct.Text;

namespace Succinct.Traversal;

/// <summary>Applies the predicate and the selection to the nodes that a traversal closes. Not thread-safe.</summary>
internal sealed unsafe class NodeJudge(RowTask task, RowBlock block, IRowReader reader) : IDisposable
{
    /// <summary>The verdict on a node that passes, where maximal patterns are wanted. It is above any number of documents.</summary>
    private const int PassingChild = int.MaxValue;

    private readonly int[] _frequencies = new int[task.Databases];
    private readonly byte[] _buffer = EdgeList.MakeBuffer(task.Databases);
    private readonly LeftExtensions _left = new(task, block, reader);
    private readonly RecentDocuments? _recent = task.Databases > 2 ? new RecentDocuments(task.DatabaseOfDocument) : null;
    private IEdgeSink? _found;
    private Fate _fate;

    public void StartSubtree(IEdgeSink found)
    {
        _found = found;
        _recent?.Clear();
    }

    public void StartBlock() => _recent?.StartBlock(block.Count);

    public void FinishBlock() => _recent?.CatchUp(block.Documents, 0);

    public void FinishSubtree() => _found?.Flush(_buffer);

    /// <summary>Judges the edge into a node.</summary>
    /// <param name="index">Where the node's first row lies in the block.</param>
    /// <param name="rows">The node's rows.</param>
    /// <param name="shortest">The length of the edge's first string.</param>
    /// <param name="node">The node.</param>
    /// <returns>
    /// The verdict for the parent: its number of documents, or <see cref="PassingChild"/>. For a node that it does not judge, the
    /// traversal gives the same where closed patterns are wanted. Otherwise such a node has too few documents to matter.
    /// </returns>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public int Judge(long index, long rows, int shortest, OpenNode node)
    {
        Debug.Assert(index >= 0 && index < block.Count, "The node's first row must be in the block.");
        long firstRow = block.FirstRow + index;
        var edge = new Edge(firstRow, rows, block.Positions[index], node.Depth, node.Depth);
        int total = TotalOf(node.Documents);
        if (task.Options.Patterns == PatternSelection.Closed)
        {
            KeepIf(IsClosed(edge, index, node.Documents, isTested: false), edge);
            return total;
        }

        if (Test(index, node.Documents) != Fate.Passes)
        {
            KeepIf(_fate == Fate.Misses && node.BestChild != total && IsClosed(edge, index, node.Documents, isTested: true), edge);
            return total;
        }

        if (task.Options.Patterns == PatternSelection.Maximal)
        {
            KeepIf(node.BestChild != PassingChild && IsMaximalOnTheLeft(edge), edge);
            return PassingChild;
        }

        KeepIf(!task.Options.OnlyRepeats || Repeats.Keeps(task, _left, edge), edge with { Shortest = shortest });
        return total;
    }

    public void Dispose()
    {
        _left.Dispose();
        _recent?.Dispose();
    }

    /// <summary>The low half of <see cref="OpenNode.Documents"/>, which counts the documents of all databases.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int TotalOf(long documents) => (int)documents;

    /// <summary>The high half of <see cref="OpenNode.Documents"/>, which counts those of the first database.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int InFirstDatabase(long documents) => (int)(documents >> 32);

    private void KeepIf(bool kept, in Edge edge)
    {
        if (kept && _fate == Fate.Misses)
        {
            task.Misses!.Add(edge, _frequencies, []);
        }
        else if (kept && (task.Sieve?.Invoke(_frequencies) ?? true))
        {
            _found!.Add(edge, _frequencies, _buffer);
        }
    }

    /// <summary>Runs the cheapest tests first. With more than two databases the frequencies are costly, so they are tested later.</summary>
    private bool IsClosed(in Edge edge, long index, long documents, bool isTested)
    {
        bool extensible = edge.Longest < task.Options.MaxLength;
        return task.Admits(TotalOf(documents), edge.Longest)
            && (isTested || _recent is not null || Test(index, documents) != Fate.Fails)
            && !(extensible && _left.IsUniform(edge.FirstRow, edge.EndRow))
            && task.Index.Text.IsCanonical(edge.Position, edge.Longest)
            && (isTested || _recent is null || Test(index, documents) != Fate.Fails)
            && !(extensible && _left.AnyKeepsAll(edge.FirstRow, edge.EndRow, TotalOf(documents)));
    }

    private bool IsMaximalOnTheLeft(in Edge edge)
    {
        bool extensible = edge.Longest < task.Options.MaxLength;
        return !(extensible && _left.IsUniform(edge.FirstRow, edge.EndRow))
            && task.Index.Text.IsCanonical(edge.Position, edge.Longest)
            && !(extensible && _left.AnyPasses(edge.FirstRow, edge.EndRow));
    }

    /// <summary>Computes a node's frequencies and their fate, and leaves both in fields for <see cref="KeepIf"/>.</summary>
    private Fate Test(long index, long documents)
    {
        if (_recent is null)
        {
            // With a single database, both writes go to the same element and the second is the right one.
            _frequencies[^1] = TotalOf(documents) - InFirstDatabase(documents);
            _frequencies[0] = InFirstDatabase(documents);
        }
        else
        {
            _recent.CatchUp(block.Documents, (int)index);
            _recent.Split(TotalOf(documents), _frequencies);
        }

        return _fate = task.FateOf(_frequencies);
    }
}
