using Succinct.Basics;

namespace Succinct.Mining.Rules;

/// <summary>Frequent in a positive database, and rarer by a given factor in a negative one.</summary>
internal sealed class EmergingRule : Rule
{
    private readonly Database _positive;
    private readonly Database _negative;
    private readonly decimal? _minGrowth;
    private readonly Int128 _positiveWeight;
    private readonly Int128 _negativeWeight;

    /// <param name="databases">The positive database and the negative one.</param>
    /// <param name="minSupport">The least frequency in the positive one.</param>
    /// <param name="minGrowth">The least ratio of supports; null for strings absent from the negative one.</param>
    /// <param name="command">What messages call the comparison.</param>
    public EmergingRule(IReadOnlyList<Database> databases, Threshold minSupport, decimal? minGrowth, string command = "emerging")
    {
        if (databases.Count != 2)
        {
            throw new UsageException(
                $"{command} compares two databases, but there {(databases.Count == 1 ? "is one" : $"are {databases.Count}")}: "
                + $"{string.Join(", ", databases.Take(8).Select(database => database.Name))}.\n"
                + "Put each side's files in a folder or a list. With a table of groups, choose the sides with --positive and --negative, which may be 'rest'. "
                + "Divide measurements with --cutoff, or give them to gwas.");
        }

        (_positive, _negative, _minGrowth) = (databases[0], databases[1], minGrowth);
        long least = Math.Max(1, minSupport.AtLeast(_positive.Documents));
        if (least > _positive.Documents)
        {
            throw new UsageException(
                $"--min-support {minSupport} cannot be reached: {_positive.Name} has {_positive.Documents} documents. Lower it, or give a share such as 90%.");
        }

        MinimumTotal = (int)least;
        MinGrowth = minGrowth is { } growth ? ExactNumber.AsFraction(growth) : (1, 0);
        _positiveWeight = (Int128)MinGrowth.Denominator * _negative.Documents;
        _negativeWeight = (Int128)MinGrowth.Numerator * _positive.Documents;
    }

    public override (long Numerator, long Denominator) MinGrowth { get; }

    public override int MinimumTotal { get; }

    public override string Description => $"in at least {MinimumTotal} {Figures.Of(_positive)}, and " + (_minGrowth is null
        ? $"in 0 {Figures.Of(_negative)}"
        : $"with at least {Figures.Exact(_minGrowth)} times the support that they have among the {_negative.Documents} in {Figures.NameOf(_negative)}");

    public override string Advice => MinimumTotal > 1 ? "lower --min-support or --min-growth" : "lower --min-growth";

    public override IReadOnlyList<Score> Scores => [new NumberScore("growth", match => Growth(match.Frequencies))];

    public override IReadOnlyList<FrequencyBounds> Bounds =>
    [
        new(MinimumTotal, _positive.Documents),
        new(0, _negativeWeight == 0 ? _negative.Documents : (int)Int128.Min(_negative.Documents, _positive.Documents * _positiveWeight / _negativeWeight)),
    ];

    public override bool Passes(ReadOnlySpan<int> frequencies) => frequencies[0] >= MinimumTotal && Grows(frequencies);

    public override bool MayPassWithMore(ReadOnlySpan<int> frequencies) => Grows([_positive.Documents, frequencies[1]]);

    protected override double? Merit(ReadOnlySpan<int> frequencies) => Growth(frequencies);

    public override double Nearness(ReadOnlySpan<int> frequencies) => frequencies[0] > 0 && Grows(frequencies) ? frequencies[0]
        : frequencies[0] >= MinimumTotal ? -1 / Growth(frequencies)
        : double.NegativeInfinity;

    public override int FewestDocumentsAsNearAs(double nearness) => (int)Math.Max(1, nearness);

    public override string OptionsFor(ReadOnlySpan<int> frequencies) =>
        Grows(frequencies) ? $"--min-support {frequencies[0]}" : $"--min-growth {Figures.Down(Growth(frequencies))}";

    private bool Grows(ReadOnlySpan<int> frequencies) => frequencies[0] * _positiveWeight >= frequencies[1] * _negativeWeight;

    private double Growth(ReadOnlySpan<int> frequencies) => frequencies[1] == 0
        ? double.PositiveInfinity
        : (double)((long)frequencies[0] * _negative.Documents) / ((long)frequencies[1] * _positive.Documents);
}
