namespace Succinct.Index;

/// <summary>An index whose rows are all the suffixes of its text, in sorted order.</summary>
internal interface ISuffixArray : IIndex
{
    IBackwardSearch Bwt { get; }

    /// <summary>The stored document frequencies, which only a saved index has.</summary>
    DocumentFrequencies? DocumentFrequencies { get; }

    /// <summary>Makes a reader for one thread, for blocks of up to <paramref name="capacity"/> rows.</summary>
    IRowReader OpenRows(int capacity);
}

/// <summary>Fills a block with the rows that it was moved to. It is not thread-safe.</summary>
internal interface IRowReader : IDisposable
{
    /// <summary>Whether <see cref="ReadLcps"/> goes by the block's positions alone, so that they may be those of any rows.</summary>
    bool FindsLcpsByPosition => false;

    void ReadPositions(RowBlock block);

    /// <summary>
    /// Fills in the LCP values of a block that holds its positions. A value above <paramref name="enough"/> may be
    /// underestimated, but never to less than that.
    /// </summary>
    void ReadLcps(RowBlock block, int enough = int.MaxValue);
}
