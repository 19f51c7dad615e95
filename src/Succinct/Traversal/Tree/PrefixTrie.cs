using Succinct.Index;

namespace Succinct.Traversal;

/// <summary>A short string of the text and its rows.</summary>
internal sealed class Prefix(long firstRow, long endRow, int length)
{
    public long FirstRow => firstRow;

    public long EndRow => endRow;

    public int Length => length;

    /// <summary>Whether this stands for the rows where <see cref="Parent"/> is followed by an end mark, and not for a string.</summary>
    public bool EndsSegment { get; init; }

    /// <summary>The string without its last letter.</summary>
    public Prefix? Parent { get; set; }

    public List<Prefix> LeftExtensions { get; } = [];

    public List<Prefix> Children { get; } = [];
}

/// <summary>All substrings of the text up to one length. They divide the rows into subtrees, each of which one thread traverses.</summary>
internal sealed class PrefixTrie
{
    private const int SubtreesPerThread = 24;
    private const int MostSubtrees = 1 << 14;
    private const int Deepest = 24;

    public PrefixTrie(ISuffixArray index, int threads, int documents)
    {
        long rows = index.Text.Length;
        var root = new Prefix(0, rows, 0);
        List<Prefix> level = [root];

        // Each subtree may cost a bit per document, which must stay small beside the rows.
        long mostSubtrees = Math.Min(MostSubtrees, 16 * rows / Math.Max(1, documents));
        do
        {
            List<Prefix> next = Extend(level, index.Bwt);
            if (Depth > 0 && (next.Count > mostSubtrees || next.Count == 0))
            {
                level.ForEach(prefix => prefix.LeftExtensions.Clear());
                break;
            }

            Adopt(level, next);
            level = next;
            Depth++;
        }
        while (Depth < Deepest && level.Exists(prefix => prefix.EndRow - prefix.FirstRow > rows / ((long)threads * SubtreesPerThread)));

        root.Children.ForEach(Collect);
    }

    private PrefixTrie(IEnumerable<Prefix> subtrees) => (Depth, Subtrees) = (1, [.. subtrees]);

    /// <summary>The length of the longest strings.</summary>
    public int Depth { get; }

    /// <summary>The trie's leaves in row order. They cover every row that starts with a letter.</summary>
    public List<Prefix> Subtrees { get; } = [];

    /// <summary>A trie whose lengths count symbols. For characters and words it is flat, and each subtree has several first symbols.</summary>
    public static PrefixTrie OfSymbols(ISuffixArray index, int threads, int documents) => index.Text.Symbols is null
        ? new PrefixTrie(index, threads, documents)
        : new PrefixTrie(SymbolSubtrees.Of(index, (long)threads * SubtreesPerThread));

    /// <summary>The strings that are one letter longer, in order.</summary>
    private static List<Prefix> Extend(List<Prefix> level, IBackwardSearch bwt)
    {
        List<Prefix> next = [];
        for (int symbol = 1; symbol <= bwt.LetterCount; symbol++)
        {
            foreach (Prefix prefix in level)
            {
                long first = bwt.Step(symbol, prefix.FirstRow), end = bwt.Step(symbol, prefix.EndRow);
                if (first < end)
                {
                    next.Add(new Prefix(first, end, prefix.Length + 1));
                    prefix.LeftExtensions.Add(next[^1]);
                }
            }
        }

        return next;
    }

    private static void Adopt(List<Prefix> parents, List<Prefix> children)
    {
        int child = 0;
        foreach (Prefix parent in parents)
        {
            long firstLetterRow = child < children.Count ? Math.Min(parent.EndRow, children[child].FirstRow) : parent.EndRow;
            if (parent.Length > 0 && firstLetterRow > parent.FirstRow)
            {
                parent.Children.Add(new Prefix(parent.FirstRow, firstLetterRow, parent.Length + 1) { EndsSegment = true, Parent = parent });
            }

            for (; child < children.Count && children[child].FirstRow < parent.EndRow; child++)
            {
                children[child].Parent = parent;
                parent.Children.Add(children[child]);
            }
        }
    }

    private void Collect(Prefix prefix)
    {
        if (prefix.Children.Count == 0)
        {
            Subtrees.Add(prefix);
        }

        prefix.Children.ForEach(Collect);
    }
}
