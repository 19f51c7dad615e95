namespace Succinct.Mining;

/// <summary>Keeps the best patterns of a stream, in memory bounded by their number.</summary>
internal static class TopPatterns
{
    /// <summary>Takes edges in lexicographic order, and yields patterns best first.</summary>
    public static IEnumerable<Match> Select(IEnumerable<(Edge Edge, int[] Frequencies)> edges, MiningTask task, int count)
    {
        var kept = new PriorityQueue<Match, Rank>();
        long order = 0;
        foreach ((Edge edge, int[] frequencies) in edges)
        {
            double? merit = task.Rule.Merit(frequencies);
            order++;
            foreach (Match match in edge.Matches(task.Index.Text, frequencies, longestFirst: true))
            {
                int length = task.Options.Patterns == PatternSelection.Minimal ? -match.Length : match.Length;
                var rank = new Rank(merit ?? length, frequencies[0], length, -order);
                if (kept.Count < count)
                {
                    kept.Enqueue(match, rank);
                }
                else if (kept.TryPeek(out _, out Rank worst) && rank.CompareTo(worst) > 0)
                {
                    kept.DequeueEnqueue(match, rank);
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

    /// <summary>Higher is better in every field.</summary>
    private readonly record struct Rank(double Merit, int Frequency, int Length, long Earliness) : IComparable<Rank>
    {
        public int CompareTo(Rank other) => Merit != other.Merit ? Merit.CompareTo(other.Merit)
            : Frequency != other.Frequency ? Frequency.CompareTo(other.Frequency)
            : Length != other.Length ? Length.CompareTo(other.Length)
            : Earliness.CompareTo(other.Earliness);
    }
}
