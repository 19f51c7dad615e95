using System.Numerics;
using Succinct.Basics;

namespace Succinct.Mining.Rules;

/// <summary>A statistical test on the table of a string's presence by database.</summary>
/// <remarks>It sees frequencies by cell. Without strata a cell is a database, and with them each stratum has a pair of cells.</remarks>
/// <param name="sizes">The documents of each cell that bears on the test. Any further cells are ignored.</param>
internal abstract class PresenceTest(int[] sizes)
{
    /// <summary>The usual least expected count at which χ² is trusted.</summary>
    public const int LeastExpected = 5;

    /// <summary>A finding with a lower <see cref="Support"/> is pointed out.</summary>
    public const int LeastSupport = 5;

    /// <summary>Its name, as the subject of a sentence.</summary>
    public abstract string Name { get; }

    public virtual int Freedom => 1;

    protected int[] Sizes => sizes;

    public abstract double ChiSquare(ReadOnlySpan<int> cells);

    /// <summary>Whether χ² is at least a limit, without rounding.</summary>
    public bool ReachesExactly(ReadOnlySpan<int> cells, decimal least)
    {
        (BigInteger numerator, BigInteger denominator) = ExactChiSquare(cells);
        (long leastNumerator, long leastDenominator) = ExactNumber.AsFraction(least);
        return numerator * leastDenominator >= denominator * leastNumerator;
    }

    public virtual double Log10P(ReadOnlySpan<int> cells) => ChiSquareTail.Log10(ChiSquare(cells), Freedom);

    /// <summary>Whether the counts are too small for p to be trusted.</summary>
    public abstract bool HasSmallCounts(ReadOnlySpan<int> cells);

    /// <summary>Mantel and Haenszel's odds ratio of the first of two databases against the second. With one stratum it is the plain one.</summary>
    public double OddsRatio(ReadOnlySpan<int> cells)
    {
        double forFirst = 0, forSecond = 0;
        for (int i = 0; i < sizes.Length; i += 2)
        {
            double documents = sizes[i] + sizes[i + 1];
            forFirst += (long)cells[i] * (sizes[i + 1] - cells[i + 1]) / documents;
            forSecond += (long)cells[i + 1] * (sizes[i] - cells[i]) / documents;
        }

        return forFirst / forSecond;
    }

    /// <summary>Which of two databases has the higher odds; null where neither has. The margin is for the rounding of a sum over strata.</summary>
    public int? EnrichedDatabase(ReadOnlySpan<int> cells)
    {
        double margin = sizes.Length > 2 ? 1e-12 : 0, ratio = OddsRatio(cells);
        return ratio > 1 + margin ? 0 : ratio < 1 - margin ? 1 : null;
    }

    /// <summary>The fewest samples of two groups whose leaving would empty a cell that agrees with an effect, and so end the evidence for it.</summary>
    /// <param name="cells">The carriers in each group, stratum by stratum.</param>
    /// <param name="sizes">The samples there.</param>
    /// <param name="enriched">The group in which the carriers are said to be commoner.</param>
    public static int Support(ReadOnlySpan<int> cells, ReadOnlySpan<int> sizes, int enriched)
    {
        int support = 0;
        for (int i = 0; i < sizes.Length; i += 2)
        {
            support += Math.Min(cells[i + enriched], sizes[i + 1 - enriched] - cells[i + 1 - enriched]);
        }

        return support;
    }

    public bool RestsOnFew(ReadOnlySpan<int> cells, int enriched) => Support(cells, sizes, enriched) < LeastSupport;

    protected abstract (BigInteger Numerator, BigInteger Denominator) ExactChiSquare(ReadOnlySpan<int> cells);
}
