using Succinct.Basics;
using Succinct.Bits;
using Succinct.Index;
using Succinct.Traversal;

namespace Succinct.Running.Parts;

/// <summary>Picks, from all passing edges, the closed or the maximal strings: those that no passing extension covers.</summary>
/// <remarks>
/// Only the last string of an edge can be closed or maximal. An extension never has a higher frequency in any database, so it
/// has the same frequencies exactly when it has the same total. Edges are visited in reverse order, so children come before
/// their parent. Left extensions are found through LF. For each letter they come in order, so one reader per letter finds them
/// all. Characters and words are too many for that, and share one reader.
/// </remarks>
internal sealed class UnextendedEdges(PassingEdges passing, ISuffixArray index, bool closed)
{
    private readonly PassingEdges.Reader?[] _images = new PassingEdges.Reader?[index.Bwt.LetterCount + 1];
    private readonly LeftSymbols? _leftSymbols = index.Text.Symbols is null ? null : new(index);
    private readonly WaitingChildren _children = new(index.Text.Length);

    public void AddTo(EdgeList kept, byte[] buffer, CancellationToken cancellation)
    {
        var reader = new PassingEdges.Reader(passing);
        for (long i = passing.Count - 1; i >= 0; i--)
        {
            cancellation.ThrowIfCancellationRequested();
            Edge edge = reader.EdgeAt(i);
            int weight = Weight(reader.FrequenciesAt(i));
            if (_children.TakeBest(edge) < weight && !IsCoveredOnTheLeft(edge, weight))
            {
                kept.Add(edge with { Shortest = edge.Longest }, reader.FrequenciesAt(i), buffer);
            }

            _children.Add(edge, weight);
        }

        kept.Flush(buffer);
    }

    /// <summary>What an extension must match to cover a string.</summary>
    private int Weight(ReadOnlySpan<int> frequencies) => closed ? frequencies.Total() : 1;

    private bool IsCoveredOnTheLeft(in Edge edge, int weight)
    {
        if (_leftSymbols is not null)
        {
            _leftSymbols.MoveTo(edge.FirstRow, edge.EndRow, least: 1);
            while (_leftSymbols.Next(out long image, out _))
            {
                if (Covers(0, image, edge.Longest + 1, weight))
                {
                    return true;
                }
            }

            return false;
        }

        // A node with few rows can be preceded by only a few letters.
        long rows = edge.EndRow - edge.FirstRow;
        bool byRow = rows < index.Bwt.LetterCount;
        for (int i = 0; i < Math.Min(rows, index.Bwt.LetterCount); i++)
        {
            int symbol = byRow ? index.Bwt.SymbolAt(edge.FirstRow + i) : i + 1;
            if (symbol != 0 && index.Bwt.Step(symbol, edge.FirstRow) is long image && image < index.Bwt.Step(symbol, edge.EndRow)
                && Covers(symbol, image, edge.Longest + 1, weight))
            {
                return true;
            }
        }

        return false;
    }

    private bool Covers(int reader, long firstRow, int length, int weight)
    {
        PassingEdges.Reader images = _images[reader] ??= new PassingEdges.Reader(passing);
        return images.Find(firstRow, length) is >= 0 and long found && Weight(images.FrequenciesAt(found)) == weight;
    }

    /// <summary>
    /// A stack of edges whose parent may not have been visited yet. Deeper and earlier edges are nearer the top. It can hold
    /// millions.
    /// </summary>
    private sealed class WaitingChildren(long rows)
    {
        private readonly DeltaStack _below = new();
        private long _firstRow = rows;
        private int _parentDepth = -1;
        private int _weight;

        public void Add(in Edge edge, int weight)
        {
            // If an edge's parent is not an ancestor of this edge, that parent has already been passed.
            int depth = edge.Shortest - 1;
            while (_parentDepth > depth || (_parentDepth == depth && _weight <= weight))
            {
                Pop();
            }

            _below.Push(_firstRow - edge.FirstRow);
            _below.Push(depth - _parentDepth);
            _below.Push(_weight);
            (_firstRow, _parentDepth, _weight) = (edge.FirstRow, depth, weight);
        }

        /// <summary>Removes an edge's descendants, and returns the highest weight of its children.</summary>
        public int TakeBest(in Edge edge)
        {
            int best = 0;
            for (; _firstRow < edge.EndRow; Pop())
            {
                best = _parentDepth == edge.Longest ? Math.Max(best, _weight) : best;
            }

            return best;
        }

        private void Pop()
        {
            _weight = (int)_below.Pop();
            _parentDepth -= (int)_below.Pop();
            _firstRow += _below.Pop();
        }
    }
}
