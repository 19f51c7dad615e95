using Succinct.Basics;
using Succinct.Bits;
using Succinct.Index;

namespace Succinct.Traversal;

/// <summary>Picks, from all passing edges, the strings that stop passing when cut at either end.</summary>
/// <remarks>
/// Only the first string of an edge can be minimal, and only if the parent's edge does not pass. It remains to test the string
/// without its first letter c. If that shorter string passes, LF for c maps its first row to this string's first row. LF
/// preserves order, so one more pass over the edges serves all strings that start with c.
/// </remarks>
internal static class MinimalEdges
{
    /// <inheritdoc cref="MinimalSymbolEdges.Select"/>
    public static IEnumerable<KeptEdge> Select(IEnumerable<KeptEdge> passing, RowTask task, int fewestRows, Job job) =>
        task.Index.Text.Symbols is null ? Select(passing, task.Index, task.Options.MinLength) : MinimalSymbolEdges.Select(passing, task, fewestRows, job);

    /// <param name="passing">Every passing edge in lexicographic order. It is enumerated once more for each letter.</param>
    /// <param name="index">The index whose rows they name.</param>
    /// <param name="minLength">The length under which nothing passes.</param>
    private static IEnumerable<KeptEdge> Select(IEnumerable<KeptEdge> passing, ISuffixArray index, int minLength)
    {
        ImageCursor? images = null;
        var ancestors = new Ancestors(index.Text.Length);
        try
        {
            foreach ((Edge edge, int[] frequencies) in passing)
            {
                bool parentPasses = ancestors.Enter(edge) == edge.Shortest - 1;
                if (parentPasses && edge.Shortest > minLength)
                {
                    continue;
                }

                int symbol = images?.Symbol ?? 1;
                while (index.Bwt.Step(symbol, index.Text.Length) <= edge.FirstRow)
                {
                    symbol++;
                }

                if (images?.Symbol != symbol)
                {
                    images?.Dispose();
                    images = new ImageCursor(passing, index.Bwt, symbol);
                }

                if (edge.Shortest == minLength || !images.Holds(edge.FirstRow, edge.Shortest))
                {
                    yield return new KeptEdge(edge with { Longest = edge.Shortest }, frequencies);
                }
            }
        }
        finally
        {
            images?.Dispose();
        }
    }

    /// <summary>The passing ancestors of the current edge. There can be millions, so they are kept on succinct stacks.</summary>
    internal sealed class Ancestors(long rows)
    {
        private readonly PartialSumStack _rowsAfter = new();
        private readonly PartialSumStack _depths = new();

        /// <returns>The depth at which the edge's nearest passing ancestor ends, or zero if there is none.</returns>
        public long Enter(Edge edge)
        {
            while (rows - _rowsAfter.Total <= edge.FirstRow)
            {
                _rowsAfter.Pop();
                _depths.Pop();
            }

            long ancestorDepth = _depths.Total;
            _rowsAfter.Push(rows - edge.EndRow - _rowsAfter.Total);
            _depths.Push(edge.Longest - ancestorDepth);
            return ancestorDepth;
        }
    }

    /// <summary>Tests whether a string is a given letter followed by a passing string. Queries must come in lexicographic order.</summary>
    private sealed class ImageCursor(IEnumerable<KeptEdge> passing, IBackwardSearch bwt, int symbol) : IDisposable
    {
        private readonly IEnumerator<KeptEdge> _sources = passing.GetEnumerator();
        private (long FirstRow, int Shortest, int Longest) _source = (-1, 0, 0);

        public int Symbol => symbol;

        public bool Holds(long firstRow, int length)
        {
            while (_source.FirstRow < firstRow || (_source.FirstRow == firstRow && _source.Longest < length - 1))
            {
                if (!_sources.MoveNext())
                {
                    return false;
                }

                Edge edge = _sources.Current.Edge;
                long image = bwt.Step(symbol, edge.FirstRow);
                _source = image >= firstRow && image < bwt.Step(symbol, edge.EndRow) ? (image, edge.Shortest, edge.Longest) : _source;
            }

            return _source.FirstRow == firstRow && _source.Shortest <= length - 1;
        }

        public void Dispose() => _sources.Dispose();
    }
}
