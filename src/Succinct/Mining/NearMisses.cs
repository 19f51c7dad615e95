using System.Text;
using Succinct.Basics;
using Succinct.Mining.Rules;
using Succinct.Search;
using Succinct.Text;

namespace Succinct.Mining;

/// <summary>Explains an empty result by mining once more, for the strings that come nearest to passing.</summary>
/// <remarks>
/// It also looks for strings that fail through one document alone: the only one of its database that lacks the string,
/// or the only one that holds it. Many of those pointing at one document suggest that it is mislabelled.
/// </remarks>
internal sealed class NearMisses(MiningTask task, Corpus corpus) : Rule
{
    private const int LongestExamined = 200;
    private const int MostNamed = 3;
    private const int MostDatabases = 64;
    private const long MostRowsExamined = 1 << 22;

    private readonly Lock _gate = new();
    private readonly int[] _sizes = [.. corpus.Databases.Select(database => database.Documents)];
    private double _nearest = double.MinValue;

    public override int MinimumTotal => 1;

    public override string Description => task.Rule.Description;

    public override string Advice => task.Rule.Advice;

    public IReadOnlyList<string> Explain(Job job)
    {
        MiningOptions options = task.Options with { Patterns = PatternSelection.Closed, Top = null };
        var blocked = new PriorityQueue<Match, (int Length, long Earliness)>();
        (double Nearness, int Length, Match Match) best = (double.MinValue, 0, default);
        foreach (Match match in Miner.Mine(task with { Rule = this, Options = options }, job))
        {
            if (task.Rule.Passes(match.Frequencies))
            {
                return ["Some strings do pass."];
            }

            double nearness = task.Rule.Nearness(match.Frequencies);
            best = (nearness, match.Length).CompareTo((best.Nearness, best.Length)) > 0 ? (nearness, match.Length, match) : best;
            if (Obstacle(match.Frequencies) is not null && match.EndRow - match.FirstRow <= MostRowsExamined)
            {
                blocked.Enqueue(match, (match.Length, -match.FirstRow));
                _ = blocked.Count > LongestExamined ? blocked.Dequeue() : default;
            }
        }

        string lengths = task.Options.MinLength > 1 ? "lower --min-length" : task.Options.MaxLength < int.MaxValue ? "raise --max-length" : "";
        return
        [
            best.Length > 0
                ? $"The nearest miss, of length {best.Length}, is in {InWords(best.Match.Frequencies.ToArray())}; try {task.Rule.OptionsFor(best.Match.Frequencies)}."
                : $"No string comes near. To find some, {(lengths == "" ? Advice : $"{lengths}, or {Advice}")}.",
            .. NameBlockers([.. blocked.UnorderedItems.Select(item => item.Element)]),
        ];
    }

    public override bool Passes(ReadOnlySpan<int> frequencies)
    {
        double nearness = task.Rule.Nearness(frequencies);
        if (nearness > Volatile.Read(ref _nearest))
        {
            lock (_gate)
            {
                _nearest = Math.Max(_nearest, nearness);
            }
        }

        return nearness >= Volatile.Read(ref _nearest) || Obstacle(frequencies) is not null || task.Rule.Passes(frequencies);
    }

    /// <summary>The database whose one odd document keeps a string from passing, and whether that one holds it.</summary>
    private (int Database, bool Holds)? Obstacle(ReadOnlySpan<int> frequencies)
    {
        if (_sizes.Length > MostDatabases)
        {
            return null;
        }

        Span<int> changed = stackalloc int[_sizes.Length];
        frequencies.CopyTo(changed);
        for (int i = 0; i < _sizes.Length; changed[i] = frequencies[i], i++)
        {
            changed[i] = _sizes[i];
            if (_sizes[i] > 1 && frequencies[i] == _sizes[i] - 1 && task.Rule.Passes(changed))
            {
                return (i, false);
            }

            changed[i] = 0;
            if (_sizes[i] > 1 && frequencies[i] == 1 && changed.ContainsAnyExcept(0) && task.Rule.Passes(changed))
            {
                return (i, true);
            }
        }

        return null;
    }

    private IEnumerable<string> NameBlockers(Match[] blocked)
    {
        using var lister = new DocumentLister(task.Index, task.DatabaseOfDocument.Length);
        List<(int Document, bool Holds, int Length)> blocks = [];
        foreach (Match match in blocked)
        {
            (int database, bool holds) = Obstacle(match.Frequencies)!.Value;
            IReadOnlyList<int> holding = lister.List(match.FirstRow, match.EndRow);
            IEnumerable<int> odd = holds ? holding : Enumerable.Range(0, task.DatabaseOfDocument.Length).Where(document => !lister.Holds(document));
            blocks.Add((odd.First(document => task.DatabaseOfDocument[document] == database), holds, match.Length));
        }

        return [.. blocks.GroupBy(block => (block.Document, block.Holds))
            .OrderByDescending(group => group.Sum(block => (long)block.Length)).ThenBy(group => group.Key).Take(MostNamed)
            .Select(group => $"{Wording.Printable(Encoding.UTF8.GetString(corpus.Catalog.DocumentName(group.Key.Document)))} is the only document of "
                + $"{corpus.Databases[task.DatabaseOfDocument[group.Key.Document]].Name} that {(group.Key.Holds ? "holds" : "lacks")} "
                + $"{(blocked.Length == LongestExamined ? "at least " : "")}{group.Count()} of the strings that would otherwise pass, "
                + $"the longest of length {group.Max(block => block.Length)}. Check its label.")];
    }

    private string InWords(int[] frequencies) =>
        string.Join(" and ", corpus.Databases.Take(12).Select((database, i) => $"{frequencies[i]} {Figures.Of(database)}"));
}
