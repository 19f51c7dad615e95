using System.Diagnostics;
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
/// one byte per row, so no dynamic bitvector is needed. A row's time is its number plus one, so subtrees must be given in
/// ascending order.
/// </remarks>
internal sealed unsafe class DuplicateCounter : IDisposable
{
    private readonly AllocationGroup _memory = new();
    private readonly ISuffixArray _index;
    private readonly Job _job;
    private readonly RowBlock _block;
    private readonly IRowReader _reader;
    private readonly OpenNodes _open;
    private readonly NativeBuffer<long> _latestTimes;

    // The multiples of 256 that did not fit in a boundary's byte.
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
        long rows = subtree.EndRow - subtree.FirstRow, duplicates = 0;
        using var charges = new NativeBuffer<byte>(rows);
        _overflows.Clear();
        for (long row = subtree.FirstRow; row < subtree.EndRow; row += _block.Count)
        {
            _job.Cancellation.ThrowIfCancellationRequested();
            _block.MoveTo(row, (int)Math.Min(_block.Capacity, subtree.EndRow - row));
            _reader.ReadPositions(_block);
            _block.FindDocuments(_index.Text.Segments);
            found.AddAll(_block.DocumentSpan);
            if (!subtree.EndsSegment)
            {
                _reader.ReadLcps(_block);
                _block.Lcps[0] = row == subtree.FirstRow ? 0 : _block.Lcps[0];
                duplicates += VisitBlock(subtree.FirstRow + 1, charges.Pointer);
            }
        }

        return Encode(charges, duplicates);
    }

    public void Dispose() => _memory.Dispose();

    /// <summary>Charges each duplicate among the block's rows to a boundary, and returns their number.</summary>
    /// <param name="firstTime">The time of the subtree's first row.</param>
    /// <param name="charges">One byte for each row of the subtree. It is not bounds-checked.</param>
    [MethodImpl(Kernel.Loop)]
    private long VisitBlock(long firstTime, byte* charges)
    {
        OpenNode* nodes = _open.Nodes;
        long* starts = _open.Starts, latestTimes = _latestTimes.Pointer;
        int* lcps = _block.Lcps, rowDocuments = _block.Documents;
        long top = _top, duplicates = 0;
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
                duplicates++;
                if (++charges[boundary] == 0)
                {
                    CollectionsMarshal.GetValueRefOrAddDefault(_overflows, boundary, out _) += 256;
                }
            }
        }

        _top = top;
        return duplicates;
    }

    /// <summary>Writes each row's charge in unary: that many zeros, and then a one.</summary>
    [MethodImpl(Kernel.Loop)]
    private BitVector Encode(NativeBuffer<byte> charges, long duplicates)
    {
        var bits = new BitVector(charges.Length + duplicates);
        long row = 0, bit = 0;
        foreach ((long end, long overflow) in _overflows.OrderBy(pair => pair.Key).Append(new(charges.Length, 0)))
        {
            for (; row < end; row++, bit++)
            {
                bit += charges.Pointer[row];
                Debug.Assert(bit < bits.Length, "The charges must add up to the duplicates.");
                bits.Words[bit >> 6] |= 1UL << (int)bit;
            }

            bit += overflow;
        }

        return bits;
    }
}
