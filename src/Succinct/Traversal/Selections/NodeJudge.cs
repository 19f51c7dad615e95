using System.Diagnostics;
using System.Runtime.CompilerServices;
using Succinct.Basics;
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
    private readonly bool _hasManyDatabases = task.Databases > 2;
    private readonly RecentDocuments? _recent = task.Databases > 2 || task.Demand.OpenSink is not null ? new(task.DatabaseOfDocument) : null;

    // Minimal patterns are chosen afterwards from all the passing edges, so none of those may go to a sink.
    private readonly SetSink? _sink = task.Options.Patterns == PatternSelection.Minimal ? null : task.Demand.OpenSink?.Invoke();
    private DocumentSet? _documents;
    private IEdgeSink? _found;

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
            KeepIf(IsClosed(edge, index, node.Documents), edge);
            return total;
        }

        if (!Passes(index, node.Documents))
        {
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
        if (kept && (task.Sieve?.Invoke(_frequencies) ?? true) && !GoesToSink(edge))
        {
            _found!.Add(edge, _frequencies, _buffer);
        }
    }

    /// <summary>Offers an edge of one string to the sink, and drops it if it is on the wrong strand.</summary>
    private bool GoesToSink(in Edge edge)
    {
        if (_sink is null || edge.Shortest < edge.Longest)
        {
            return false;
        }

        if (!task.Index.Text.IsCanonical(edge.Position, edge.Longest))
        {
            return true;
        }

        _recent!.CatchUp(block.Documents, (int)(edge.FirstRow - block.FirstRow));
        _recent.Collect(Numbers.Total(_frequencies), _documents ??= new DocumentSet(task.DatabaseOfDocument.Length));
        return _sink(new HeldString(Spot.At(edge.Position), edge.Longest, (ulong)edge.FirstRow, _frequencies, _documents));
    }

    /// <summary>Runs the cheapest tests first. With more than two databases the frequencies are costly, so they are tested later.</summary>
    private bool IsClosed(in Edge edge, long index, long documents)
    {
        bool extensible = edge.Longest < task.Options.MaxLength;
        return task.Admits(TotalOf(documents), edge.Longest)
            && (_hasManyDatabases || Passes(index, documents))
            && !(extensible && _left.IsUniform(edge.FirstRow, edge.EndRow))
            && task.Index.Text.IsCanonical(edge.Position, edge.Longest)
            && (!_hasManyDatabases || Passes(index, documents))
            && !(extensible && _left.AnyKeepsAll(edge.FirstRow, edge.EndRow, TotalOf(documents)));
    }

    private bool IsMaximalOnTheLeft(in Edge edge)
    {
        bool extensible = edge.Longest < task.Options.MaxLength;
        return !(extensible && _left.IsUniform(edge.FirstRow, edge.EndRow))
            && task.Index.Text.IsCanonical(edge.Position, edge.Longest)
            && !(extensible && _left.AnyPasses(edge.FirstRow, edge.EndRow));
    }

    /// <summary>Tests a node's frequencies, and leaves them in the field for <see cref="KeepIf"/>.</summary>
    private bool Passes(long index, long documents)
    {
        if (!_hasManyDatabases)
        {
            // With a single database, both writes go to the same element and the second is the right one.
            _frequencies[^1] = TotalOf(documents) - InFirstDatabase(documents);
            _frequencies[0] = InFirstDatabase(documents);
        }
        else
        {
            _recent!.CatchUp(block.Documents, (int)index);
            _recent.Split(TotalOf(documents), _frequencies);
        }

        return task.Test.Passes(_frequencies);
    }
}
