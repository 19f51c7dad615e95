using Succinct.Basics;
using Succinct.Index;
using Succinct.Mining.Rules;
using Succinct.Text;
using Succinct.Traversal;

namespace Succinct.Mining;

/// <summary>The strings that a run finds, with all that a writer needs to describe and locate them.</summary>
/// <param name="Mine">Gives the strings lazily: each enumeration mines anew.</param>
/// <param name="Rule">What they pass.</param>
/// <param name="Options">How they were selected.</param>
/// <param name="Corpus">The databases, and the names of documents and records.</param>
/// <param name="WholeIndex">The index that locates the matches; null where they were gathered from parts.</param>
/// <param name="Job">Threads, progress and cancellation.</param>
internal sealed record Findings(
    Func<Demand, IEnumerable<Match>> Mine, Rule Rule, MiningOptions Options, Corpus Corpus, IIndex? WholeIndex, Job Job) : IStrings
{
    /// <summary>Counts the short ones while they are written.</summary>
    public Coincidences? Coincidences { get; init; }

    /// <inheritdoc cref="Demand.Forecast"/>
    public Action<StringTotals>? Forecast { get; init; }

    /// <summary>The run that gives the matches, if the rule is a test of association.</summary>
    public Association? Association { get; init; }

    public bool AreGathered => WholeIndex is null;

    public IIndex Index =>
        WholeIndex ?? throw new InvalidOperationException("A pattern that was mined part by part cannot be located. Mine it undivided.");

    public IEnumerable<Match> Matches => Watched(new Demand { Forecast = Forecast });

    public IEnumerable<Match> MatchesWithDocuments => Watched(new Demand { Forecast = Forecast, CarriesDocuments = true });

    /// <summary>What passes a rule in an undivided index.</summary>
    public static Findings In(Corpus corpus, IIndex index, Rule rule, MiningOptions options, Job job)
    {
        if (rule is SignificantRule test)
        {
            var association = new Association(test, options, corpus, index, job);
            return new Findings(association.Mine, rule, options, corpus, index, job) { Association = association };
        }

        var task = new MiningTask(corpus.DatabaseOfDocument, corpus.Databases.Count, rule, options);
        return new Findings(demand => Miner.Mine(index, task with { Demand = demand }, rule, job), rule, options, corpus, index, job);
    }

    private IEnumerable<Match> Watched(Demand demand) => Coincidences?.Watch(Mine(demand)) ?? Mine(demand);
}
