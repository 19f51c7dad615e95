using Succinct.Basics;
using Succinct.Bits;

namespace Succinct.Traversal;

/// <summary>Does the work of <see cref="MinimalEdges"/> for characters and words, which are too many to take a pass each.</summary>
/// <remarks>
/// One pass lists the strings whose prefix does not pass. A second extends every passing edge to the left, and strikes those
/// extensions from the list. They are sorted in batches, so that the list is read in order.
/// </remarks>
internal static class MinimalSymbolEdges
{
    public const int BatchBytes = 4 << 20;

    private const int BatchExtensions = BatchBytes / 32;

    /// <summary>A batch with its buffers, and a bit for each row.</summary>
    public static long BytesFor(long slots) => Math.Min(BatchBytes + (2 << 20), 2 * Spool.MostBytesOf(slots)) + (slots / 8);

    /// <param name="passing">Every passing edge in lexicographic order. It is enumerated more than once.</param>
    /// <param name="task">The question, and the index whose rows they name.</param>
    /// <param name="fewestRows">The rows that any passing string has in that index.</param>
    /// <param name="job">Cancellation.</param>
    public static IEnumerable<KeptEdge> Select(IEnumerable<KeptEdge> passing, RowTask task, int fewestRows, Job job)
    {
        using var spool = new Spool(task.Options.Buffers.SpoolBytes / 4);
        var candidates = new PassingEdges(spool, task.Databases);
        var ancestors = new MinimalEdges.Ancestors(task.Index.Text.Length);
        foreach ((Edge edge, int[] frequencies) in passing)
        {
            if (ancestors.Enter(edge) != edge.Shortest - 1 || edge.Shortest == task.Options.MinLength)
            {
                candidates.Add(edge with { Longest = edge.Shortest }, frequencies);
            }
        }

        candidates.Finish();
        using var struck = new BitVector(candidates.Count);
        var reader = new PassingEdges.Reader(candidates);
        var left = new LeftSymbols(task.Index);
        List<Extension> batch = [];
        foreach (Edge edge in passing.Select(kept => kept.Edge).Where(edge => edge.Shortest < task.Options.MaxLength))
        {
            left.MoveTo(edge.FirstRow, edge.EndRow, fewestRows);
            while (left.Next(out long firstRow, out _))
            {
                batch.Add(new Extension(firstRow, edge.Shortest + 1, edge.Longest + 1));
                if (batch.Count == BatchExtensions)
                {
                    Strike(batch, reader, struck);
                }
            }
        }

        Strike(batch, reader, struck);
        long index = 0;
        foreach (KeptEdge kept in candidates.InOrder(job.Cancellation).Where(_ => !struck[index++]))
        {
            yield return kept;
        }
    }

    private static void Strike(List<Extension> batch, PassingEdges.Reader candidates, BitVector struck)
    {
        batch.Sort();
        foreach ((long firstRow, int shortest, int longest) in batch)
        {
            for (long i = candidates.LastBy(firstRow, longest); i >= 0 && candidates.EdgeAt(i) is var edge && edge.FirstRow == firstRow && edge.Shortest >= shortest; i--)
            {
                struck.Set(i);
            }
        }

        batch.Clear();
    }

    private readonly record struct Extension(long FirstRow, int Shortest, int Longest) : IComparable<Extension>
    {
        public int CompareTo(Extension other) => FirstRow.CompareTo(other.FirstRow);
    }
}
