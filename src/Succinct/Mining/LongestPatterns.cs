using Succinct.Basics;
using Succinct.Index;
using Succinct.Mining.Rules;
using Succinct.Traversal;

namespace Succinct.Mining;

/// <summary>Finds the longest strings that pass (Babenko and Starikovskaya 2008), once or for each support.</summary>
/// <remarks>
/// The longest strings are closed, so the usual traversal finds them. It skips each node that is shorter than the best so far.
/// Unlike the paper's sliding window, this runs on all threads and stores no rows. No longest string contains another, so every
/// selection keeps them all.
/// </remarks>
internal static class LongestPatterns
{
    public static IEnumerable<Match> Find(IIndex index, MiningTask task, Rule rule, Job job)
    {
        MiningOptions closed = task.Options with { Patterns = PatternSelection.Closed };
        bool forEachSupport = rule.Goal == Goal.LongestForEachSupport;
        task = task with { Options = closed, Longest = new LongestSoFar(forEachSupport ? task.DatabaseOfDocument.Length : 0) };

        // The edges come once the traversal has ended, and only then is the greatest length known.
        IEnumerable<KeptEdge> Longest(MiningTask traversed) =>
            Miner.KeptEdges(index, traversed, job).Where(kept => task.Admits(Numbers.Total(kept.Frequencies), kept.Edge.Longest));
        return forEachSupport
            ? ForEachSupport(Longest(task).SelectMany(kept => Match.AllOf(kept, index.Text)))
                .Where(match => !closed.Distinct || match.ForSupport == match.Frequencies.Total()).Take(closed.Top ?? int.MaxValue)
            : Miner.ToMatches(Miner.Thin(Longest, index, task, job), index.Text, rule, closed);
    }

    /// <summary>A string is the answer for every support up to its total frequency, unless a longer or lexicographically earlier one is.</summary>
    private static IEnumerable<Match> ForEachSupport(IEnumerable<Match> longestOfEachTotal)
    {
        var serving = new Stack<(int Order, Match Match)>();
        IEnumerable<(int Order, Match Match)> firstOfEachTotal = longestOfEachTotal.DistinctBy(match => match.Frequencies.Total()).Index();
        foreach ((int order, Match match) in firstOfEachTotal.OrderByDescending(first => first.Match.Frequencies.Total()))
        {
            if (!serving.TryPeek(out (int Order, Match Match) best) || (match.Length, -order).CompareTo((best.Match.Length, -best.Order)) > 0)
            {
                serving.Push((order, match));
            }
        }

        int support = 2;
        foreach ((_, Match match) in serving)
        {
            for (int total = match.Frequencies.Total(); support <= total; support++)
            {
                yield return match with { ForSupport = support };
            }
        }
    }
}
