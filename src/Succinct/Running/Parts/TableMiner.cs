using Succinct.Basics;
using Succinct.Index;
using Succinct.Traversal;

namespace Succinct.Running.Parts;

/// <summary>Traverses the joint index of the anchor and a part, and writes the part's table.</summary>
/// <remarks>The anchor is database 0. Each subtree counts its own anchor rows, and their sums turn rows into ranks at the end.</remarks>
internal static class TableMiner
{
    public static void Mine(RowTask task, TableRule rule, long anchorEndMarks, TableWriter table, Job job)
    {
        job.Report(Phase.Mining, 0);
        using var spool = new Spool(task.Options.Buffers.SpoolBytes);
        var trie = PrefixTrie.OfSymbols(task.Index, job.Threads, task.DatabaseOfDocument.Length);
        PrefixCounts? counts = task.Options.MinLength < trie.Depth ? new PrefixCounts(task.DatabaseOfDocument, task.Databases) : null;
        var found = new SubtreeEntries[trie.Subtrees.Count];
        Action<int> rowsDone = job.Meter(Phase.Mining, task.Index.Text.Length);
        using (var workers = new PerWorker<Worker>(job, () => new Worker(task, rule, trie.Depth, spool, rowsDone)))
        {
            job.ForEach(found.Length, (i, worker) => found[i] = workers[worker].Run(trie.Subtrees[i], counts));
        }

        byte[] buffer = EdgeList.MakeBuffer(task.Databases);
        long rank = anchorEndMarks;
        for (int i = 0; i < found.Length; i++)
        {
            job.Report(Phase.Writing, (double)i / found.Length);
            foreach ((Edge edge, int[] frequencies) in counts is null ? [] : ShortPatterns.StartingAt(trie.Subtrees[i], counts, task))
            {
                table.Add(rule.EntryOf(rank, edge, frequencies));
            }

            rank += found[i].AnchorRows;
            foreach ((Spool.Chunk chunk, long firstRank) in Enumerable.Reverse(found[i].Chunks))
            {
                job.Cancellation.ThrowIfCancellationRequested();
                var coder = new EntryCoder(rule.Role == PartRole.Anchor, rank + firstRank);
                byte[] bytes = spool.Read(chunk, buffer);
                for (int offset = 0; offset < chunk.Length;)
                {
                    table.Add(coder.Read(bytes, ref offset));
                }
            }
        }

        table.Finish();
    }

    /// <summary>Coded entries, the last chunk first, with ranks that count back from the subtree's end.</summary>
    private sealed record SubtreeEntries(List<(Spool.Chunk Chunk, long FirstRank)> Chunks, long AnchorRows);

    private sealed class Worker : IEdgeSink, IDisposable
    {
        private const int ChunkEntries = 1536;

        private readonly TableEntry[] _entries = new TableEntry[ChunkEntries];
        private readonly int[] _databaseOfDocument;
        private readonly TableRule _rule;
        private readonly Spool _spool;
        private readonly SubtreeTraversal _traversal;
        private List<(Spool.Chunk, long)> _chunks = [];
        private RowBlock? _block;
        private int _count;
        private long _countedRow;
        private long _anchorRows;

        public Worker(RowTask task, TableRule rule, int depth, Spool spool, Action<int> blockDone)
        {
            (_databaseOfDocument, _rule, _spool) = (task.DatabaseOfDocument, rule, spool);
            _traversal = new SubtreeTraversal(task, SubtreeTraversal.WantedBy(task, depth), blockDone);
        }

        public SubtreeEntries Run(Prefix subtree, PrefixCounts? counts)
        {
            (_chunks, _countedRow, _anchorRows) = ([], subtree.EndRow, 0);
            DocumentSet? documents = counts is null ? null : new DocumentSet(_databaseOfDocument.Length);
            long position = _traversal.Run([(subtree.FirstRow, subtree.EndRow)], this, documents);
            counts?.Finish(subtree, position, documents!);
            return new SubtreeEntries(_chunks, _anchorRows);
        }

        public void BeginBlock(RowBlock block) => _block = block;

        public void EndBlock() => CountAnchorRowsFrom(_block!.FirstRow);

        public void Add(in Edge edge, ReadOnlySpan<int> frequencies, byte[] buffer)
        {
            CountAnchorRowsFrom(edge.FirstRow);
            TableEntry entry = _rule.EntryOf(-_anchorRows, edge, frequencies);
            if (_count > 0 && entry.IsContinuedBy(_entries[_count - 1]))
            {
                _entries[_count - 1] = _entries[_count - 1] with { Shortest = entry.Shortest };
                return;
            }

            if (_count == ChunkEntries)
            {
                Flush(buffer);
            }

            _entries[_count++] = entry;
        }

        public void Flush(byte[] buffer)
        {
            if (_count > 0)
            {
                long firstRank = _entries[_count - 1].Rank;
                var coder = new EntryCoder(_rule.Role == PartRole.Anchor, firstRank);
                int filled = 0;
                while (_count > 0)
                {
                    coder.Write(_entries[--_count], buffer, ref filled);
                }

                _chunks.Add((_spool.Add(buffer.AsSpan(0, filled)), firstRank));
            }
        }

        public void Dispose() => _traversal.Dispose();

        private void CountAnchorRowsFrom(long row)
        {
            RowBlock block = _block!;
            int[] databases = _databaseOfDocument;
            long anchorRows = _anchorRows;
            foreach (int document in block.DocumentSpan.Slice((int)(row - block.FirstRow), (int)(_countedRow - row)))
            {
                anchorRows += 1 - databases[document];
            }

            (_anchorRows, _countedRow) = (anchorRows, row);
        }
    }
}
