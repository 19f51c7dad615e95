using System.Text;
using Succinct.Basics;
using Succinct.Mining;
using Succinct.Mining.Rules;
using Succinct.Search;
using Succinct.Text;
using Succinct.Traversal;

namespace Succinct.Running;

/// <summary>Explains an empty result by mining once more, for the strings that come nearest to passing.</summary>
/// <remarks>
/// It also looks for strings that fail through one document alone: the only one of its database that lacks the string,
/// or the only one that holds it. Many of those pointing at one document suggest that it is mislabelled.
/// </remarks>
internal sealed class NearMisses(Findings findings) : IFrequencyTest
{
    private const int LongestExamined = 200;
    private const int MostNamed = 3;
    private const int MostDatabases = 64;
    private const long MostOccurrences = 1 << 22;

    private readonly Lock _gate = new();
    private readonly Rule _rule = findings.Rule;
    private readonly Corpus _corpus = findings.Corpus;
    private readonly int[] _sizes = [.. findings.Corpus.Databases.Select(database => database.Documents)];
    private double _nearest = double.MinValue;

    public int MinimumTotal => 1;

    public IReadOnlyList<string> Explain()
    {
        if (findings.Association is { Rule.IsPlain: false } association)
        {
            return [new AssociationRemarks(association).ExplainEmpty()];
        }

        MiningOptions options = findings.Options with { Patterns = PatternSelection.Closed, Top = null, CarriesDocuments = true };
        var blocked = new PriorityQueue<Match, (int Length, long Earliness)>();
        (double Nearness, int Length, Match Match) best = (double.MinValue, 0, default);
        var task = new MiningTask(_corpus.DatabaseOfDocument, _sizes.Length, this, options);
        long order = 0;
        foreach (Match match in Miner.KeptEdges(findings.Index, task, findings.Job).SelectMany(kept => Match.AllOf(kept, _corpus.Text)))
        {
            if (_rule.Passes(match.Frequencies))
            {
                return ["Some strings do pass."];
            }

            double nearness = _rule.Nearness(match.Frequencies);
            best = (nearness, match.Length).CompareTo((best.Nearness, best.Length)) > 0 ? (nearness, match.Length, match) : best;
            if (Obstacle(match.Frequencies) is not null && match.Locus.Occurrences <= MostOccurrences)
            {
                blocked.Enqueue(match, (match.Length, -order++));
                if (blocked.Count > LongestExamined)
                {
                    blocked.Dequeue();
                }
            }
        }

        string lengths = options.MinLength > 1 ? "lower --min-length" : options.MaxLength < int.MaxValue ? "raise --max-length" : "";
        return
        [
            best.Length > 0
                ? $"The nearest miss, of length {best.Length}, is in {InWords(best.Match.Frequencies.ToArray())}; try {_rule.OptionsFor(best.Match.Frequencies)}."
                : $"No string comes close to passing. To find some, {(lengths == "" ? _rule.Advice : $"{lengths}, or {_rule.Advice}")}.",
            .. NameBlockers([.. blocked.UnorderedItems.Select(item => item.Element)]),
        ];
    }

    public bool Passes(ReadOnlySpan<int> frequencies)
    {
        double nearness = _rule.Nearness(frequencies);
        if (nearness > Volatile.Read(ref _nearest))
        {
            lock (_gate)
            {
                _nearest = Math.Max(_nearest, nearness);
            }
        }

        return nearness >= Volatile.Read(ref _nearest) || Obstacle(frequencies) is not null || _rule.Passes(frequencies);
    }

    /// <summary>Finds the database in which a single document keeps a string from passing, and whether that document holds the string.</summary>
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
            if (_sizes[i] > 1 && frequencies[i] == _sizes[i] - 1 && _rule.Passes(changed))
            {
                return (i, false);
            }

            changed[i] = 0;
            if (_sizes[i] > 1 && frequencies[i] == 1 && changed.ContainsAnyExcept(0) && _rule.Passes(changed))
            {
                return (i, true);
            }
        }

        return null;
    }

    private IEnumerable<string> NameBlockers(Match[] blocked)
    {
        using var locator = new Locator(_corpus, findings.Index, findings.Job.Cancellation);
        int[] databases = _corpus.DatabaseOfDocument;
        List<(int Document, bool Holds, int Length)> blocks = [];
        foreach (Match match in blocked)
        {
            (int database, bool holds) = Obstacle(match.Frequencies)!.Value;
            locator.MoveTo(match.Locus);
            DocumentTally tally = locator.Tally();
            int odd = Enumerable.Range(0, databases.Length).First(document => databases[document] == database && (tally.Occurrences[document] > 0) == holds);
            blocks.Add((odd, holds, match.Length));
        }

        return [.. blocks.GroupBy(block => (block.Document, block.Holds))
            .OrderByDescending(group => group.Sum(block => (long)block.Length)).ThenBy(group => group.Key).Take(MostNamed)
            .Select(group => $"{Wording.Printable(Encoding.UTF8.GetString(_corpus.Catalog.DocumentName(group.Key.Document)))} is the only document of "
                + $"{_corpus.Databases[databases[group.Key.Document]].Name} that {(group.Key.Holds ? "holds" : "lacks")} "
                + $"{(blocked.Length == LongestExamined ? "at least " : "")}{group.Count()} of the strings that would otherwise pass, "
                + $"the longest of length {group.Max(block => block.Length)}. Check its label.")];
    }

    private string InWords(int[] frequencies) =>
        string.Join(" and ", _corpus.Databases.Take(12).Select((database, i) => $"{frequencies[i]} {Figures.Of(database)}"));
}
