using Succinct.Index;

namespace Succinct.Traversal;

/// <summary>Tells whether a node's string can take a letter on its left and keep its documents, or still pass. One thread's tool.</summary>
/// <remarks>Ranks settle most nodes. The rest have their rows tallied, from the current block or decoded once more.</remarks>
internal sealed unsafe class LeftExtensions(RowTask task, RowBlock current, IRowReader reader) : IDisposable
{
    private readonly IBackwardSearch _bwt = task.Index.Bwt;

    // Two, so that small nodes do not wipe what is known of the large ones around them.
    private readonly LeftTally _withinBlock = new(task.Index.Bwt, task);
    private readonly LeftTally _acrossBlocks = new(task.Index.Bwt, task);
    private RowBlock? _earlier;

    /// <summary>Whether one letter stands before every occurrence.</summary>
    public bool IsUniform(long firstRow, long endRow)
    {
        int symbol = _bwt.SymbolAt(firstRow);
        return symbol != 0 && (endRow - firstRow == 1 || Occurrences(symbol, firstRow, endRow) == endRow - firstRow);
    }

    /// <summary>For a node that is not uniform and is in <paramref name="total"/> documents.</summary>
    public bool AnyKeepsAll(long firstRow, long endRow, int total) => endRow - firstRow != total && Tally(firstRow, endRow, total)?.Best == total;

    public bool AnyPasses(long firstRow, long endRow) => Tally(firstRow, endRow, task.Test.MinimumTotal)?.AnyPasses() ?? false;

    public void Dispose() => _earlier?.Dispose();

    /// <summary>Null where ranks show that no letter can be in <paramref name="least"/> documents.</summary>
    private LeftTally? Tally(long firstRow, long endRow, int least)
    {
        if (endRow - firstRow > 8 * _bwt.LetterCount && !AnyLetterOccurs(least, firstRow, endRow))
        {
            return null;
        }

        LeftTally tally = endRow <= current.FirstRow + current.Count ? _withinBlock : _acrossBlocks;
        (long firstCounted, long endCounted) = tally.MoveTo(firstRow, endRow);
        Add(tally, firstRow, firstCounted);
        Add(tally, endCounted, endRow);
        return tally;
    }

    private long Occurrences(int symbol, long firstRow, long endRow) => _bwt.Step(symbol, endRow) - _bwt.Step(symbol, firstRow);

    private bool AnyLetterOccurs(int times, long firstRow, long endRow)
    {
        long left = endRow - firstRow;
        for (int symbol = 1; symbol <= _bwt.LetterCount && left >= times; symbol++)
        {
            long occurrences = Occurrences(symbol, firstRow, endRow);
            if (occurrences >= times)
            {
                return true;
            }

            left -= occurrences;
        }

        return false;
    }

    private void Add(LeftTally tally, long row, long endRow)
    {
        while (row < endRow)
        {
            RowBlock block = current;
            if (row >= block.FirstRow + block.Count)
            {
                block = _earlier ??= new RowBlock(current.Capacity);
                block.MoveTo(row, (int)Math.Min(block.Capacity, endRow - row));
                reader.ReadPositions(block);
                block.FindDocuments(task.Index.Text.Segments);
            }

            int count = (int)(Math.Min(endRow, block.FirstRow + block.Count) - row);
            tally.Add(row, new ReadOnlySpan<int>(block.Documents + (row - block.FirstRow), count));
            row += count;
        }
    }
}
