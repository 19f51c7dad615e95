using Succinct.Basics;
using Succinct.Text;

namespace Succinct.Traversal;

/// <summary>Judges the strings that are shorter than the trie's depth. Their one-letter extensions are all in the trie too.</summary>
internal static class ShortPatterns
{
    /// <summary>The kept strings whose first row is a subtree's, shortest first.</summary>
    public static List<KeptEdge> StartingAt(Prefix subtree, PrefixCounts counts, RowTask task)
    {
        List<KeptEdge> kept = [];
        for (Prefix prefix = subtree.Parent!; prefix.Length >= task.Options.MinLength && prefix.FirstRow == subtree.FirstRow; prefix = prefix.Parent!)
        {
            (long position, int[] frequencies) = counts[prefix];
            bool isKept = prefix.Length <= task.Options.MaxLength && Passes(frequencies, task)
                && task.Admits(Numbers.Total(frequencies), prefix.Length)
                && (prefix.Length == task.Options.MaxLength || !IsCovered(prefix, counts, task))
                && (task.Sieve is null || (task.Index.Text.IsCanonical(position, prefix.Length) && task.Sieve(frequencies)))
                && (!task.Options.OnlyRepeats || Repeats.Keeps(task, prefix, position));
            if (isKept)
            {
                var edge = new Edge(prefix.FirstRow, prefix.EndRow - prefix.FirstRow, position, prefix.Length, prefix.Length);
                kept.Insert(0, new KeptEdge(edge, frequencies));
            }
        }

        return kept;
    }

    private static bool Passes(int[] frequencies, RowTask task) => Numbers.Total(frequencies) >= task.Test.MinimumTotal && task.Test.Passes(frequencies);

    private static bool IsCovered(Prefix prefix, PrefixCounts counts, RowTask task)
    {
        IEnumerable<int[]> extensions = prefix.Children.Concat(prefix.LeftExtensions)
            .Where(longer => !longer.EndsSegment).Select(longer => counts[longer].Frequencies);
        return task.Options.Patterns switch
        {
            PatternSelection.Closed => extensions.Any(longer => longer.SequenceEqual(counts[prefix].Frequencies)),
            PatternSelection.Maximal => extensions.Any(longer => Passes(longer, task)),
            _ => false,
        };
    }
}
