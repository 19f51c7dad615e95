using Succinct.Text;

namespace Succinct.Traversal;

/// <summary>
/// The selection of fsm-lite, which goes by occurrences and not by documents: a repeat is kept where every extension
/// loses an occurrence, or where it has the greatest length allowed.
/// </summary>
internal static class Repeats
{
    /// <summary>Whether to keep the string of a node, which cannot grow to the right.</summary>
    public static bool Keeps(RowTask task, LeftExtensions left, in Edge edge) => edge.Occurrences > 1
        && (edge.Longest == task.Options.MaxLength || !left.IsUniform(edge.FirstRow, edge.EndRow))
        && IsLargerStrand(task.Index.Text, edge.Position, edge.Longest);

    /// <summary>Whether to keep a string of the trie, which occurs at <paramref name="position"/>.</summary>
    public static bool Keeps(RowTask task, Prefix prefix, long position)
    {
        long rows = prefix.EndRow - prefix.FirstRow;
        bool canGrow = prefix.Children.Concat(prefix.LeftExtensions).Any(longer => !longer.EndsSegment && longer.EndRow - longer.FirstRow == rows);
        return rows > 1 && (prefix.Length == task.Options.MaxLength || !canGrow) && IsLargerStrand(task.Index.Text, position, prefix.Length);
    }

    public static bool IsLargerStrand(IText text, long position, int length) => !text.Segments.BothStrands || text.CompareStrands(position, length) >= 0;
}
