using Succinct.Mining;
using Succinct.Text;

namespace Succinct.Traversal;

/// <summary>
/// The prefixes of one suffix over a range of lengths. They lie on one edge of the suffix tree, so they occur in the
/// same rows and have the same frequencies.
/// </summary>
internal readonly record struct Edge(long FirstRow, long EndRow, long Position, int Shortest, int Longest)
{
    /// <summary>The edge's strings as patterns, shortest first or longest first, less those of the wrong strand.</summary>
    public IEnumerable<Match> Matches(PackedText text, int[] frequencies, bool longestFirst = false)
    {
        for (int i = 0; i <= Longest - Shortest; i++)
        {
            int length = longestFirst ? Longest - i : Shortest + i;
            if (text.IsCanonical(Position, length))
            {
                yield return new Match(text, this, length, frequencies);
            }
        }
    }
}
