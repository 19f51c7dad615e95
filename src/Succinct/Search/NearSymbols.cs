using Succinct.Index;
using Succinct.Text;
using Succinct.Traversal;

namespace Succinct.Search;

/// <summary>Lists the strings of a text that differ from a pattern in a few whole characters or words.</summary>
internal static class NearSymbols
{
    /// <param name="index">An index that has been verified.</param>
    /// <param name="alphabet">Its alphabet.</param>
    /// <param name="pattern">The pattern as given.</param>
    /// <param name="mismatches">The most symbols that may be substituted.</param>
    /// <param name="step">Told the steps taken beyond those that the pattern's length calls for. It may throw to stop the search.</param>
    public static IEnumerable<SearchHit> Find(ISuffixArray index, Alphabet alphabet, byte[] pattern, int mismatches, Action<long> step)
    {
        (byte[] letters, int[] starts) = Speller.Spell(alphabet, pattern);
        var left = new LeftSymbols(index);
        var branches = new Stack<(int Unmatched, int Substituted, (long First, long End) Rows)>();
        branches.Push((starts.Length - 1, 0, LeftSymbols.Prepend(index, letters.AsSpan(starts[^1]), (0, index.Text.Length))));
        for (long steps = -starts.Length; branches.TryPop(out (int Unmatched, int Substituted, (long First, long End) Rows) branch); steps++)
        {
            step(steps);
            (int unmatched, int substituted, (long First, long End) rows) = branch;
            if (unmatched == 0)
            {
                yield return new SearchHit(new Locus(Locus.Unknown, starts.Length - 1, rows.First, rows.End - rows.First), IsOwnReverse: false, HasBreak: false);
                continue;
            }

            (long First, long End) exact = LeftSymbols.Prepend(index, letters.AsSpan(starts[unmatched - 1]..starts[unmatched]), rows);
            if (substituted < mismatches)
            {
                left.MoveTo(rows.First, rows.End, least: 1);
                while (left.Next(out long first, out long end))
                {
                    branches.Push((unmatched - 1, substituted + ((first, end) == exact ? 0 : 1), (first, end)));
                }
            }
            else if (exact.First < exact.End)
            {
                branches.Push((unmatched - 1, substituted, exact));
            }
        }
    }
}
