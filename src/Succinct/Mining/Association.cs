using Succinct.Basics;
using Succinct.Index;
using Succinct.Mining.Rules;
using Succinct.Text;
using Succinct.Traversal;

namespace Succinct.Mining;

/// <summary>Mines for a <see cref="SignificantRule"/>, and remembers what is learnt on the way: the tests, and what the patterns are like.</summary>
/// <remarks>Strata need no traversal of their own: their cells are mined as databases, and summed afterwards.</remarks>
internal sealed class Association(SignificantRule rule, MiningOptions selection, Corpus corpus, IIndex index, Job job)
{
    private volatile TestCount? _testCount;
    private volatile PatternTally? _reported;

    public SignificantRule Rule => rule;

    public Corpus Corpus => corpus;

    /// <summary>The rule with its final limit. Under alpha, that needs <see cref="TestCount"/>.</summary>
    public SignificantRule SettledRule => rule.Options.Alpha is null ? rule : rule.For(TestCount.Tests);

    /// <summary>The tests. It takes a traversal, unless they have been counted already.</summary>
    public TestCount TestCount
    {
        get
        {
            if (_testCount is null)
            {
                var counted = new TestCount(rule, Documents, keepsCandidates: false);
                _ = Count(counted, TaskOf(selection with { Patterns = PatternSelection.Closed })).Count();
                _testCount = counted;
            }

            return _testCount;
        }
    }

    /// <summary>The tests, if they have been counted.</summary>
    public TestCount? KnownTestCount => _testCount;

    /// <summary>What the patterns are like, once they have all been enumerated.</summary>
    public PatternTally? Reported => _reported;

    public int Documents => corpus.Databases.Sum(database => database.Documents);

    public IEnumerable<Match> Mine(Demand demand)
    {
        var tally = new PatternTally();
        IEnumerable<KeptEdge> Traverse(MiningTask task) =>
            rule.Options.Alpha is not null && _testCount is null && selection.Patterns == PatternSelection.Closed
                ? CountAndKeep(task)
                : Miner.KeptEdges(index, task with { Test = SettledRule }, job);
        IEnumerable<KeptEdge> edges = Miner.Thin(Traverse, index, TaskOf(selection) with { Demand = demand }, job);
        if (corpus.Strata is not null)
        {
            edges = edges.Select(kept => kept with { Cells = kept.Frequencies, Frequencies = SignificantRule.Pool(kept.Frequencies, stackalloc int[2]).ToArray() });
        }

        foreach (Match match in Miner.ToMatches(edges, index.Text, rule, selection))
        {
            tally.Patterns++;
            tally.WithSmallCounts += rule.Test.HasSmallCounts(match.Cells) ? 1 : 0;
            if (corpus.Databases.Count == 2 && rule.Test.EnrichedDatabase(match.Cells) is int database)
            {
                tally.EnrichedIn[database]++;
                tally.Rank(rule.MeritOf(match) ?? 0, rule.Test.RestsOnFew(match.Cells, database));
            }

            yield return match;
        }

        _reported = tally;
    }

    /// <summary>Finds the closed patterns that pass, in the traversal that counts them. No edge comes before that has ended.</summary>
    private IEnumerable<KeptEdge> CountAndKeep(MiningTask task)
    {
        var counted = new TestCount(rule, Documents, keepsCandidates: true);
        SignificantRule? settled = null;
        foreach (KeptEdge candidate in Count(counted, task))
        {
            _testCount = counted;
            settled ??= rule.For(counted.Tests);
            if (settled.Passes(candidate.Frequencies))
            {
                yield return candidate;
            }
        }

        _testCount = counted;
    }

    private IEnumerable<KeptEdge> Count(TestCount counted, MiningTask task) =>
        Miner.KeptEdges(index, task with { Test = counted, Sieve = counted.Count }, job);

    private MiningTask TaskOf(MiningOptions options) =>
        new(corpus.Strata?.CellOfDocument ?? corpus.DatabaseOfDocument, corpus.Cells, rule, options);
}

/// <summary>Counts of the patterns that an <see cref="Association"/> reports.</summary>
internal sealed class PatternTally
{
    private const int MostRanked = 10;

    private readonly PriorityQueue<bool, (double Merit, long Earliness)> _best = new();

    public long Patterns { get; set; }

    /// <summary>For each of the best few that favour one of two databases, whether it rests on few samples.</summary>
    public bool[] BestRestOnFew => [.. _best.UnorderedItems.Select(item => item.Element)];

    /// <summary>Those whose counts are too small for χ².</summary>
    public long WithSmallCounts { get; set; }

    /// <summary>For each of two databases, those whose odds are higher there.</summary>
    public long[] EnrichedIn { get; } = new long[2];

    public void Rank(double merit, bool restsOnFew)
    {
        _best.Enqueue(restsOnFew, (merit, -Patterns));
        if (_best.Count > MostRanked)
        {
            _best.Dequeue();
        }
    }
}
