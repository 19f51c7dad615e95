using Succinct.Mining.Rules;
using Succinct.Text;
using Succinct.Traversal;

namespace Succinct.Mining;

/// <summary>Keeps the best patterns of a stream, in memory bounded by their number.</summary>
internal static class TopPatterns
{
    /// <summary>Takes edges in lexicographic order, and yields patterns best first.</summary>
    public static IEnumerable<Match> Select(IEnumerable<KeptEdge> edges, IText text, Rule rule, PatternSelection selection, int count)
    {
        var kept = new PriorityQueue<Match, Standing>();
        long order = 0;
        foreach (KeptEdge edge in edges)
        {
            double? merit = null;
            order++;
            foreach (Match match in Match.AllOf(edge, text, longestFirst: true))
            {
                var standing = Standing.Of(match, merit ??= rule.MeritOf(match), selection, order);
                if (kept.Count < count)
                {
                    kept.Enqueue(match, standing);
                }
                else if (kept.TryPeek(out _, out Standing worst) && standing.CompareTo(worst) > 0)
                {
                    kept.DequeueEnqueue(match, standing);
                }
                else
                {
                    // The edge's other strings differ only in being shorter.
                    break;
                }
            }
        }

        var best = new Match[kept.Count];
        for (int i = best.Length - 1; i >= 0; i--)
        {
            best[i] = kept.Dequeue();
        }

        foreach (Match match in best)
        {
            yield return match;
        }
    }
}
