namespace Succinct.Traversal;

/// <summary>The frequencies of the trie's strings, whose rows span several threads' subtrees.</summary>
/// <remarks>A string's documents are the union of its children's. Subtrees finish nearly in order, so few sets are in memory at once.</remarks>
internal sealed class PrefixCounts(int[] databaseOfDocument, int databases)
{
    private readonly Lock _gate = new();
    private readonly Dictionary<Prefix, Counted> _counted = [];
    private readonly Dictionary<Prefix, Unfinished> _unfinished = [];

    /// <summary>Known once every subtree is finished.</summary>
    public Counted this[Prefix prefix] => _counted[prefix];

    /// <summary>Takes over a subtree's documents. Threads may call it at once.</summary>
    public void Finish(Prefix prefix, long position, DocumentSet subtreeDocuments)
    {
        for (DocumentSet? documents = subtreeDocuments; documents is not null && prefix.Parent is { } parent; prefix = parent)
        {
            var counted = new Counted(position, documents.Frequencies(databaseOfDocument, databases));
            lock (_gate)
            {
                _counted[prefix] = counted;
                if (_unfinished.TryGetValue(parent, out Unfinished? sum))
                {
                    sum.Documents.Add(documents);
                }
                else
                {
                    _unfinished[parent] = sum = new Unfinished(documents);
                }

                documents = ++sum.Children == parent.Children.Count && _unfinished.Remove(parent) ? sum.Documents : null;
            }
        }
    }

    /// <summary>Where one occurrence of a string starts, and its frequencies.</summary>
    internal sealed record Counted(long Position, int[] Frequencies);

    private sealed record Unfinished(DocumentSet Documents)
    {
        public int Children { get; set; }
    }
}
