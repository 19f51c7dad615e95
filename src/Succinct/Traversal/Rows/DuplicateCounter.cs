using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Succinct.Basics;
using Succinct.Bits;
using Succinct.Index;

namespace Succinct.Traversal;

/// <summary>Writes one subtree's share of <see cref="DocumentFrequencies"/>. Not thread-safe.</summary>
/// <remarks>
/// A duplicate is charged to a boundary between two children of the lowest common ancestor of its row and its document's
/// previous row. The latest such boundary is used, which is where the next deeper open node starts. Charges are collected in
/// one byte per row of a window, so no dynamic bitvector is needed. Those that fall before the window are kept aside: each
/// document has at most one, and only the open nodes take them. A row's time is its number plus one, so subtrees must be given in
/// ascending order.
/// </remarks>
internal sealed unsafe class DuplicateCounter : IDisposable
{
    private const int BlocksPerWindow = 16;

    private readonly AllocationGroup _memory = new();
    private readonly ISuffixArray _index;
    private readonly Job _job;
    private readonly RowBlock _block;
    private readonly IRowReader _reader;
    private readonly OpenNodes _open;
    private readonly NativeBuffer<long> _latestTimes;

    // For each boundary, the charges that came after its window, and the multiples of 256 that did not fit in its byte.
    private readonly Dictionary<long, long> _overflows = [];
    private long _top;

    public DuplicateCounter(ISuffixArray index, int documents, MiningBuffers buffers, Job job)
    {
        (_index, _job) = (index, job);
        _block = _memory.Add(() => new RowBlock(buffers.BlockRows));
        _reader = _memory.Add(() => index.OpenRows(buffers.BlockRows));
        _open = _memory.Add(() => new OpenNodes(buffers.PlainNodes));
        _latestTimes = _memory.Allocate<long>(documents);
    }

    /// <returns>The unary charges of the subtree's rows, with none for the first.</returns>
    public BitVector Run(Prefix subtree, DocumentSet found)
    {
        List<BitVector> windows = [];
        _overflows.Clear();
        try
        {
            long windowRows = (long)BlocksPerWindow * _block.Capacity;
            for (long row = subtree.FirstRow; row < subtree.EndRow; row += windowRows)
            {
                windows.Add(RunWindow(subtree, row, Math.Min(row + windowRows, subtree.EndRow), found));
            }

            return Join(windows);
        }
        finally
        {
            windows.ForEach(window => window.Dispose());
        }
    }

    public void Dispose() => _memory.Dispose();

    private BitVector RunWindow(Prefix subtree, long firstRow, long endRow, DocumentSet found)
    {
        using var charges = new NativeBuffer<byte>(endRow - firstRow);
        for (long row = firstRow; row < endRow; row += _block.Count)
        {
            _job.Cancellation.ThrowIfCancellationRequested();
            _block.MoveTo(row, (int)Math.Min(_block.Capacity, endRow - row));
            _reader.ReadPositions(_block);
            _block.FindDocuments(_index.Text.Segments);
            found.AddAll(_block.DocumentSpan);
            if (!subtree.EndsSegment)
            {
                _reader.ReadLcps(_block);
                _block.Lcps[0] = row == subtree.FirstRow ? 0 : _block.Lcps[0];
                VisitBlock(subtree.FirstRow + 1, firstRow - subtree.FirstRow, charges.Pointer);
            }
        }

        return Encode(charges);
    }

    /// <summary>Charges each duplicate among the block's rows to a boundary.</summary>
    /// <param name="firstTime">The time of the subtree's first row.</param>
    /// <param name="windowStart">The window's first row, counted from the subtree's.</param>
    /// <param name="charges">One byte for each row of the window. It is not bounds-checked.</param>
    [MethodImpl(Kernel.Loop)]
    private void VisitBlock(long firstTime, long windowStart, byte* charges)
    {
        OpenNode* nodes = _open.Nodes;
        long* starts = _open.Starts, latestTimes = _latestTimes.Pointer;
        int* lcps = _block.Lcps, rowDocuments = _block.Documents;
        long top = _top;
        for (long i = 0, count = _block.Count, time = _block.FirstRow + 1; i < count; i++, time++)
        {
            Debug.Assert(top > _open.LowWater && top < _open.Capacity, "The top must be a plain node with a free slot after it.");
            Debug.Assert((uint)rowDocuments[i] < _latestTimes.Length, "The row's document is unknown.");
            long start = time - 1;
            while (nodes[top].Depth > lcps[i])
            {
                start = starts[top];
                top = top - 1 == _open.LowWater ? _open.Unearth() : top - 1;
            }

            // To avoid a branch, a new node is always written after the top. It is pushed only if it is deeper than the top.
            nodes[top + 1].Depth = lcps[i];
            starts[top + 1] = start;
            top += Branchless.OneIfLess(nodes[top].Depth, lcps[i]);
            top = top == _open.Capacity ? _open.Bury() : top;

            long previous = latestTimes[rowDocuments[i]];
            latestTimes[rowDocuments[i]] = time;
            if (previous >= firstTime)
            {
                // The row itself acts as the deepest open node, so the search always finds a later start.
                starts[top + 1] = time;
                long boundary = _open.StartAfter(top, previous) - firstTime;
                Debug.Assert(boundary > 0 && boundary <= time - firstTime, "A charge must fall on a boundary that has been passed.");
                if (boundary < windowStart || ++charges[boundary - windowStart] == 0)
                {
                    CollectionsMarshal.GetValueRefOrAddDefault(_overflows, boundary, out _) += boundary < windowStart ? 1 : 256;
                }
            }
        }

        _top = top;
    }

    /// <summary>Writes each row's charge in unary: that many zeros, and then a one.</summary>
    [MethodImpl(Kernel.Loop)]
    private static BitVector Encode(NativeBuffer<byte> charges)
    {
        long length = charges.Length;
        for (long row = 0; row < charges.Length; row++)
        {
            length += charges.Pointer[row];
        }

        var bits = new BitVector(length);
        for (long row = 0, bit = 0; row < charges.Length; row++, bit++)
        {
            bit += charges.Pointer[row];
            bits.Words[bit >> 6] |= 1UL << (int)bit;
        }

        return bits;
    }

    /// <summary>Concatenates the windows, and adds the zeros that were kept aside. Each window is freed once it is copied.</summary>
    [MethodImpl(Kernel.Loop)]
    private BitVector Join(List<BitVector> windows)
    {
        KeyValuePair<long, long>[] overflows = [.. _overflows.OrderBy(pair => pair.Key), new(-1, 0)];
        var bits = new BitVector(windows.Sum(window => window.Length) + _overflows.Values.Sum());
        long row = 0, offset = 0, next = 0;
        foreach (BitVector window in windows)
        {
            for (long word = 0; word << 6 < window.Length; word++)
            {
                for (ulong ones = window.Words[word]; ones != 0; ones &= ones - 1)
                {
                    offset += row++ == overflows[next].Key ? overflows[next++].Value : 0;
                    long bit = offset + (word << 6) + BitOperations.TrailingZeroCount(ones);
                    Debug.Assert(bit < bits.Length, "The charges must add up to the duplicates.");
                    bits.Words[bit >> 6] |= 1UL << (int)bit;
                }
            }

            offset += window.Length;
            window.Dispose();
        }

        return bits;
    }
}
