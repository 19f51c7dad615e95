using Succinct.Basics;
using Succinct.Index;

namespace Succinct.Traversal;

/// <summary>Traverses a suffix array on all threads, a subtree to each, and then streams the edges that were kept.</summary>
internal static class RowTraversal
{
    /// <summary>The kept edges in lexicographic order. They may hold strings of either strand.</summary>
    public static IEnumerable<KeptEdge> Run(RowTask task, Job job)
    {
        using var spool = new Spool(task.Options.Buffers.SpoolBytes);
        Subtree[] subtrees = Traverse(task, spool, job);
        task.Announce(StringTotals.Sum(subtrees.Select(subtree => subtree.Within.Totals)).OnOneStrand(task.Index.Text.Segments.BothStrands));
        IEnumerable<KeptEdge> edges = InOrder(subtrees, task, job);
        foreach (KeptEdge kept in task.Options.Patterns == PatternSelection.Minimal ? MinimalEdges.Select(edges, task, task.Test.MinimumTotal, job) : edges)
        {
            yield return kept;
        }
    }

    private static IEnumerable<KeptEdge> InOrder(Subtree[] subtrees, RowTask task, Job job)
    {
        byte[] buffer = EdgeList.MakeBuffer(task.Databases);
        for (int i = 0; i < subtrees.Length; i++)
        {
            job.Report(Phase.Writing, (double)i / subtrees.Length);
            foreach (KeptEdge edge in subtrees[i].Above.Concat(subtrees[i].Within.ReadBackwards(buffer)))
            {
                job.Cancellation.ThrowIfCancellationRequested();
                yield return edge;
            }
        }
    }

    private static Subtree[] Traverse(RowTask task, Spool spool, Job job)
    {
        int documentCount = task.DatabaseOfDocument.Length;
        var trie = PrefixTrie.OfSymbols(task.Index, job.Threads, documentCount);
        RowScan scan = task.Index.PlanScan(SubtreeTraversal.WantedBy(task, trie.Depth), job);
        job.Report(Phase.Mining, 0);
        PrefixCounts? counts = task.Options.MinLength < trie.Depth ? new PrefixCounts(task.DatabaseOfDocument, task.Databases) : null;
        FrequentRows? frequent = counts is null ? FrequentRows.Find(task, trie.Depth, job) : null;
        var found = new EdgeList[trie.Subtrees.Count];
        Action<int> rowsDone = job.Meter(Phase.Mining, task.Index.Text.Length);
        using var traversals = new PerWorker<SubtreeTraversal>(job, () => new SubtreeTraversal(task, scan, rowsDone));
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
                traversals[worker].Run(traversals[worker].Narrow(subtree, frequent), found[i], null);
            }
        });
        return [.. trie.Subtrees.Select((subtree, i) => new Subtree(counts is null ? [] : ShortPatterns.StartingAt(subtree, counts, task), found[i]))];
    }

    /// <summary>The kept edges of a subtree: those of its ancestors that start at its first row, and those within it.</summary>
    private sealed record Subtree(List<KeptEdge> Above, EdgeList Within);
}
