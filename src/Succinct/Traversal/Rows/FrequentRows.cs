using Succinct.Basics;
using Succinct.Index;

namespace Succinct.Traversal;

/// <summary>The rows that can hold a passing string, found from a saved index's document frequencies.</summary>
/// <remarks>
/// A string is in no more documents than any of its substrings. So frequent strings are extended to the left one letter at a
/// time, until they reach the shortest wanted length or become too many. Rows that start with none of them are skipped.
/// </remarks>
internal sealed class FrequentRows
{
    private readonly List<(long First, long End)> _ranges = [];

    private FrequentRows(List<(long First, long End)> strings, int gap)
    {
        foreach ((long first, long end) in strings)
        {
            _ranges.AddJoined(first, end, gap);
        }
    }

    /// <summary>Returns null for characters and words, if the index stores no frequencies, or if the threshold is too low for the search to save time.</summary>
    public static FrequentRows? Find(RowTask task, int subtreeDepth, Job job)
    {
        int least = task.Test.MinimumTotal, rowsPerString = task.Options.Buffers.RowsWorthSkipping;
        if (task.Index.DocumentFrequencies is not { } stored || 2L * least < rowsPerString || task.Index.Text.Symbols is not null)
        {
            return null;
        }

        IBackwardSearch bwt = task.Index.Bwt;
        List<(long First, long End)> level = [(0, task.Index.Text.Length)];
        long budget = task.Index.Text.Length / rowsPerString;
        for (int length = 0; length < task.Options.MinLength && level.Count > 0; length++)
        {
            // The strings must reach the depth of the subtrees. Longer ones are optional, and are paid for from the budget.
            if (length >= subtreeDepth && (budget -= level.Count) <= 0)
            {
                break;
            }

            var longer = new List<(long First, long End)>[bwt.LetterCount];
            job.ForEach(longer.Length, code => longer[code] = [.. level
                .Select(rows => (First: bwt.Step(code + 1, rows.First), End: bwt.Step(code + 1, rows.End)))
                .Where(rows => rows.End - rows.First >= least && stored.Count(rows.First, rows.End) >= least)]);
            level = [.. longer.SelectMany(strings => strings)];
        }

        return new FrequentRows(level, rowsPerString);
    }

    /// <summary>The parts of a subtree to visit, ascending. No node of a wanted length crosses their ends.</summary>
    public List<(long First, long End)> Within(Prefix subtree)
    {
        int found = _ranges.BinarySearch((subtree.FirstRow, 0));
        return [.. _ranges.Skip(Math.Max(0, ~found - 1)).TakeWhile(range => range.First < subtree.EndRow)
            .Select(range => (First: Math.Max(range.First, subtree.FirstRow), End: Math.Min(range.End, subtree.EndRow)))
            .Where(range => range.First < range.End)];
    }
}
