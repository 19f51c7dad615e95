using Succinct.Basics;
using Succinct.Index;
using Succinct.Text;

namespace Succinct.Traversal;

/// <summary>Visits every branching substring in post-order, folding a value over its occurrences (Kasai, Arimura and Arikawa).</summary>
/// <remarks>The values have a type of the caller's choice, so they are kept on an ordinary stack and not a succinct one.</remarks>
internal static class BranchFold
{
    public static IEnumerable<(Locus Node, T Value)> Run<T>(Corpus corpus, ISuffixArray index, Func<long, T> leaf, Func<T, T, T> combine, Job job)
    {
        index.Verify(job);
        var open = new Stack<(int Depth, long FirstRow, T Value)>();

        // Skipping the rows of left-out documents gives the suffix tree of the other documents.
        (long FirstRow, long Position, T Value)? previous = null;
        long row = 0;
        foreach ((long position, int depth) in KeptRows(corpus, index, job).Append((-1, 0)))
        {
            if (previous is var (firstRow, lastPosition, value))
            {
                while (open.TryPeek(out (int Depth, long FirstRow, T Value) node) && node.Depth > depth)
                {
                    open.Pop();
                    (firstRow, value) = (node.FirstRow, combine(node.Value, value));
                    yield return (new Locus(lastPosition, node.Depth, Locus.Unknown, row - firstRow), value);
                }

                if (open.TryPeek(out (int Depth, long FirstRow, T Value) parent) && parent.Depth == depth)
                {
                    open.Pop();
                    (firstRow, value) = (parent.FirstRow, combine(parent.Value, value));
                }

                if (depth > 0)
                {
                    open.Push((depth, firstRow, value));
                }
            }

            previous = position < 0 ? null : (row++, position, leaf(position));
        }
    }

    private static IEnumerable<(long Position, int Depth)> KeptRows(Corpus corpus, ISuffixArray index, Job job)
    {
        using var block = new RowBlock(RowBlock.MostRows);
        using IRowReader reader = index.OpenRows(block.Capacity);
        int depth = 0;
        for (long row = index.Text.Segments.Count; row < index.Text.Length; row += block.Count)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            job.Report(Phase.Mining, (double)row / index.Text.Length);
            block.MoveTo(row, (int)Math.Min(block.Capacity, index.Text.Length - row));
            reader.ReadPositions(block);
            reader.ReadLcps(block);
            index.Text.Symbols?.ToSymbols(block.PositionSpan, block.LcpSpan);
            for (int i = 0; i < block.Count; i++)
            {
                (long position, int lcp) = block[i];
                depth = Math.Min(depth, lcp);
                if (corpus.DatabaseOfDocument[index.Text.Segments.DocumentAt(position)] >= 0 && index.Text.Symbols?.From(position) != 0)
                {
                    yield return (position, depth);
                    depth = int.MaxValue;
                }
            }
        }
    }
}
