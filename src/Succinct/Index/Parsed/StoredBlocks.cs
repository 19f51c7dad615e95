using Succinct.Basics;
using Succinct.Bits;
using Succinct.Text.Parsing;

namespace Succinct.Index.Parsed;

/// <summary>The sorted rows of a parse's stored blocks, from which a traversal derives all the others.</summary>
/// <remarks>
/// The graph of the blocks is larger than the rows and quick to build, so each traversal has its own and frees it. A graph that
/// sorting or measuring has built is kept for the next traversal.
/// </remarks>
/// <param name="text">The parse, which it does not own.</param>
/// <param name="rows">The rows, which it takes over.</param>
internal sealed class StoredBlocks(ParsedText text, StoredRows rows) : IDisposable
{
    private BlockGraph? _spareGraph;

    public StoredRows Rows => rows;

    /// <param name="text">The parse, which the result does not own.</param>
    /// <param name="job">Threads, progress and cancellation.</param>
    /// <param name="linked">The parse's graph, if it exists already. It is taken over, even if this throws.</param>
    public static StoredBlocks Build(ParsedText text, Job job, BlockGraph? linked)
    {
        var memory = new AllocationGroup();
        BlockGraph graph = memory.Add(() => linked ?? BlockGraphBuilder.Build(text, job));
        StoredRows rows = memory.Add(() =>
        {
            job.Report(Phase.SortingParse, 0);
            if (!ParsedSizes.CanNumber(graph.StoredRows, graph.LargestBlock))
            {
                throw ParseShape.TooRepetitive();
            }

            using var sorter = new StoredRowSorter(graph, job);
            return sorter.Sort();
        });
        return new StoredBlocks(text, rows) { _spareGraph = graph };
    }

    public ParsedSizes Measure(int documents, Job job)
    {
        BlockGraph graph = TakeGraph(job);
        try
        {
            return ParsedCost.Measure(graph, documents, job);
        }
        finally
        {
            Interlocked.Exchange(ref _spareGraph, graph)?.Dispose();
        }
    }

    public void VisitBlocks(Job job, Action<PhraseBlock, int> visit)
    {
        using (BlockGraph graph = TakeGraph(job))
        using (var blocks = new BlockStream(graph, rows))
        {
            blocks.Run(job, visit);
        }

        // The waiting rows came from malloc, which would keep their pages.
        Pages.TrimHeap();
    }

    public void FreeGraph() => Interlocked.Exchange(ref _spareGraph, null)?.Dispose();

    public void Dispose()
    {
        rows.Dispose();
        FreeGraph();
    }

    private BlockGraph TakeGraph(Job job) => Interlocked.Exchange(ref _spareGraph, null) ?? BlockGraphBuilder.Build(text, job, rows);
}
