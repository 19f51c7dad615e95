using Succinct.Basics;
using Succinct.Index.Sampled;
using Succinct.Mining.Rules;
using Succinct.Text;
using Succinct.Traversal;

namespace Succinct.Mining;

/// <summary>
/// The selection of fsm-lite, which goes by occurrences and not by documents: a repeat is kept where every extension
/// loses an occurrence, or where it has the greatest length allowed.
/// </summary>
internal static class Repeats
{
    /// <summary>The repeats in lexicographic order, each as its larger strand. The work starts with the enumeration.</summary>
    public static IEnumerable<Match> Find(SampledIndex index, int[] databaseOfDocument, FsmLiteOptions options, Job job)
    {
        int[] pooled = Array.ConvertAll(databaseOfDocument, database => Math.Min(database, 0));
        int samples = pooled.Count(database => database == 0);
        if (options.MinSamples > samples)
        {
            return [];
        }

        var rule = new FrequentRule(
            [new Database("samples", samples)], [new FrequencyRange(Threshold.Count(options.MinSamples), Threshold.Count(options.MaxSamples))]);
        var selection = new MiningOptions { Patterns = PatternSelection.All, OnlyRepeats = true, MinLength = options.MinLength, MaxLength = options.MaxLength };
        return Miner.KeptEdges(new MiningTask(index, pooled, 1, rule, selection), job)
            .Select(found => new Match(index.Text, found.Edge, found.Edge.Longest, found.Frequencies));
    }

    /// <summary>Whether to keep the string of a node, which cannot grow to the right.</summary>
    public static bool Keeps(MiningTask task, LeftExtensions left, in Edge edge) => edge.EndRow - edge.FirstRow > 1
        && (edge.Longest == task.Options.MaxLength || !left.IsUniform(edge.FirstRow, edge.EndRow))
        && IsLargerStrand(task.Index.Text, edge.Position, edge.Longest);

    /// <summary>Whether to keep a string above the threads' subtrees, which occurs at <paramref name="position"/>.</summary>
    public static bool Keeps(MiningTask task, Prefix prefix, long position)
    {
        long rows = prefix.EndRow - prefix.FirstRow;
        bool canGrow = prefix.Children.Concat(prefix.LeftExtensions).Any(longer => !longer.EndsSegment && longer.EndRow - longer.FirstRow == rows);
        return rows > 1 && (prefix.Length == task.Options.MaxLength || !canGrow) && IsLargerStrand(task.Index.Text, position, prefix.Length);
    }

    private static bool IsLargerStrand(PackedText text, long position, int length) => text.IsCanonical(text.Segments.Opposite(position, length), length);
}
