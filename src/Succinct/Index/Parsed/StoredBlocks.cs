using Succinct.Basics;
using Succinct.Bits;
using Succinct.Text.Parsing;

namespace Succinct.Index.Parsed;

/// <summary>The graph of a parse's blocks, and the sorted rows of those that are stored. It takes over both.</summary>
internal sealed record StoredBlocks(BlockGraph Graph, NativeBuffer<StoredRow> Rows) : IPhraseBlocks
{
    public long Bytes => Graph.Bytes + Rows.Bytes;

    /// <param name="text">The parse, which the result does not own.</param>
    /// <param name="job">Threads, progress and cancellation.</param>
    /// <param name="linked">The parse's graph, if it exists already. It is taken over, even if this throws.</param>
    public static StoredBlocks Build(ParsedText text, Job job, BlockGraph? linked)
    {
        var memory = new AllocationGroup();
        BlockGraph graph = memory.Add(() => linked ?? BlockGraphBuilder.Build(text, job));
        return new StoredBlocks(graph, memory.Add(() =>
        {
            job.Report(Phase.SortingParse, 0);
            ParsedCost.CheckLimits(graph.StoredRows, graph.LargestBlock);
            using var sorter = new StoredRowSorter(graph, job);
            return sorter.Sort();
        }));
    }

    public void VisitBlocks(Job job, Action<PhraseBlock, int> visit)
    {
        using var blocks = new BlockStream(Graph, Rows);
        blocks.Run(job, visit);
    }

    public void Dispose()
    {
        Rows.Dispose();
        Graph.Dispose();
    }
}
