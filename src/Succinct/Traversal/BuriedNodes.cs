using System.Runtime.InteropServices;
using Succinct.Bits;

namespace Succinct.Traversal;

/// <summary>The open nodes under the plain top, in O(n + d log n) bits however deep the path is.</summary>
/// <remarks>
/// Starts and depths both rise along the path, so their differences sum to at most n. A counter holds the documents
/// whose latest row is the node's own, so at most d counters are not zero, and only those are kept.
/// </remarks>
internal sealed class BuriedNodes
{
    private readonly PartialSumStack _starts = new();
    private readonly DeltaStack _depthsAndBestChildren = new();
    private readonly List<Counter> _counters = [];
    private int _emptiedCounters;
    private int _depth = -1;

    public long Count => _starts.Count;

    public long Bits => _starts.Bits + _depthsAndBestChildren.Bits + (128L * _counters.Count);

    public void Push(long start, OpenNode node)
    {
        // The root's counter means nothing.
        if (node.Documents != 0 && Count > 0)
        {
            _counters.Add(new Counter(Count, node.Documents));
        }

        _starts.Push(start - _starts.Total);
        _depthsAndBestChildren.Push(node.Depth - _depth - 1);
        _depthsAndBestChildren.Push(node.BestChild);
        _depth = node.Depth;
    }

    public (long Start, OpenNode Node) Pop()
    {
        long start = _starts.Total;
        var node = new OpenNode { Depth = _depth, BestChild = (int)_depthsAndBestChildren.Pop() };
        _depth -= (int)_depthsAndBestChildren.Pop() + 1;
        _starts.Pop();
        if (_counters.Count > 0 && _counters[^1].Node == Count)
        {
            node.Documents = _counters[^1].Documents;
            _emptiedCounters -= node.Documents == 0 ? 1 : 0;
            _counters.RemoveAt(_counters.Count - 1);
        }

        return (start, node);
    }

    /// <summary>The earliest start that is later than a time, if there is one.</summary>
    public long? StartAfter(long time) => time < _starts.Total ? _starts.Sum(_starts.Search(time) + 1) : null;

    /// <summary>Takes a document from the deepest node that had started by a time.</summary>
    public void CountDuplicate(long previousTime, long unit)
    {
        long node = _starts.Search(previousTime) - 1;
        if (node == 0 || unit == 0)
        {
            return;
        }

        Span<Counter> counters = CollectionsMarshal.AsSpan(_counters);
        ref Counter counter = ref counters[counters.BinarySearch(new Counter(node, 0))];
        counter = counter with { Documents = counter.Documents - unit };
        if (counter.Documents == 0 && ++_emptiedCounters > counters.Length / 2)
        {
            _counters.RemoveAll(other => other.Documents == 0);
            _emptiedCounters = 0;
        }
    }

    private readonly record struct Counter(long Node, long Documents) : IComparable<Counter>
    {
        public int CompareTo(Counter other) => Node.CompareTo(other.Node);
    }
}
