using Succinct.Basics;
using Succinct.Traversal;

namespace Succinct.Mining;

/// <summary>Runs the traversal on all threads, then streams what it found.</summary>
internal static class Miner
{
    /// <summary>The patterns, in lexicographic order or best first. The work starts with the enumeration.</summary>
    public static IEnumerable<Match> Mine(MiningTask task, Job job) => ToMatches(KeptEdges(task, job), task);

    /// <summary>The strings of kept edges that come in lexicographic order, or the best of them.</summary>
    public static IEnumerable<Match> ToMatches(IEnumerable<(Edge Edge, int[] Frequencies)> edges, MiningTask task) => task.Options.Top is int count
        ? TopPatterns.Select(edges, task, count)
        : edges.SelectMany(found => found.Edge.Matches(task.Index.Text, found.Frequencies));

    /// <summary>The kept edges in lexicographic order. They may hold strings of either strand.</summary>
    public static IEnumerable<(Edge Edge, int[] Frequencies)> KeptEdges(MiningTask task, Job job)
    {
        task.Index.Verify(job);
        job.Report(Phase.Mining, 0);
        using var spool = new Spool(task.Options.Buffers.SpoolBytes);
        Subtree[] subtrees = Traverse(task, spool, job);
        IEnumerable<(Edge Edge, int[] Frequencies)> edges = InOrder(subtrees, task, job);
        edges = task.Options.Patterns == PatternSelection.Minimal ? MinimalEdges.Select(edges, task.Index, task.Options.MinLength) : edges;
        foreach ((Edge Edge, int[] Frequencies) found in edges)
        {
            // Only now does a rule that wants the longest strings know how long they are.
            if (task.Rule.Admits(found.Frequencies.Sum(), found.Edge.Longest))
            {
                yield return found;
            }
        }
    }

    private static IEnumerable<(Edge Edge, int[] Frequencies)> InOrder(Subtree[] subtrees, MiningTask task, Job job)
    {
        byte[] buffer = EdgeList.MakeBuffer(task.Databases);
        for (int i = 0; i < subtrees.Length; i++)
        {
            job.Report(Phase.Writing, (double)i / subtrees.Length);
            foreach ((Edge, int[]) edge in subtrees[i].Above.Concat(subtrees[i].Within.ReadBackwards(buffer)))
            {
                job.Cancellation.ThrowIfCancellationRequested();
                yield return edge;
            }
        }
    }

    private static Subtree[] Traverse(MiningTask task, Spool spool, Job job)
    {
        int documentCount = task.DatabaseOfDocument.Length;
        var trie = new PrefixTrie(task.Index, job.Threads, documentCount);
        PrefixCounts? counts = task.Options.MinLength < trie.Depth ? new PrefixCounts(task.DatabaseOfDocument, task.Databases) : null;
        FrequentRows? frequent = counts is null ? FrequentRows.Find(task, trie.Depth, job) : null;
        var found = new EdgeList[trie.Subtrees.Count];
        Action<int> rowsDone = job.Meter(Phase.Mining, frequent?.Rows ?? task.Index.Text.Length);
        using var traversals = new PerWorker<SubtreeTraversal>(job, () => new SubtreeTraversal(task, trie.Depth, rowsDone));
        job.ForEach(found.Length, (i, worker) =>
        {
            Prefix subtree = trie.Subtrees[i];
            found[i] = new EdgeList(spool, task.Databases);
            if (counts is not null)
            {
                var documents = new DocumentSet(documentCount);
                counts.Finish(subtree, traversals[worker].Run([(subtree.FirstRow, subtree.EndRow)], found[i], documents), documents);
            }
            else if (!subtree.EndsSegment)
            {
                traversals[worker].Run(frequent?.Within(subtree) ?? [(subtree.FirstRow, subtree.EndRow)], found[i], null);
            }
        });
        return [.. trie.Subtrees.Select((subtree, i) => new Subtree(counts is null ? [] : ShortPatterns.StartingAt(subtree, counts, task), found[i]))];
    }

    /// <summary>The kept edges that start at a subtree's first row and lie above it, and those within it.</summary>
    private sealed record Subtree(List<(Edge Edge, int[] Frequencies)> Above, EdgeList Within);
}
