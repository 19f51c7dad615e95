using System.Numerics;

namespace Succinct.Mining.Rules;

/// <summary>The χ² of Cochran, Mantel and Haenszel for two databases in strata, with no continuity correction.</summary>
/// <remarks>
/// Within each stratum, the first database's frequency is hypergeometric if presence is independent of the database. χ² is
/// the square of the summed excess over its mean, divided by the summed variance.
/// </remarks>
/// <param name="sizes">The two sizes of each stratum, none of them zero.</param>
internal sealed class MantelHaenszelTest(int[] sizes) : PresenceTest(sizes)
{
    // For each stratum of n = r + s documents: 1 / n, and r·s / (n²·(n − 1)).
    private readonly (double Share, double Spread)[] _factors =
        [.. sizes.Chunk(2).Select(pair => (1.0 / pair.Sum(), (double)pair[0] * pair[1] / pair.Sum() / pair.Sum() / (pair.Sum() - 1)))];

    public override string Name => "Cochran-Mantel-Haenszel chi2";

    public override double ChiSquare(ReadOnlySpan<int> cells)
    {
        double excess = 0, magnitude = 0, variance = 0;
        for (int i = 0; i < Sizes.Length; i += 2)
        {
            (double share, double spread) = _factors[i >> 1];
            double term = Difference(cells, i) * share;
            excess += term;
            magnitude += Math.Abs(term);
            variance += HoldingTimesLacking(cells, i) * spread;
        }

        // Strata that cancel leave only rounding, which must not be printed as a score.
        return Math.Abs(excess) <= 1e-13 * magnitude ? 0 : excess * excess / variance;
    }

    /// <summary>The criterion of Mantel and Fleiss: the summed mean must lie well inside the range that the margins allow.</summary>
    public override bool HasSmallCounts(ReadOnlySpan<int> cells)
    {
        double mean = 0;
        long least = 0, most = 0;
        for (int i = 0; i < Sizes.Length; i += 2)
        {
            long holding = cells[i] + cells[i + 1];
            mean += holding * Sizes[i] * _factors[i >> 1].Share;
            least += Math.Max(0, holding - Sizes[i + 1]);
            most += Math.Min(holding, Sizes[i]);
        }

        return Math.Min(mean - least, most - mean) < LeastExpected - 1e-9;
    }

    protected override (BigInteger Numerator, BigInteger Denominator) ExactChiSquare(ReadOnlySpan<int> cells)
    {
        (BigInteger Numerator, BigInteger Denominator) excess = (0, 1), variance = (0, 1);
        for (int i = 0; i < Sizes.Length; i += 2)
        {
            BigInteger documents = Sizes[i] + Sizes[i + 1];
            excess = Add(excess, Difference(cells, i), documents);
            variance = Add(variance, (BigInteger)HoldingTimesLacking(cells, i) * Sizes[i] * Sizes[i + 1], documents * documents * (documents - 1));
        }

        return (excess.Numerator * excess.Numerator * variance.Denominator, excess.Denominator * excess.Denominator * variance.Numerator);
    }

    private static (BigInteger, BigInteger) Add((BigInteger Numerator, BigInteger Denominator) sum, BigInteger numerator, BigInteger denominator)
    {
        BigInteger common = BigInteger.GreatestCommonDivisor(sum.Denominator, denominator);
        return ((sum.Numerator * (denominator / common)) + (numerator * (sum.Denominator / common)), sum.Denominator * (denominator / common));
    }

    /// <summary>A stratum's excess times its size.</summary>
    private long Difference(ReadOnlySpan<int> cells, int first) => ((long)cells[first] * Sizes[first + 1]) - ((long)cells[first + 1] * Sizes[first]);

    private long HoldingTimesLacking(ReadOnlySpan<int> cells, int first)
    {
        long holding = cells[first] + cells[first + 1];
        return holding * (Sizes[first] + Sizes[first + 1] - holding);
    }
}
