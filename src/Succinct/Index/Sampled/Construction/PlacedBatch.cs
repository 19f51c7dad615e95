using System.Diagnostics;

namespace Succinct.Index.Sampled.Construction;

/// <summary>A sorted batch and where its suffixes belong.</summary>
internal readonly unsafe struct PlacedBatch(long start, int length, int* suffixes, long* placements)
{
    public long Start => start;

    public int Length => length;

    public int* Suffixes => suffixes;

    public long* Placements => placements;

    /// <summary>The row that the suffix of a given rank in the batch has after the merge.</summary>
    public long RowOf(int rank)
    {
        Debug.Assert((uint)rank < (uint)length);
        long smallerOldSuffixes = placements[suffixes[rank]] >> Placement.RankShift;
        return smallerOldSuffixes + rank;
    }

    /// <summary>How many of the batch's suffixes will lie before a row after the merge.</summary>
    public int CountBefore(long row)
    {
        int low = 0;
        for (int high = length; low < high;)
        {
            int middle = (low + high) >>> 1;
            (low, high) = RowOf(middle) < row ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
