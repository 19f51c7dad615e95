using System.Diagnostics;
using Succinct.Basics;
using Succinct.Bits;

namespace Succinct.Index.Sampled;

/// <summary>A few rows in ascending order, each with a label, kept current while batches are merged in.</summary>
/// <remarks>Two sentinels stop scans: -1 before the first row, and <see cref="long.MaxValue"/> after the last.</remarks>
internal sealed unsafe class TrackedRows : IDisposable
{
    public TrackedRows(long capacity)
        : this(capacity, new AllocationGroup())
    {
    }

    /// <summary>Takes ownership of buffers that are already full. The rows must be writable.</summary>
    public TrackedRows(NativeBuffer<long> rows, NativeBuffer<int> labels)
        : this(rows, labels, (int)rows.Length)
    {
    }

    private TrackedRows(long capacity, AllocationGroup memory)
        : this(memory.Allocate<long>(capacity), memory.Allocate<int>(capacity), 0)
    {
    }

    private TrackedRows(NativeBuffer<long> rows, NativeBuffer<int> labels, int count)
    {
        (RowBuffer, LabelBuffer, Count) = (rows, labels, count);
        Rows = rows.Pointer;
        Labels = labels.Pointer;
        Rows[-1] = -1;
        Rows[count] = long.MaxValue;
    }

    public NativeBuffer<long> RowBuffer { get; }

    public NativeBuffer<int> LabelBuffer { get; }

    public int Count { get; private set; }

    public long* Rows { get; }

    public int* Labels { get; }

    public long Bytes => RowBuffer.Bytes + LabelBuffer.Bytes;

    /// <summary>How many tracked rows lie before a row.</summary>
    public int Rank(long row) => new ReadOnlySpan<long>(Rows, Count).CountBelow(row);

    /// <summary>Merges in new rows, given as lists whose concatenation is in descending order.</summary>
    public void Insert(IReadOnlyList<List<(long Row, int Label)>> descending)
    {
        int old = Count - 1;
        foreach (List<(long, int)> list in descending)
        {
            Count += list.Count;
        }

        ArgumentOutOfRangeException.ThrowIfGreaterThan(Count, RowBuffer.Length, nameof(descending));
        int target = Count;
        Rows[target] = long.MaxValue;
        foreach (List<(long, int)> list in descending)
        {
            foreach ((long row, int label) in list)
            {
                Debug.Assert(row >= 0 && row < Rows[target]);
                for (; Rows[old] > row; old--)
                {
                    Rows[--target] = Rows[old];
                    Labels[target] = Labels[old];
                }

                Rows[--target] = row;
                Labels[target] = label;
            }
        }
    }

    public void Dispose()
    {
        RowBuffer.Dispose();
        LabelBuffer.Dispose();
    }
}
