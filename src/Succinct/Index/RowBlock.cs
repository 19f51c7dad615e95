using System.Runtime.CompilerServices;
using Succinct.Bits;
using Succinct.Text;

namespace Succinct.Index;

/// <summary>Consecutive rows of the suffix array, decoded: what the traversal reads.</summary>
internal sealed unsafe class RowBlock(int capacity) : IDisposable
{
    /// <summary>The decoder numbers a block's rows in 16 bits.</summary>
    public const int MostRows = 1 << 16;

    private readonly NativeBuffer<long> _positions = new(capacity);
    private readonly NativeBuffer<int> _lcps = new(capacity);
    private readonly NativeBuffer<int> _documents = new(capacity);

    public int Capacity => capacity;

    public long FirstRow { get; private set; }

    public int Count { get; private set; }

    public long EndRow => FirstRow + Count;

    public Span<long> PositionSpan => _positions.Slice(0, Count);

    public Span<int> LcpSpan => _lcps.Slice(0, Count);

    public Span<int> DocumentSpan => _documents.Slice(0, Count);

    public long* Positions => _positions.Pointer;

    /// <summary>The letters that each row shares with the row before it.</summary>
    public int* Lcps => _lcps.Pointer;

    public int* Documents => _documents.Pointer;

    public (long Position, int Lcp) this[int index] => (_positions[index], _lcps[index]);

    /// <summary>What some threads hold for their blocks, given one thread's bytes. A text of few rows does not fill them all.</summary>
    public static long BytesOfThreads(int threads, long bytes, long rows) => Math.Min(threads * bytes, rows * bytes / MostRows);

    public void MoveTo(long firstRow, int count)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, capacity);
        FirstRow = firstRow;
        Count = count;
    }

    /// <summary>Needs the positions.</summary>
    [MethodImpl(Kernel.Loop)]
    public void FindDocuments(SegmentMap segments)
    {
        long* positions = Positions;
        int* documents = Documents;
        for (long i = 0, count = Count; i < count; i++)
        {
            documents[i] = segments.DocumentAt(positions[i]);
        }
    }

    public void Dispose()
    {
        _positions.Dispose();
        _lcps.Dispose();
        _documents.Dispose();
    }
}
