using Succinct.Basics;
using Succinct.Index;
using Succinct.Text;
using Succinct.Traversal;

namespace Succinct.Running.Parts;

/// <summary>A part's table, what it was pruned by, and the database that its frequencies add to.</summary>
internal sealed record PartResult(Table Table, TableRule Rule, int Database);

/// <summary>Intersects the parts' tables as streams, then selects patterns over the anchor's own index.</summary>
internal static class Gather
{
    /// <param name="task">The mining task for all databases, on the anchor's index.</param>
    /// <param name="parts">Every part, the anchor first.</param>
    /// <param name="job">Progress and cancellation.</param>
    public static IEnumerable<KeptEdge> KeptEdges(RowTask task, IReadOnlyList<PartResult> parts, Job job)
    {
        job.Report(Phase.Mining, 0);
        using var spool = new Spool(task.Options.Buffers.SpoolBytes);
        var passing = new PassingEdges(spool, task.Databases);
        Intersect(task, [.. parts], passing, job);
        passing.Finish();

        using var block = new RowBlock(1);
        using IRowReader rows = task.Index.OpenRows(block.Capacity);
        int percent = -1;
        foreach ((Edge edge, int[] frequencies) in Select(task, passing, spool, job))
        {
            job.Cancellation.ThrowIfCancellationRequested();
            if (edge.FirstRow * 100 / task.Index.Text.Length > percent)
            {
                percent = (int)(edge.FirstRow * 100 / task.Index.Text.Length);
                job.Report(Phase.Writing, percent / 100.0);
            }

            long position = PositionOf(edge.FirstRow, block, rows);
            yield return edge.Longest <= task.Index.Text.SymbolsFrom(position)
                ? new KeptEdge(edge with { Position = position }, frequencies)
                : throw Table.Foreign();
        }
    }

    private static void Intersect(RowTask task, PartResult[] parts, PassingEdges passing, Job job)
    {
        TableCursor[] cursors = Array.ConvertAll(parts, part => new TableCursor(part.Table));
        int[] frequencies = new int[task.Databases];
        for (long entries = 0; cursors[0].MoveNext(); entries++)
        {
            TableEntry anchor = cursors[0].Current;
            if (anchor.Rank < 0 || anchor.Rows < 1 || anchor.Rows > task.Index.Text.Length - anchor.Rank || anchor.Shortest < 1)
            {
                throw Table.Foreign();
            }

            if ((entries & 0xFFFF) == 0)
            {
                job.Cancellation.ThrowIfCancellationRequested();
                job.Report(Phase.Mining, (double)anchor.Rank / task.Index.Text.Length);
            }

            for (int shortest = anchor.Shortest, longest; shortest <= anchor.Longest; shortest = longest + 1)
            {
                Array.Clear(frequencies);
                frequencies[parts[0].Database] = anchor.Frequency;
                longest = anchor.Longest;
                bool allowed = true;
                for (int part = 1; allowed && part < parts.Length; part++)
                {
                    (int frequency, int until) = cursors[part].Seek(anchor.Rank, shortest);
                    frequencies[parts[part].Database] += frequency;
                    allowed = parts[part].Rule.Allows(anchor.Frequency, frequency);
                    longest = Math.Min(allowed ? longest : anchor.Longest, until);
                }

                if (allowed && task.Test.Passes(frequencies))
                {
                    passing.Add(new Edge(anchor.Rank, anchor.Rows, 0, shortest, longest), frequencies);
                }
            }
        }
    }

    private static IEnumerable<KeptEdge> Select(RowTask task, PassingEdges passing, Spool spool, Job job)
    {
        bool bothStrands = task.Index.Text.Segments.BothStrands;
        switch (task.Options.Patterns)
        {
            case PatternSelection.All:
                task.Announce(passing.Totals.OnOneStrand(bothStrands));
                return passing.InOrder(job.Cancellation);
            case PatternSelection.Minimal:
                return MinimalEdges.Select(passing.InOrder(job.Cancellation), task, fewestRows: 1, job);
            default:
                var kept = new EdgeList(spool, task.Databases);
                byte[] buffer = EdgeList.MakeBuffer(task.Databases);
                new UnextendedEdges(passing, task.Index, task.Options.Patterns == PatternSelection.Closed).AddTo(kept, buffer, job.Cancellation);
                task.Announce(kept.Totals.OnOneStrand(bothStrands));
                return kept.ReadBackwards(buffer);
        }
    }

    private static long PositionOf(long row, RowBlock block, IRowReader rows)
    {
        if (block.Count == 0 || block.FirstRow != row)
        {
            block.MoveTo(row, 1);
            rows.ReadPositions(block);
        }

        return block.PositionSpan[0];
    }
}
