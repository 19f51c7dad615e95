namespace Succinct.Mining.Rules;

/// <summary>The entropy of the normalised supports, to the base of the number of databases: 0 for a string in only one.</summary>
internal sealed class EntropyRule(IReadOnlyList<Database> databases, Threshold minSupport, double maxEntropy) : Rule
{
    /// <summary>Allows for rounding errors, so that an entropy that is mathematically equal to the limit passes.</summary>
    private const double Tolerance = 1e-12;

    private readonly SupportFloor _support = new("entropy", databases, minSupport);
    private readonly int[] _sizes = [.. databases.Select(database => database.Documents)];

    public override int MinimumTotal => _support.Smallest;

    public override string Description => $"{_support.Description}, with entropy at most {Figures.Exact(maxEntropy)}";

    public override string Advice => "lower --min-support, or raise --max-entropy";

    public override IReadOnlyList<Score> Scores => [new NumberScore("entropy", match => Entropy(match.Frequencies))];

    public override bool Passes(ReadOnlySpan<int> frequencies) => _support.IsReached(frequencies) && IsLow(frequencies);

    public override bool MayPassWithMore(ReadOnlySpan<int> frequencies) => maxEntropy > 0 || frequencies.Count(0) >= frequencies.Length - 1;

    protected override double? Merit(ReadOnlySpan<int> frequencies) => -Figures.ForRanking(Entropy(frequencies));

    public override double Nearness(ReadOnlySpan<int> frequencies) => IsLow(frequencies) ? SupportFloor.Highest(frequencies)
        : _support.IsReached(frequencies) ? -Figures.ForRanking(Entropy(frequencies))
        : double.NegativeInfinity;

    public override int FewestDocumentsAsNearAs(double nearness) => (int)Math.Max(1, nearness);

    public override string OptionsFor(ReadOnlySpan<int> frequencies) =>
        IsLow(frequencies) ? $"--min-support {SupportFloor.Highest(frequencies)}" : $"--max-entropy {Figures.Up(Entropy(frequencies))}";

    // The default limit needs no logarithm.
    private bool IsLow(ReadOnlySpan<int> frequencies) =>
        maxEntropy == 0 ? frequencies.Count(0) == frequencies.Length - 1 : Entropy(frequencies) <= maxEntropy + Tolerance;

    private double Entropy(ReadOnlySpan<int> frequencies)
    {
        double sum = 0, entropy = 0;
        for (int i = 0; i < _sizes.Length; i++)
        {
            sum += (double)frequencies[i] / _sizes[i];
        }

        for (int i = 0; i < _sizes.Length; i++)
        {
            double share = (double)frequencies[i] / _sizes[i] / sum;
            entropy += share > 0 ? share * Math.Log(1 / share) : 0;
        }

        return entropy / Math.Log(_sizes.Length);
    }
}
