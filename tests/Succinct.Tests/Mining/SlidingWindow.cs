using Succinct.Index;

namespace Succinct.Tests.Mining;

/// <summary>Babenko and Starikovskaya's method for longest common substrings, which checks the traversal's answer.</summary>
internal static class SlidingWindow
{
    /// <summary>The longest length in at least <paramref name="support"/> (2 or more) documents, and a position of each such string.</summary>
    public static (int Length, List<long> Positions) Longest(ISuffixArray index, int documents, int support)
    {
        using var block = new RowBlock(RowBlock.MostRows);
        using IRowReader reader = index.OpenRows(block.Capacity);
        int[] inWindow = new int[documents];
        var window = new Queue<int>();
        var minima = new List<(long Row, int Lcp)>();
        (int best, List<long> positions, int distinct, int firstMinimum, bool sameString) = (0, [], 0, 0, false);
        for (long row = 0; row < index.Text.Length; row++)
        {
            if (row % block.Capacity == 0)
            {
                block.MoveTo(row, (int)Math.Min(block.Capacity, index.Text.Length - row));
                reader.ReadPositions(block);
                reader.ReadLcps(block);
                minima.RemoveRange(0, firstMinimum);
                firstMinimum = 0;
            }

            (long position, int lcp) = block[(int)(row - block.FirstRow)];
            int document = index.Text.Segments.DocumentAt(position);
            window.Enqueue(document);
            distinct += inWindow[document]++ == 0 ? 1 : 0;
            while (inWindow[window.Peek()] > 1 || distinct > support)
            {
                distinct -= --inWindow[window.Dequeue()] == 0 ? 1 : 0;
            }

            while (minima.Count > firstMinimum && minima[^1].Lcp >= lcp)
            {
                minima.RemoveAt(minima.Count - 1);
            }

            minima.Add((row, lcp));
            while (firstMinimum < minima.Count && minima[firstMinimum].Row <= row - window.Count + 1)
            {
                firstMinimum++;
            }

            sameString &= lcp >= best;
            int shared = distinct == support ? minima[firstMinimum].Lcp : 0;
            if (shared > best || (shared == best && best > 0 && !sameString))
            {
                (best, positions, sameString) = (shared, shared > best ? [] : positions, true);
                positions.Add(position);
            }
        }

        return (best, positions);
    }
}
