using System.Numerics;
using Succinct.Basics;

namespace Succinct.Mining.Rules;

/// <summary>Pearson's χ² on the table of presence by database, with no continuity correction.</summary>
internal sealed class SignificantRule : Rule
{
    private readonly SupportFloor _support;
    private readonly int[] _sizes;
    private readonly long _documents;
    private readonly decimal? _minChiSquare;
    private readonly double _critical;

    /// <summary>A string passes where it meets either limit that is given.</summary>
    public SignificantRule(IReadOnlyList<Database> databases, Threshold minSupport, decimal? minChiSquare, double? maxP)
    {
        _support = new SupportFloor("significant", databases, minSupport);
        _sizes = [.. databases.Select(database => database.Documents)];
        _documents = _sizes.Sum(size => (long)size);
        double forP = maxP is { } p ? ChiSquareTail.Critical(p, _sizes.Length - 1) : double.PositiveInfinity;
        _minChiSquare = (double?)minChiSquare <= forP ? minChiSquare : null;
        _critical = (double?)_minChiSquare ?? forP;
        string limit = _minChiSquare is { } given
            ? $"chi2 at least {Figures.Exact(given)}"
            : $"p at most {Figures.Exact(maxP!)} (chi2 at least {Figures.Up(_critical)})";
        Description = $"{_support.Description}, with {limit}";
    }

    public override int MinimumTotal => _support.Smallest;

    public override string Description { get; }

    public override string Advice => "lower --min-chi2 or --min-support, or raise --max-p";

    public override IReadOnlyList<string> ScoreNames => ["chi2", "p"];

    public override bool Passes(ReadOnlySpan<int> frequencies)
    {
        if (!_support.IsReached(frequencies))
        {
            return false;
        }

        double chiSquare = ChiSquare(frequencies);
        return _minChiSquare is { } least && Math.Abs(chiSquare - _critical) < 1e-9 * _critical ? ReachesExactly(frequencies, least) : chiSquare >= _critical;
    }

    /// <summary>With two databases, χ² is highest when one of the two frequencies grows to its limit and the other stays.</summary>
    public override bool MayPassWithMore(ReadOnlySpan<int> frequencies) =>
        _sizes.Length > 2 || Math.Max(ChiSquare([_sizes[0], frequencies[1]]), ChiSquare([frequencies[0], _sizes[1]])) >= 0.999 * _critical;

    public override void Score(in Match match, Span<double> scores)
    {
        scores[0] = ChiSquare(match.Frequencies);
        double logarithm = ChiSquareTail.Log10(scores[0], _sizes.Length - 1);
        scores[1] = logarithm > -300 ? Math.Pow(10, logarithm) : logarithm;
    }

    public override double? Merit(ReadOnlySpan<int> frequencies) => Figures.ForRanking(ChiSquare(frequencies));

    public override double Nearness(ReadOnlySpan<int> frequencies) => _support.IsReached(frequencies)
        ? Figures.ForRanking(ChiSquare(frequencies))
        : -1.0 / SupportFloor.Highest(frequencies);

    public override string OptionsFor(ReadOnlySpan<int> frequencies) => $"--min-chi2 {Figures.Down(ChiSquare(frequencies))}"
        + (_support.IsReached(frequencies) ? "" : $" --min-support {SupportFloor.Highest(frequencies)}");

    /// <summary>Σ (N·f − size·F)² / size, over F·(N − F), for F of N documents in all. The differences are exact.</summary>
    private double ChiSquare(ReadOnlySpan<int> frequencies)
    {
        long holding = frequencies.Total();
        double sum = 0;
        for (int i = 0; i < _sizes.Length; i++)
        {
            double difference = (_documents * frequencies[i]) - (_sizes[i] * holding);
            sum += difference * difference / _sizes[i];
        }

        return sum == 0 ? 0 : sum / (holding * (_documents - holding));
    }

    private bool ReachesExactly(ReadOnlySpan<int> frequencies, decimal least)
    {
        long holding = frequencies.Total();
        BigInteger numerator = 0, denominator = 1;
        for (int i = 0; i < _sizes.Length; i++)
        {
            numerator = (numerator * _sizes[i]) + (BigInteger.Pow((_documents * frequencies[i]) - (_sizes[i] * holding), 2) * denominator);
            denominator *= _sizes[i];
        }

        (long leastNumerator, long leastDenominator) = ExactNumber.AsFraction(least);
        return numerator * leastDenominator >= denominator * holding * (_documents - holding) * leastNumerator;
    }
}
