using System.Diagnostics;
using Succinct.Bits;

namespace Succinct.Index.Sampled;

/// <summary>The memory of a transform of any form, as a saved index holds it.</summary>
/// <param name="Blocks">The bit planes, with counts from the start of their superblock.</param>
/// <param name="Superblocks">The counts before each superblock, a fixed number of fields each.</param>
/// <param name="SegmentStarts">The rows that hold an end mark. Each is the row of a segment's first suffix, and is labelled with that segment.</param>
internal sealed record BwtArrays(NativeBuffer<ulong> Blocks, NativeBuffer<long> Superblocks, TrackedRows SegmentStarts) : IDisposable
{
    /// <summary>A bit for each row that holds an end mark, where DNA has many of them. It is not saved.</summary>
    public NativeBuffer<ulong>? EndMarks { get; init; }

    public long Bytes => Blocks.Bytes + Superblocks.Bytes + SegmentStarts.Bytes + (EndMarks?.Bytes ?? 0);

    /// <summary>Checks that saved arrays have the given sizes, or allocates empty ones if there are none.</summary>
    public static BwtArrays Of(long words, long sums, int segments, BwtArrays? saved)
    {
        if (saved is not null)
        {
            return new(saved.Blocks.OfLength(words), saved.Superblocks.OfLength(sums), saved.SegmentStarts);
        }

        var memory = new AllocationGroup();
        return new(memory.Allocate<ulong>(words), memory.Allocate<long>(sums), memory.Add(() => new TrackedRows(segments)));
    }

    /// <summary>The same arrays with <see cref="EndMarks"/>, which are set for the segment starts so far. If that fails, all are disposed.</summary>
    public BwtArrays WithEndMarks(long words)
    {
        var memory = new AllocationGroup();
        memory.Add(() => this);
        NativeBuffer<ulong> bits = memory.Allocate<ulong>(words);
        foreach (long row in SegmentStarts.RowBuffer.Slice(0, SegmentStarts.Count))
        {
            bits[row >> 6] |= 1UL << (int)row;
        }

        return this with { EndMarks = bits };
    }

    /// <summary>Turns the counts of each superblock into running sums, which start at the letters' first rows.</summary>
    public unsafe void Accumulate(ReadOnlySpan<long> firstRows, int firstLetterField, int fields, long superblocks)
    {
        Debug.Assert(superblocks * fields <= Superblocks.Length);
        firstRows.CopyTo(Superblocks.Slice(firstLetterField, firstRows.Length));
        long* sums = Superblocks.Pointer;
        for (long field = fields; field < superblocks * fields; field++)
        {
            sums[field] += sums[field - fields];
        }
    }

    public void Dispose()
    {
        Blocks.Dispose();
        Superblocks.Dispose();
        SegmentStarts.Dispose();
        EndMarks?.Dispose();
    }
}
