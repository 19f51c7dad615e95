using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Succinct.Basics;
using Succinct.Bits;
using Succinct.Index;

namespace Succinct.Traversal;

/// <summary>Writes one subtree's share of <see cref="DocumentFrequencies"/>. One thread's tool.</summary>
/// <remarks>
/// Each duplicate is charged to the latest boundary between two children of the lowest common ancestor, which is where
/// the next open node starts. Charges wait in a byte per row, so no dynamic bitvector is needed. A row's time is its
/// number plus one, and subtrees must come in ascending order.
/// </remarks>
internal sealed unsafe class DuplicateCounter(ISuffixArray index, int documents, MiningBuffers buffers, Job job) : IDisposable
{
    private readonly RowBlock _block = new(buffers.BlockRows);
    private readonly IRowReader _reader = index.OpenRows(buffers.BlockRows);
    private readonly OpenNodes _open = new(buffers.PlainNodes);
    private readonly NativeBuffer<long> _latestTimes = new(documents);
    private readonly Dictionary<long, long> _overflows = [];
    private long _top;

    /// <returns>The unary charges of the subtree's rows, with none for the first.</returns>
    public BitVector Run(Prefix subtree, DocumentSet found)
    {
        long rows = subtree.EndRow - subtree.FirstRow, duplicates = 0;
        using var charges = new NativeBuffer<byte>(rows);
        _overflows.Clear();
        for (long row = subtree.FirstRow; row < subtree.EndRow; row += _block.Count)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            _block.MoveTo(row, (int)Math.Min(_block.Capacity, subtree.EndRow - row));
            _reader.ReadPositions(_block);
            _block.FindDocuments(index.Text.Segments);
            found.AddAll(new ReadOnlySpan<int>(_block.Documents, _block.Count));
            if (!subtree.EndsSegment)
            {
                _reader.ReadLcps(_block);
                _block.Lcps[0] = row == subtree.FirstRow ? 0 : _block.Lcps[0];
                duplicates += VisitBlock(subtree.FirstRow + 1, charges.Pointer);
            }
        }

        return Encode(charges, duplicates);
    }

    public void Dispose()
    {
        _block.Dispose();
        _reader.Dispose();
        _open.Dispose();
        _latestTimes.Dispose();
    }

    [MethodImpl(Kernel.Loop)]
    private long VisitBlock(long firstTime, byte* charges)
    {
        OpenNode* nodes = _open.Nodes;
        long* starts = _open.Starts, latestTimes = _latestTimes.Pointer;
        int* lcps = _block.Lcps, rowDocuments = _block.Documents;
        long top = _top, duplicates = 0;
        for (long i = 0, count = _block.Count, time = _block.FirstRow + 1; i < count; i++, time++)
        {
            long start = time - 1;
            while (nodes[top].Depth > lcps[i])
            {
                start = starts[top];
                top = top - 1 == _open.LowWater ? _open.Unearth() : top - 1;
            }

            nodes[top + 1].Depth = lcps[i];
            starts[top + 1] = start;
            top += (uint)(nodes[top].Depth - lcps[i]) >> 31;
            top = top == _open.Capacity ? _open.Bury() : top;

            long previous = latestTimes[rowDocuments[i]];
            latestTimes[rowDocuments[i]] = time;
            if (previous >= firstTime)
            {
                starts[top + 1] = time;
                long boundary = _open.StartAfter(top, previous) - firstTime;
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
                bits.Words[bit >> 6] |= 1UL << (int)bit;
            }

            bit += overflow;
        }

        return bits;
    }
}
