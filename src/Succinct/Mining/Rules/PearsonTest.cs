using System.Numerics;
using Succinct.Basics;

namespace Succinct.Mining.Rules;

/// <summary>Pearson's χ² over two or more databases, with no continuity correction.</summary>
internal class PearsonTest(int[] sizes) : PresenceTest(sizes)
{
    private readonly long _documents = sizes.Sum(size => (long)size);
    private readonly long _smallest = sizes.Min();

    public override string Name => "Pearson's chi2";

    public override int Freedom => Sizes.Length - 1;

    /// <summary>Σ (N·f − size·F)² / size, over F·(N − F), for F of N documents in all. The differences are exact.</summary>
    public sealed override double ChiSquare(ReadOnlySpan<int> cells)
    {
        long holding = cells.Total();
        double sum = 0;
        for (int i = 0; i < Sizes.Length; i++)
        {
            double difference = (_documents * cells[i]) - (Sizes[i] * holding);
            sum += difference * difference / Sizes[i];
        }

        return sum == 0 ? 0 : sum / (holding * (_documents - holding));
    }

    public override bool HasSmallCounts(ReadOnlySpan<int> cells) => _smallest * Math.Min(cells.Total(), _documents - cells.Total()) < LeastExpected * _documents;

    protected sealed override (BigInteger Numerator, BigInteger Denominator) ExactChiSquare(ReadOnlySpan<int> cells)
    {
        long holding = cells.Total();
        BigInteger numerator = 0, denominator = 1;
        for (int i = 0; i < Sizes.Length; i++)
        {
            numerator = (numerator * Sizes[i]) + (BigInteger.Pow((_documents * cells[i]) - (Sizes[i] * holding), 2) * denominator);
            denominator *= Sizes[i];
        }

        return (numerator, denominator * holding * (_documents - holding));
    }
}
