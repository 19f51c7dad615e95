using Succinct.Basics;
using Succinct.Index;
using Succinct.Mining.Rules;
using Succinct.Text;

namespace Succinct.Mining;

/// <summary>The strings that a run finds, with all that a writer needs to describe and locate them.</summary>
/// <param name="Matches">Lazy: each enumeration mines anew.</param>
/// <param name="Rule">What they pass.</param>
/// <param name="Options">How they were selected.</param>
/// <param name="Corpus">The databases, and the names of documents and records.</param>
/// <param name="WholeIndex">The index that locates the matches; null where they were gathered from parts.</param>
/// <param name="Job">Threads, progress and cancellation.</param>
internal sealed record Findings(IEnumerable<Match> Matches, Rule Rule, MiningOptions Options, Corpus Corpus, IIndex? WholeIndex, Job Job)
{
    /// <summary>Counts the short ones while they are written.</summary>
    public Coincidences? Coincidences { get; init; }

    public bool AreGathered => WholeIndex is null;

    public IIndex Index => WholeIndex ?? throw new InvalidOperationException("A pattern that was mined part by part cannot be located. Mine it undivided.");

    /// <summary>The run that gives the matches, if the rule is a test of association.</summary>
    public Association? Association { get; init; }

    /// <summary>What the traversal sees of strings that nearly pass, if it can watch for them.</summary>
    public NearestMisses? Misses { get; init; }

    /// <summary>The same matches, for a format that lists each one's documents.</summary>
    public IEnumerable<Match> MatchesWithDocuments => Watched(Association?.Mine(Options with { CarriesDocuments = true })
        ?? Miner.Mine(Index, Corpus.DatabaseOfDocument, Corpus.Databases.Count, Rule, Options with { CarriesDocuments = true }, Job, Misses));

    private IEnumerable<Match> Watched(IEnumerable<Match> matches) => Coincidences?.Watch(matches) ?? matches;
}
