using Succinct.Mining.Traversal;

namespace Succinct.Mining;

/// <summary>Runs the traversal on all threads, then streams what it found.</summary>
internal static class Miner
{
    /// <summary>The patterns, in lexicographic order or best first. The work starts with the enumeration.</summary>
    public static IEnumerable<Match> Mine(MiningTask task, Job job)
    {
        IEnumerable<(Edge Edge, int[] Frequencies)> edges = PassingEdges(task, job);
        return task.Options.Top is int count
            ? TopPatterns.Select(edges, task, count)
            : edges.SelectMany(found => found.Edge.Matches(task.Index.Text, found.Frequencies));
    }

    private static IEnumerable<(Edge Edge, int[] Frequencies)> PassingEdges(MiningTask task, Job job)
    {
        job.Report(Phase.Mining, 0);
        using var spool = new Spool(task.Options.Buffers.SpoolBytes);
        var trie = new PrefixTrie(task.Index, job.Threads, task.DatabaseOfDocument.Length);
        var shortPatterns = new ShortPatterns(trie, task);
        EdgeList[] found = Traverse(task, trie, shortPatterns, spool, job);

        byte[] buffer = EdgeList.MakeBuffer(task.Databases);
        for (int i = 0; i < found.Length; i++)
        {
            job.Report(Phase.Writing, (double)i / found.Length);
            foreach ((Edge, int[]) edge in shortPatterns.StartingAt(trie.Subtrees[i]).Concat(found[i].ReadBackwards(buffer)))
            {
                job.Cancellation.ThrowIfCancellationRequested();
                yield return edge;
            }
        }
    }

    private static EdgeList[] Traverse(MiningTask task, PrefixTrie trie, ShortPatterns shortPatterns, Spool spool, Job job)
    {
        var found = new EdgeList[trie.Subtrees.Count];
        long rowsDone = 0;
        using var traversals = new PerWorker<SubtreeTraversal>(job, () => new SubtreeTraversal(task, trie.Depth, rows =>
        {
            job.Cancellation.ThrowIfCancellationRequested();
            job.Report(Phase.Mining, (double)Interlocked.Add(ref rowsDone, rows) / task.Index.Text.Length);
        }));
        job.ForEach(found.Length, (i, worker) =>
        {
            Prefix subtree = trie.Subtrees[i];
            DocumentSet? documents = shortPatterns.AreWanted ? new DocumentSet(task.DatabaseOfDocument.Length) : null;
            found[i] = new EdgeList(spool, task.Databases);
            if (documents is not null || !subtree.EndsSegment)
            {
                long position = traversals[worker].Run(subtree.FirstRow, subtree.EndRow, found[i], documents);
                shortPatterns.Finish(subtree, position, documents);
            }
        });
        return found;
    }
}
