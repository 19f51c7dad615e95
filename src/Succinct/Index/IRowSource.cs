namespace Succinct.Index;

/// <summary>The suffix array and the LCP array, however they are stored.</summary>
internal interface IRowSource : IDisposable
{
    /// <summary>What it holds beyond the samples and the 2n-bit LCP.</summary>
    long OwnBytes { get; }

    /// <summary>Makes a reader for one thread, for blocks of up to <paramref name="capacity"/> rows.</summary>
    IRowReader OpenReader(int capacity);
}

/// <summary>Fills a block with the rows that it was moved to.</summary>
internal interface IRowReader : IDisposable
{
    void ReadPositions(RowBlock block);

    /// <summary>Needs the block's positions. Values of <paramref name="enough"/> or more may be understated down to that.</summary>
    void ReadLcps(RowBlock block, int enough = int.MaxValue);
}
