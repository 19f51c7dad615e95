using Succinct.Basics;
using Succinct.Index;
using Succinct.Mining.Rules;
using Succinct.Text;
using Succinct.Traversal;
using Succinct.Traversal.Phrases;

namespace Succinct.Mining;

/// <summary>Mines an index of any form. Every method is lazy: the work starts when its result is enumerated.</summary>
internal static class Miner
{
    /// <summary>The patterns that a rule passes, in lexicographic order or best first.</summary>
    public static IEnumerable<Match> Mine(IIndex index, MiningTask task, Rule rule, Job job) => rule.Goal == Goal.EveryPattern
        ? ToMatches(Thin(traversed => KeptEdges(index, traversed, job), index, task, job), index.Text, rule, task.Options)
        : LongestPatterns.Find(index, task, rule, job);

    /// <summary>Traverses, and leaves one string for each set of documents if that is asked for.</summary>
    public static IEnumerable<KeptEdge> Thin(Func<MiningTask, IEnumerable<KeptEdge>> traverse, IIndex index, MiningTask task, Job job) =>
        task.Options.Distinct ? DistinctEdges.Select(traverse, index, task, job) : traverse(task);

    /// <summary>The strings of edges that come in lexicographic order, or the best of them.</summary>
    public static IEnumerable<Match> ToMatches(IEnumerable<KeptEdge> edges, IText text, Rule rule, MiningOptions options) => options.Top is int count
        ? TopPatterns.Select(edges, text, rule, options.Patterns, count)
        : edges.SelectMany(kept => Match.AllOf(kept, text));

    /// <summary>The kept edges in lexicographic order. They may hold strings of either strand.</summary>
    public static IEnumerable<KeptEdge> KeptEdges(IIndex index, MiningTask task, Job job)
    {
        index.Verify(job);
        IEnumerable<KeptEdge> edges = index is IPhraseIndex phrases
            ? PhraseTraversal.Run(phrases, ParsedHalves.Both, task, job)
            : RowTraversal.Run(new RowTask((ISuffixArray)index, task), job);
        foreach (KeptEdge kept in edges)
        {
            yield return kept;
        }
    }
}
