using Succinct.Index;

namespace Succinct.Traversal;

/// <summary>What the consumer of a traversal asks for, beside the strings.</summary>
internal readonly record struct Demand
{
    /// <summary>Whether it will ask for each string's documents, which a parsed index then hands out with the string.</summary>
    public bool CarriesDocuments { get; init; }

    /// <summary>Gives each thread a sink. That is offered the strings whose documents the traversal has in hand.</summary>
    public Func<SetSink>? OpenSink { get; init; }

    /// <summary>Is told how much is coming, between the end of the traversal and its first edge.</summary>
    public Action<StringTotals>? Forecast { get; init; }
}

/// <summary>What to mine from an index.</summary>
/// <param name="DatabaseOfDocument">Each document's database, or -1 where it is left out.</param>
/// <param name="Databases">The number of databases.</param>
/// <param name="Test">What passes.</param>
/// <param name="Options">Which of the passing strings are kept.</param>
internal record MiningTask(int[] DatabaseOfDocument, int Databases, IFrequencyTest Test, MiningOptions Options)
{
    public Demand Demand { get; init; }

    /// <summary>Set where only the longest strings are wanted.</summary>
    public LongestSoFar? Longest { get; init; }

    /// <summary>If set, it sees each closed pattern that passes exactly once, on one strand, and says whether to keep it. Many threads call it.</summary>
    public Func<ReadOnlySpan<int>, bool>? Sieve { get; init; }

    public bool CarriesDocuments => Demand.CarriesDocuments || Options.CarriesDocuments;

    /// <summary>There is no forecast where a later step chooses among the edges, since their totals could be far too high.</summary>
    public bool WantsForecast =>
        this is { Demand.Forecast: not null, Longest: null, Sieve: null, Options: { Top: null, Distinct: false, Patterns: not PatternSelection.Minimal } };

    /// <summary>False where only the longest strings are wanted, and a longer one has been seen.</summary>
    public bool Admits(int total, int length) => Longest is null || Longest.Admits(total, length);

    public void Announce(StringTotals totals)
    {
        if (WantsForecast)
        {
            Demand.Forecast!(totals);
        }
    }
}

/// <summary>A mining task with the suffix array that it runs on.</summary>
internal sealed record RowTask : MiningTask
{
    public RowTask(ISuffixArray index, MiningTask task)
        : base(task) => Index = index;

    public ISuffixArray Index { get; }
}
