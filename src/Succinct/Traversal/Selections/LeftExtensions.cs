using Succinct.Index;

namespace Succinct.Traversal;

/// <summary>Tests whether a node's string can be extended to the left and keep its documents, or still pass. Not thread-safe.</summary>
/// <remarks>Rank queries decide most nodes. For the others, the rows are tallied. Rows outside the current block are decoded again.</remarks>
internal sealed class LeftExtensions(RowTask task, RowBlock current, IRowReader reader) : IDisposable
{
    /// <summary>About how many rows can be tallied in the time that counting one letter by ranks takes.</summary>
    private const int RowsPerRank = 8;

    private readonly IBackwardSearch _bwt = task.Index.Bwt;

    // Small nodes have their own tally, so that they do not reset the tally of the large nodes that contain them.
    private readonly LeftTally _withinBlock = new(task.Index.Bwt, task);
    private readonly LeftTally _acrossBlocks = new(task.Index.Bwt, task);
    private readonly SymbolExtensions? _symbols = task.Index.Text.Symbols is null ? null : new(task, reader);
    private RowBlock? _earlier;

    /// <summary>Whether one letter stands before every occurrence.</summary>
    public bool IsUniform(long firstRow, long endRow)
    {
        if (_symbols is not null)
        {
            return _symbols.IsUniform(firstRow, endRow);
        }

        int symbol = _bwt.SymbolAt(firstRow);
        return symbol != 0 && (endRow - firstRow == 1 || Occurrences(symbol, firstRow, endRow) == endRow - firstRow);
    }

    /// <summary>Whether one letter precedes the string in all its <paramref name="total"/> documents. The node must not be uniform.</summary>
    public bool AnyKeepsAll(long firstRow, long endRow, int total)
    {
        // Such a node has different letters before it. If each document has only one row, no letter reaches all of them.
        bool hasOneRowPerDocument = endRow - firstRow == total;
        return !hasOneRowPerDocument && (_symbols?.AnyKeepsAll(firstRow, endRow, total) ?? Tally(firstRow, endRow, total)?.Best == total);
    }

    public bool AnyPasses(long firstRow, long endRow) => _symbols?.AnyPasses(firstRow, endRow) ?? Tally(firstRow, endRow, task.Test.MinimumTotal)?.AnyPasses() ?? false;

    public void Dispose()
    {
        _earlier?.Dispose();
        _symbols?.Dispose();
    }

    /// <summary>Tallies a node's rows. Returns null if ranks show that no letter precedes it in <paramref name="least"/> documents.</summary>
    private LeftTally? Tally(long firstRow, long endRow, int least)
    {
        bool ranksAreCheaper = endRow - firstRow > RowsPerRank * _bwt.LetterCount;
        if (ranksAreCheaper && !AnyLetterOccurs(least, firstRow, endRow))
        {
            return null;
        }

        LeftTally tally = endRow <= current.EndRow ? _withinBlock : _acrossBlocks;
        (long firstCounted, long endCounted) = tally.MoveTo(firstRow, endRow);
        Add(tally, firstRow, firstCounted);
        Add(tally, endCounted, endRow);
        return tally;
    }

    private long Occurrences(int symbol, long firstRow, long endRow) => _bwt.Step(symbol, endRow) - _bwt.Step(symbol, firstRow);

    private bool AnyLetterOccurs(int times, long firstRow, long endRow)
    {
        long remaining = endRow - firstRow;
        for (int symbol = 1; symbol <= _bwt.LetterCount && remaining >= times; symbol++)
        {
            long occurrences = Occurrences(symbol, firstRow, endRow);
            if (occurrences >= times)
            {
                return true;
            }

            remaining -= occurrences;
        }

        return false;
    }

    private void Add(LeftTally tally, long row, long endRow)
    {
        while (row < endRow)
        {
            RowBlock block = current;
            if (row >= block.EndRow)
            {
                block = _earlier ??= new RowBlock(current.Capacity);
                block.MoveTo(row, (int)Math.Min(block.Capacity, endRow - row));
                reader.ReadPositions(block);
                block.FindDocuments(task.Index.Text.Segments);
            }

            int count = (int)(Math.Min(endRow, block.EndRow) - row);
            tally.Add(row, block.DocumentSpan.Slice((int)(row - block.FirstRow), count));
            row += count;
        }
    }
}
