using Succinct.Basics;

namespace Succinct.Running.Parts;

/// <summary>Prefixes of one suffix of the anchor, over a range of lengths, that have one frequency in a part.</summary>
/// <param name="Rank">The anchor's suffixes that sort before them. With a length, it names a string in every index that holds the anchor.</param>
/// <param name="Shortest">The first length.</param>
/// <param name="Longest">The last length.</param>
/// <param name="Frequency">The part's documents that hold them.</param>
/// <param name="Rows">Their occurrences in the anchor, in the anchor's own table; otherwise zero.</param>
internal readonly record struct TableEntry(long Rank, int Shortest, int Longest, int Frequency, long Rows)
{
    public bool IsContinuedBy(in TableEntry next) => next.Rank == Rank && next.Shortest - 1 == Longest && next.Frequency == Frequency && next.Rows == Rows;
}

/// <summary>Writes or reads entries in lexicographic order, each as the difference from the one before. docs/maintainers/parts.md has the format.</summary>
internal struct EntryCoder(bool hasRows, long firstRank = 0)
{
    public const int MostBytes = 40;

    private long _rank = firstRank;
    private int _longest;

    public void Write(in TableEntry entry, byte[] bytes, ref int offset)
    {
        Leb128.Write(entry.Rank - _rank, bytes, ref offset);
        Leb128.Write(entry.Shortest - 1 - (entry.Rank == _rank ? _longest : 0), bytes, ref offset);
        Leb128.Write(entry.Longest - entry.Shortest, bytes, ref offset);
        Leb128.Write(entry.Frequency, bytes, ref offset);
        if (hasRows)
        {
            Leb128.Write(entry.Rows, bytes, ref offset);
        }

        (_rank, _longest) = (entry.Rank, entry.Longest);
    }

    public TableEntry Read(byte[] bytes, ref int offset)
    {
        long step = Leb128.Read(bytes, ref offset);
        int shortest = (int)Leb128.Read(bytes, ref offset) + 1 + (step == 0 ? _longest : 0);
        _rank += step;
        _longest = shortest + (int)Leb128.Read(bytes, ref offset);
        return new TableEntry(_rank, shortest, _longest, (int)Leb128.Read(bytes, ref offset), hasRows ? Leb128.Read(bytes, ref offset) : 0);
    }
}
