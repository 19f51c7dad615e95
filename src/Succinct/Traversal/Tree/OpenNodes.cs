using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Succinct.Bits;

namespace Succinct.Traversal;

/// <summary>A node of the suffix tree whose last row is still to come.</summary>
internal struct OpenNode
{
    /// <summary>
    /// Hui's counter: occurrences less duplicates, among the rows that belong to no deeper open node. The low 32 bits count
    /// all databases, and the high 32 bits count the first database.
    /// </summary>
    public long Documents;

    public int Depth;

    /// <summary>The highest value that the traversal has recorded for any of its finished children.</summary>
    public int BestChild;
}

/// <summary>The stack of nodes from the root to the current row. Its top is plain arrays, and the rest is a <see cref="BuriedNodes"/>.</summary>
/// <remarks>
/// The caller keeps the index of the top, and calls <see cref="Bury"/> when it reaches <see cref="Capacity"/> and
/// <see cref="Unearth"/> when it falls to <see cref="LowWater"/>. A row is identified by its time, which counts the rows visited
/// so far. It is not thread-safe.
/// </remarks>
internal sealed unsafe class OpenNodes : IDisposable
{
    /// <summary>The nodes that one vector search covers. Near the bottom it reads into the buffer's margin, which holds zeros.</summary>
    private const int Window = 16;

    private readonly AllocationGroup _memory = new();
    private readonly NativeBuffer<OpenNode> _nodes;
    private readonly NativeBuffer<long> _starts;
    private readonly BuriedNodes _buried = new();

    public OpenNodes(int capacity)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(capacity, 4 * Window);
        Capacity = capacity;
        _nodes = _memory.Allocate<OpenNode>(capacity + 1);
        _starts = _memory.Allocate<long>(capacity + 1);
    }

    public int Capacity { get; }

    public int LowWater { get; private set; } = -1;

    /// <summary>The nodes. The root is the first, until it is buried.</summary>
    public OpenNode* Nodes => _nodes.Pointer;

    /// <summary>The time of each node's first row; zero for the root.</summary>
    public long* Starts => _starts.Pointer;

    /// <summary>How many of the 16 starts that end at <paramref name="top"/> are later than a time. They must ascend.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long CountLater(long* top, long time)
    {
        if (Vector512.IsHardwareAccelerated)
        {
            var times = Vector512.Create(time);
            return BitOperations.PopCount(Vector512.GreaterThan(Vector512.Load(top - 15), times).ExtractMostSignificantBits())
                + BitOperations.PopCount(Vector512.GreaterThan(Vector512.Load(top - 7), times).ExtractMostSignificantBits());
        }

        if (Vector256.IsHardwareAccelerated)
        {
            var times = Vector256.Create(time);
            return -Vector256.Sum(Vector256.GreaterThan(Vector256.Load(top - 15), times) + Vector256.GreaterThan(Vector256.Load(top - 11), times)
                + Vector256.GreaterThan(Vector256.Load(top - 7), times) + Vector256.GreaterThan(Vector256.Load(top - 3), times));
        }

        return CountLaterScalar(top, time);
    }

    /// <summary>The same count as <see cref="CountLater"/>, by a binary search without branches.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long CountLaterScalar(long* top, long time)
    {
        long later = Branchless.MaskIfLess(time, top[-7]) & 8;
        later += Branchless.MaskIfLess(time, top[-later - 3]) & 4;
        later += Branchless.MaskIfLess(time, top[-later - 1]) & 2;
        later += Branchless.OneIfLess(time, top[-later]);
        return later + Branchless.OneIfLess(time, top[-later]);
    }

    /// <summary>
    /// Hui's step: counts a duplicate at the lowest common ancestor of the current row and its document's previous one,
    /// which is the deepest open node that had started by then.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CountDuplicate(OpenNode* nodes, long* starts, long top, long previousTime, long unit)
    {
        Debug.Assert(top >= 0 && top < Capacity && nodes == Nodes && starts == Starts);

        // In a repeat the ancestor is near the top, and otherwise it is usually near the root. One of those windows is searched.
        long windowEnd = starts[top - Window + 1] <= previousTime ? top : Window - 1;
        long node = windowEnd - CountLater(starts + windowEnd, previousTime);

        // The node is the ancestor if it is the top, or if the next node started too late.
        long negativeIfTop = top - node - 1;
        long negativeIfNextIsLater = previousTime - starts[node + 1];
        if (Branchless.EitherNegative(negativeIfTop, negativeIfNextIsLater) && node >= 0)
        {
            nodes[node].Documents -= unit;
        }
        else
        {
            CountDeepDuplicate(top - Window, previousTime, unit);
        }
    }

    /// <summary>The earliest start that is later than a time. The slot above the top must hold one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long StartAfter(long top, long time)
    {
        long* starts = Starts;
        Debug.Assert(top >= 0 && top < Capacity && starts[top + 1] > time);
        long later = CountLater(starts + top, time);
        if (later < Window)
        {
            return starts[top - later + 1];
        }

        if (starts[0] <= time)
        {
            return starts[DeepestBy(top - Window, time) + 1];
        }

        return _buried.StartAfter(time) ?? starts[0];
    }

    /// <summary>Moves the lower half of a full stack into the succinct store, and returns the new top.</summary>
    public int Bury()
    {
        int half = Capacity / 2;
        for (int i = 0; i < half; i++)
        {
            _buried.Push(Starts[i], Nodes[i]);
        }

        Move(half, 0, Capacity + 1 - half);
        LowWater = Window - 1;
        return Capacity - half;
    }

    /// <summary>Brings buried nodes back under a nearly empty stack, and returns the new top.</summary>
    public int Unearth()
    {
        int half = Capacity / 2;
        Debug.Assert(_buried.Count >= half);
        Move(0, half, Window);
        for (int i = half - 1; i >= 0; i--)
        {
            (Starts[i], Nodes[i]) = _buried.Pop();
        }

        LowWater = _buried.Count > 0 ? Window - 1 : -1;
        return half + Window - 1;
    }

    public void Dispose() => _memory.Dispose();

    private void Move(int from, int to, int count)
    {
        _nodes.Slice(from, count).CopyTo(_nodes.Slice(to, count));
        _starts.Slice(from, count).CopyTo(_starts.Slice(to, count));
    }

    [MethodImpl(Kernel.Loop)]
    private void CountDeepDuplicate(long top, long previousTime, long unit)
    {
        if (Starts[0] > previousTime)
        {
            _buried.CountDuplicate(previousTime, unit);
        }
        else
        {
            Nodes[DeepestBy(top, previousTime)].Documents -= unit;
        }
    }

    /// <summary>The deepest plain node, up to <paramref name="top"/>, that had started by a time. The bottom plain node must be such a node.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long DeepestBy(long top, long time)
    {
        long* starts = Starts;
        Debug.Assert(starts[0] <= time);
        long node = 0;
        for (long candidates = top + 1; candidates > 1; candidates -= candidates >> 1)
        {
            long half = candidates >> 1;
            long startedTooLate = Branchless.MaskIfLess(time, starts[node + half]);
            node += half & ~startedTooLate;
        }

        return node;
    }
}
