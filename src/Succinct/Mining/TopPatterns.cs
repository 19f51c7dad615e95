using System.Numerics;
using System.Runtime.CompilerServices;
using Succinct.Mining.Rules;
using Succinct.Text;
using Succinct.Traversal;

namespace Succinct.Mining;

/// <summary>Keeps the best patterns of a stream, in memory bounded by their number.</summary>
internal static class TopPatterns
{
    /// <summary>The queue doubles as it grows, and its earlier copies stay resident. Each match is then listed, and has its frequencies.</summary>
    public static long BytesFor(long count, int databases)
    {
        const int ArrayHeader = 24;
        long queued = 2L * Unsafe.SizeOf<(Match, Standing)>() * (long)BitOperations.RoundUpToPowerOf2((ulong)count);
        return queued + (count * (Unsafe.SizeOf<Match>() + ArrayHeader + (sizeof(int) * (long)databases)));
    }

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
