using Succinct.Basics;

namespace Succinct.Mining.Rules;

/// <summary>The longest strings in at least K of all documents, for one K or for each.</summary>
internal sealed class CommonRule : Rule
{
    private readonly int _documents;
    private readonly bool _everySupport;

    /// <param name="databases">The databases.</param>
    /// <param name="minSupport">K, over all documents; each from 2 up when null.</param>
    public CommonRule(IReadOnlyList<Database> databases, Threshold? minSupport)
    {
        _documents = databases.Sum(database => database.Documents);
        _everySupport = minSupport is null;
        long least = Math.Max(1, minSupport?.AtLeast(_documents) ?? 2);
        if (least > _documents)
        {
            throw new UsageException(_everySupport
                ? "--every-support needs at least two documents, but there is one. Name more, or use --per record."
                : $"--min-support {minSupport} cannot be reached: there are {_documents} documents in all. Lower it, or give a share such as 90%.");
        }

        MinimumTotal = (int)least;
    }

    public override int MinimumTotal { get; }

    public override Goal Goal => _everySupport ? Goal.LongestForEachSupport : Goal.Longest;

    public override string Description => _everySupport
        ? $"as the longest in at least K of all {_documents} documents, for each K from 2"
        : $"as the longest in at least {MinimumTotal} of all {_documents} documents";

    public override string Advice => "lower --min-support";

    public override IReadOnlyList<Score> Scores => [new NumberScore("min_support", match => _everySupport ? match.ForSupport : MinimumTotal)];

    public override bool Passes(ReadOnlySpan<int> frequencies) => frequencies.Total() >= MinimumTotal;

    public override double Nearness(ReadOnlySpan<int> frequencies) => frequencies.Total();

    public override int FewestDocumentsAsNearAs(double nearness) => (int)Math.Max(1, nearness);

    public override string OptionsFor(ReadOnlySpan<int> frequencies) => $"--min-support {frequencies.Total()}";
}
