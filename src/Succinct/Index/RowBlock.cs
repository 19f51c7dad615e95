using System.Diagnostics;
using System.Runtime.CompilerServices;
using Succinct.Bits;
using Succinct.Text;

namespace Succinct.Index;

/// <summary>Consecutive rows of the suffix array, decoded for the traversal. Not thread-safe.</summary>
/// <remarks>The pointers are for hot loops. They point to <see cref="Count"/> valid elements, and are null once the block is disposed.</remarks>
internal sealed unsafe class RowBlock : IDisposable
{
    /// <summary>The decoder numbers a block's rows in 16 bits.</summary>
    public const int MostRows = 1 << 16;

    private readonly AllocationGroup _memory = new();
    private readonly NativeBuffer<long> _positions;
    private readonly NativeBuffer<int> _lcps;
    private readonly NativeBuffer<int> _documents;

    public RowBlock(int capacity)
    {
        Capacity = capacity;
        _positions = _memory.Allocate<long>(capacity);
        _lcps = _memory.Allocate<int>(capacity);
        _documents = _memory.Allocate<int>(capacity);
    }

    public int Capacity { get; }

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

    /// <summary>The memory of all threads' blocks, given one thread's bytes. It is less for a text with too few rows to fill them.</summary>
    public static long BytesOfThreads(int threads, long bytes, long rows) => Math.Min(threads * bytes, rows * bytes / MostRows);

    public void MoveTo(long firstRow, int count)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, Capacity);
        Debug.Assert(firstRow >= 0 && count >= 0);
        FirstRow = firstRow;
        Count = count;
    }

    /// <summary>Looks up the document of each row. The block must hold its positions.</summary>
    [SkipLocalsInit]
    public void FindDocuments(SegmentMap segments)
    {
        Debug.Assert(Positions != null, "The block is disposed.");
        int* unusedLetters = stackalloc int[Cache.Burst];
        for (int done = 0; done < Count; done += Cache.Burst)
        {
            segments.FindDocuments(Positions + done, Math.Min(Cache.Burst, Count - done), Documents + done, unusedLetters);
        }
    }

    public void Dispose() => _memory.Dispose();
}
