using Succinct.Bits;

namespace Succinct.Index;

/// <summary>Gives the number of documents that contain a string, from its range of rows alone. It takes at most 2n bits (Sadakane 2007).</summary>
/// <remarks>
/// A duplicate is a row whose document also has an earlier row. It is charged to a boundary between two children of the lowest
/// common ancestor of the two rows. Each row is stored as a zero for every duplicate charged to the boundary before it,
/// followed by a one. So the zeros within a string's rows are its duplicates, and two selects count them.
/// </remarks>
internal sealed class DocumentFrequencies(BitVector bits, RankSelect? directory = null) : IDisposable
{
    public BitVector Bits => bits;

    public RankSelect Directory { get; } = directory ?? new RankSelect(bits);

    public long Bytes => bits.Bytes + Directory.Counts.Bytes;

    /// <summary>Counts the documents in a range of rows, which must be the rows of a non-empty string.</summary>
    public int Count(long firstRow, long endRow)
    {
        long rows = endRow - firstRow;
        if (rows <= 1)
        {
            return (int)rows;
        }

        long bitsAfterFirstRow = Directory.Select(endRow - 1) - Directory.Select(firstRow);
        long duplicates = bitsAfterFirstRow - (rows - 1);
        return (int)(rows - duplicates);
    }

    public void Dispose()
    {
        Directory.Dispose();
        bits.Dispose();
    }
}
