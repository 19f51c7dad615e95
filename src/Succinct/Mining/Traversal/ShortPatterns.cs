namespace Succinct.Mining.Traversal;

/// <summary>Judges the strings that are shorter than the trie is deep, whose rows span several threads' subtrees.</summary>
/// <remarks>A string's documents are the union of its children's. Subtrees finish nearly in order, so few sets are alive.</remarks>
internal sealed class ShortPatterns(PrefixTrie trie, MiningTask task)
{
    private readonly Lock _gate = new();
    private readonly Dictionary<Prefix, Counted> _counted = [];
    private readonly Dictionary<Prefix, Unfinished> _unfinished = [];

    public bool AreWanted => task.Options.MinLength < trie.Depth;

    /// <summary>Takes over a subtree's documents, where short patterns are wanted. Threads may call it at once.</summary>
    public void Finish(Prefix prefix, long position, DocumentSet? documents)
    {
        while (documents is not null && prefix.Parent is { } parent)
        {
            var counted = new Counted(position, documents.Frequencies(task));
            lock (_gate)
            {
                _counted[prefix] = counted;
                if (_unfinished.TryGetValue(parent, out Unfinished? sum))
                {
                    sum.Documents.UnionWith(documents);
                }
                else
                {
                    _unfinished[parent] = sum = new Unfinished(documents);
                }

                documents = ++sum.Children == parent.Children.Count && _unfinished.Remove(parent) ? sum.Documents : null;
                prefix = parent;
            }
        }
    }

    /// <summary>The kept strings whose first row is a subtree's, shortest first.</summary>
    public List<(Edge Edge, int[] Frequencies)> StartingAt(Prefix subtree)
    {
        List<(Edge, int[])> kept = [];
        for (Prefix prefix = subtree.Parent!; prefix.Length >= task.Options.MinLength && prefix.FirstRow == subtree.FirstRow; prefix = prefix.Parent!)
        {
            (long position, int[] frequencies) = _counted[prefix];
            if (prefix.Length <= task.Options.MaxLength && Passes(frequencies) && IsSelected(prefix, frequencies))
            {
                kept.Insert(0, (new Edge(prefix.FirstRow, prefix.EndRow, position, prefix.Length, prefix.Length), frequencies));
            }
        }

        return kept;
    }

    private bool Passes(int[] frequencies) => frequencies.Sum() >= task.Rule.MinimumTotal && task.Rule.Passes(frequencies);

    private bool IsSelected(Prefix prefix, int[] frequencies) =>
        task.Options.Patterns == PatternSelection.All || prefix.Length == task.Options.MaxLength
        || !prefix.Children.Concat(prefix.LeftExtensions).Any(longer => !longer.EndsSegment && _counted[longer].Frequencies.SequenceEqual(frequencies));

    private sealed record Counted(long Position, int[] Frequencies);

    private sealed record Unfinished(DocumentSet Documents)
    {
        public int Children { get; set; }
    }
}
