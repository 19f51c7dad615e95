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
            int total = Numbers.Total(frequencies);
            bool isWanted = prefix.Length <= task.Options.MaxLength && total >= task.MinimumTotal && task.Admits(total, prefix.Length);
            Fate fate = isWanted ? task.FateOf(frequencies) : Fate.Fails;
            PatternSelection selection = fate == Fate.Misses ? PatternSelection.Closed : task.Options.Patterns;
            bool isSelected = fate != Fate.Fails && (prefix.Length == task.Options.MaxLength || !IsCovered(prefix, counts, selection, task));
            isSelected = isSelected && (task.Sieve is null || (task.Index.Text.IsCanonical(position, prefix.Length) && task.Sieve(frequencies)));
            var edge = new Edge(prefix.FirstRow, prefix.EndRow - prefix.FirstRow, position, prefix.Length, prefix.Length);
            if (isSelected && fate == Fate.Misses)
            {
                task.Misses!.Add(edge, frequencies, []);
            }
            else if (isSelected && (!task.Options.OnlyRepeats || Repeats.Keeps(task, prefix, position)))
            {
                kept.Insert(0, new KeptEdge(edge, frequencies));
            }
        }

        return kept;
    }

    private static bool Passes(int[] frequencies, RowTask task) => Numbers.Total(frequencies) >= task.Test.MinimumTotal && task.Test.Passes(frequencies);

    private static bool IsCovered(Prefix prefix, PrefixCounts counts, PatternSelection selection, RowTask task)
    {
        IEnumerable<int[]> extensions = prefix.Children.Concat(prefix.LeftExtensions)
            .Where(longer => !longer.EndsSegment).Select(longer => counts[longer].Frequencies);
        return selection switch
        {
            PatternSelection.Closed => extensions.Any(longer => longer.SequenceEqual(counts[prefix].Frequencies)),
            PatternSelection.Maximal => extensions.Any(longer => Passes(longer, task)),
            _ => false,
        };
    }
}
