namespace Succinct.Index;

/// <summary>An index whose rows are all the suffixes of its text, in sorted order.</summary>
internal interface ISuffixArray : IIndex
{
    IBackwardSearch Bwt { get; }

    /// <summary>Only a saved index has them.</summary>
    DocumentFrequencies? DocumentFrequencies { get; }

    /// <summary>Makes a reader for one thread, for blocks of up to <paramref name="capacity"/> rows.</summary>
    IRowReader OpenRows(int capacity);
}

/// <summary>Fills a block with the rows that it was moved to. It is not thread-safe.</summary>
internal interface IRowReader : IDisposable
{
    void ReadPositions(RowBlock block);

    /// <summary>The block must hold its positions. A value of <paramref name="enough"/> or more may be given as any number from that up to the true one.</summary>
    void ReadLcps(RowBlock block, int enough = int.MaxValue);
}
