using Succinct.Basics;
using Succinct.Text;

namespace Succinct.Index;

/// <summary>An index whose rows are all the suffixes of its text, in sorted order.</summary>
internal interface ISuffixArray : IIndex
{
    IBackwardSearch Bwt { get; }

    /// <summary>The stored document frequencies, which only a saved index has.</summary>
    DocumentFrequencies? DocumentFrequencies { get; }

    /// <summary>Chooses how to supply the rows of the wanted nodes, and builds what that needs.</summary>
    RowScan PlanScan(RowScan wanted, Job job) => wanted;

    /// <summary>Makes a reader for one thread, for blocks of up to <paramref name="capacity"/> rows.</summary>
    IRowReader OpenRows(int capacity);
}

/// <summary>Fills a block with the rows that it was moved to. It is not thread-safe.</summary>
internal interface IRowReader : IDisposable
{
    void ReadPositions(RowBlock block);

    /// <summary>
    /// Fills in the LCP values of a block that holds its positions. A value above <paramref name="enough"/> may be
    /// underestimated, but never to less than that. A value up to <paramref name="tooFew"/> may be underestimated too.
    /// </summary>
    void ReadLcps(RowBlock block, int enough = int.MaxValue, int tooFew = 0);

    /// <summary>Ascending stretches of some rows, such that each wanted node lies within one. It may overwrite the block's positions.</summary>
    IReadOnlyList<(long First, long End)> RowsToVisit(long first, long end, RowScan scan, RowBlock block) => [(first, end)];

    /// <summary>Fills in the documents of a block that holds its positions, and LCP values that are right for every wanted node.</summary>
    /// <param name="block">The block.</param>
    /// <param name="scan">What <see cref="ISuffixArray.PlanScan"/> chose.</param>
    /// <param name="segments">The text's segments.</param>
    /// <param name="continuesStretch">Whether the row before the block is visited too. If not, the first LCP value means nothing.</param>
    void ReadNodes(RowBlock block, RowScan scan, SegmentMap segments, bool continuesStretch) => ReadStoredNodes(this, block, scan, segments);

    /// <summary>What <see cref="ReadNodes"/> does where the LCP values are stored.</summary>
    static void ReadStoredNodes(IRowReader reader, RowBlock block, RowScan scan, SegmentMap segments)
    {
        block.FindDocuments(segments);
        reader.ReadLcps(block, scan.Longest, scan.Shortest - 1);
    }
}
