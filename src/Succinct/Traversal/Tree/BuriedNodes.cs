using System.Diagnostics;
using System.Numerics;
using System.Runtime.InteropServices;
using Succinct.Bits;
using Succinct.Text;

namespace Succinct.Traversal;

/// <summary>The open nodes that do not fit in the plain arrays of <see cref="OpenNodes"/>, in O(n + d log n) bits however deep the path is.</summary>
/// <remarks>
/// Starts and depths both rise along the path, so their differences sum to at most n, and are stored in δ codes. Each document
/// is counted only at the node that holds its latest row. So at most d counters are not zero, and only those are stored.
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

    /// <summary>Each thread may be deep in another tandem repeat, whose every copy is a node of about 12 bits.</summary>
    public static long BytesFor(TextShape text, int strands, int longest, int threads)
    {
        long paths = Math.Min(threads, BitOperations.PopCount(text.Tandems.Units) * strands);
        return Math.Min(text.Slots * strands, paths * Math.Min(text.Tandems.Copies, longest)) * 12 / 8;
    }

    public void Push(long start, OpenNode node)
    {
        // The root's counter is never used, so it is not stored.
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

    /// <summary>Subtracts a duplicate from the counter of the deepest node that had started by a time.</summary>
    public void CountDuplicate(long previousTime, long unit)
    {
        long node = _starts.Search(previousTime) - 1;
        if (node == 0 || unit == 0)
        {
            return;
        }

        Span<Counter> counters = CollectionsMarshal.AsSpan(_counters);
        int index = counters.BinarySearch(new Counter(node, 0));
        Debug.Assert(index >= 0, "The node that holds a document's latest row has no counter.");
        ref Counter counter = ref counters[index];
        counter = counter with { Documents = counter.Documents - unit };

        // Emptied counters are removed together once they are the majority, which takes amortised constant time.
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
