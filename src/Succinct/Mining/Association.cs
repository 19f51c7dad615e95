using Succinct.Basics;
using Succinct.Index;
using Succinct.Mining.Rules;
using Succinct.Text;
using Succinct.Traversal;

namespace Succinct.Mining;

/// <summary>Mines for a <see cref="SignificantRule"/>, and remembers what is learnt on the way: the tests, and what the patterns are like.</summary>
/// <remarks>Strata need no traversal of their own: their cells are mined as databases, and summed afterwards.</remarks>
internal sealed class Association(SignificantRule rule, MiningOptions selection, Corpus corpus, IIndex index, Job job, MissWatch? misses)
{
    private volatile TestCensus? _census;
    private volatile PatternTally? _reported;

    public SignificantRule Rule => rule;

    public Corpus Corpus => corpus;

    /// <summary>The rule with its final limit. Under alpha, that needs <see cref="Census"/>.</summary>
    public SignificantRule SettledRule => rule.Options.Alpha is null ? rule : rule.For(Census.Tests);

    /// <summary>The tests. It takes a traversal, unless they have been counted already.</summary>
    public TestCensus Census
    {
        get
        {
            if (_census is null)
            {
                var census = new TestCensus(rule, Documents, keepsCandidates: false);
                _ = Count(census, selection with { Patterns = PatternSelection.Closed }).Count();
                _census = census;
            }

            return _census;
        }
    }

    /// <summary>The tests, if they have been counted.</summary>
    public TestCensus? KnownCensus => _census;

    /// <summary>What the patterns are like, once they have all been enumerated.</summary>
    public PatternTally? Reported => _reported;

    public int Documents => corpus.Databases.Sum(database => database.Documents);

    /// <param name="options">The run's own selection, which may carry documents.</param>
    public IEnumerable<Match> Mine(MiningOptions options)
    {
        var tally = new PatternTally();
        MiningOptions traversed = Miner.ToTraverse(options);
        CensusWatch? tests = misses is null && rule.Options.Alpha is null && _census is null
            ? new(new TestCensus(rule, Documents, keepsCandidates: false), index.Text)
            : null;
        IEnumerable<KeptEdge> edges = rule.Options.Alpha is not null && _census is null && options.Patterns == PatternSelection.Closed
            ? CountAndKeep(traversed)
            : Miner.KeptEdges(index, TaskOf(SettledRule, traversed) with { Misses = misses ?? tests }, job);
        edges = Miner.Thin(edges, index, TaskOf(rule, options), job);
        if (corpus.Strata is not null)
        {
            edges = edges.Select(kept => kept with { Cells = kept.Frequencies, Frequencies = SignificantRule.Pool(kept.Frequencies, stackalloc int[2]).ToArray() });
        }

        foreach (Match match in Miner.ToMatches(edges, index.Text, rule, options))
        {
            tally.Patterns++;
            tally.WithSmallCounts += rule.Test.HasSmallCounts(match.Cells) ? 1 : 0;
            if (corpus.Databases.Count == 2 && rule.Test.EnrichedDatabase(match.Cells) is int database)
            {
                tally.EnrichedIn[database]++;
            }

            yield return match;
        }

        _census ??= tests is { IsComplete: true } ? tests.Census : null;
        _reported = tally;
    }

    /// <summary>Finds the closed patterns that pass, in the traversal that counts them. No edge comes before that has ended.</summary>
    private IEnumerable<KeptEdge> CountAndKeep(MiningOptions options)
    {
        var census = new TestCensus(rule, Documents, keepsCandidates: true);
        SignificantRule? settled = null;
        foreach (KeptEdge candidate in Count(census, options))
        {
            _census = census;
            settled ??= rule.For(census.Tests);
            if (settled.Passes(candidate.Frequencies))
            {
                yield return candidate;
            }
        }

        _census = census;
    }

    private IEnumerable<KeptEdge> Count(TestCensus census, MiningOptions options) =>
        Miner.KeptEdges(index, TaskOf(census, options) with { Sieve = census.Count }, job);

    private MiningTask TaskOf(IFrequencyTest test, MiningOptions options) =>
        new(corpus.Strata?.CellOfDocument ?? corpus.DatabaseOfDocument, corpus.Cells, test, options);
}

/// <summary>Counts of the patterns that an <see cref="Association"/> reports.</summary>
internal sealed class PatternTally
{
    public long Patterns { get; set; }

    /// <summary>Those whose counts are too small for χ².</summary>
    public long WithSmallCounts { get; set; }

    /// <summary>For each of two databases, those whose odds are higher there.</summary>
    public long[] EnrichedIn { get; } = new long[2];
}
