using Succinct.Bits;

namespace Succinct.Index;

/// <summary>The number of documents of any string, from its rows alone, in at most 2n bits (Sadakane 2007).</summary>
/// <remarks>
/// Each row is a one, after a zero for every duplicate charged to the boundary before it. A duplicate is a row whose
/// document was seen in an earlier one, and is charged between two children of their lowest common ancestor. So the
/// zeros inside a string's rows are its duplicates. A count is two selects.
/// </remarks>
internal sealed class DocumentFrequencies(BitVector bits, RankSelect? directory = null) : IDisposable
{
    public BitVector Bits => bits;

    public RankSelect Directory { get; } = directory ?? new RankSelect(bits);

    public long Bytes => bits.Bytes + Directory.Counts.Bytes;

    /// <summary>For the rows of a string of at least one letter.</summary>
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
