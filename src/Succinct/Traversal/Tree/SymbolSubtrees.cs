using Succinct.Index;
using Succinct.Text;

namespace Succinct.Traversal;

/// <summary>Divides the rows of a text of characters or words among threads, so that the rows of one first symbol stay together.</summary>
internal static class SymbolSubtrees
{
    /// <summary>The ranges in row order. Those that start inside symbols hold no string, and are marked as such.</summary>
    public static IEnumerable<Prefix> Of(ISuffixArray index, long wanted)
    {
        long RowOf(int letter) => index.Text.CodesBelow(letter) is int code && code < index.Bwt.LetterCount ? index.Bwt.Step(code + 1, 0) : index.Text.Length;
        if (index.Text.Symbols!.IsWords)
        {
            // No letter sorts before the space, so no later row is of any use.
            return Divide(index, RowOf(0), RowOf(SymbolMap.Space + 1), wanted);
        }

        (long inside, long after) = (RowOf(SymbolMap.FirstContinuation), RowOf(SymbolMap.LastContinuation + 1));
        Prefix[] between = inside < after ? [new Prefix(inside, after, 1) { EndsSegment = true }] : [];
        return [.. Divide(index, RowOf(0), inside, wanted), .. between, .. Divide(index, after, index.Text.Length, wanted)];
    }

    private static List<Prefix> Divide(ISuffixArray index, long row, long endRow, long wanted)
    {
        SymbolMap symbols = index.Text.Symbols!;
        using var block = new RowBlock(1);
        using IRowReader reader = index.OpenRows(block.Capacity);
        List<Prefix> ranges = [];
        for (long share = ((endRow - row) / wanted) + 1; row < endRow; row = ranges[^1].EndRow)
        {
            block.MoveTo(Math.Min(row + share, endRow) - 1, 1);
            reader.ReadPositions(block);
            long position = block.PositionSpan[0], end = block.EndRow;
            if (end < endRow && symbols.From(position) > 0)
            {
                byte[] first = new byte[symbols.LettersOf(position, 1)];
                index.Text.CopyLetters(position, first);
                end = LeftSymbols.Prepend(index, first, (0, index.Text.Length)).End;
            }

            ranges.Add(new Prefix(row, end, 1));
        }

        return ranges;
    }
}
