namespace Succinct.Bits;

/// <summary>The step between the two passes of a counting sort in which each thread deals its own share of the items.</summary>
internal static class BucketCursors
{
    /// <summary>Turns each share's count in a bucket into the place of its first item there.</summary>
    /// <param name="counts">The counts of one share after another.</param>
    /// <param name="stride">The distance between two shares' counts.</param>
    /// <param name="buckets">The buckets.</param>
    /// <returns>Where each bucket starts, and then the total.</returns>
    public static int[] FromCounts(Span<int> counts, int stride, int buckets)
    {
        int[] starts = new int[buckets + 1];
        for (int bucket = 0, dealt = 0; bucket < buckets; starts[++bucket] = dealt)
        {
            for (int cursor = bucket; cursor < counts.Length; cursor += stride)
            {
                (counts[cursor], dealt) = (dealt, dealt + counts[cursor]);
            }
        }

        return starts;
    }
}
