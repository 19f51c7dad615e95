using Succinct.Bits;

namespace Succinct.Indexing;

/// <summary>A few rows in ascending order, each with a label, kept current while batches are merged in.</summary>
/// <remarks>A row of -1 stands before the first and the largest number after the last, to stop scans.</remarks>
internal sealed unsafe class TrackedRows : IDisposable
{
    private readonly NativeBuffer<long> _rows;
    private readonly NativeBuffer<int> _labels;

    public TrackedRows(long capacity)
    {
        _rows = new NativeBuffer<long>(capacity);
        _labels = new NativeBuffer<int>(capacity);
        Rows = _rows.Pointer;
        Labels = _labels.Pointer;
        Rows[-1] = -1;
        Rows[0] = long.MaxValue;
    }

    public int Count { get; private set; }

    public long* Rows { get; }

    public int* Labels { get; }

    public long Bytes => _rows.Bytes + _labels.Bytes;

    /// <summary>How many tracked rows lie before a row.</summary>
    public int Rank(long row)
    {
        int found = new ReadOnlySpan<long>(Rows, Count).BinarySearch(row);
        return found < 0 ? ~found : found;
    }

    /// <summary>Merges in new rows, given as lists that descend both within and from one to the next.</summary>
    public void Insert(IReadOnlyList<List<(long Row, int Label)>> descending)
    {
        int old = Count - 1;
        foreach (List<(long, int)> list in descending)
        {
            Count += list.Count;
        }

        ArgumentOutOfRangeException.ThrowIfGreaterThan(Count, _rows.Length, nameof(descending));
        int target = Count;
        Rows[target] = long.MaxValue;
        foreach (List<(long, int)> list in descending)
        {
            foreach ((long row, int label) in list)
            {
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
        _rows.Dispose();
        _labels.Dispose();
    }
}
