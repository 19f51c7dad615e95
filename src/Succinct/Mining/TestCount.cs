using Succinct.Basics;
using Succinct.Mining.Rules;
using Succinct.Traversal;

namespace Succinct.Mining;

/// <summary>Counts the tests of a run by their p, while a traversal shows it every closed pattern. Many threads call it at once.</summary>
/// <remarks>
/// The tests are the closed patterns in two documents or more and not in all. Their number so far is no more than their final
/// number, so Bonferroni's limit for it already rules out nearly all that will fail, and only the rest need be kept.
/// </remarks>
/// <param name="rule">The test.</param>
/// <param name="documents">The documents of all databases.</param>
/// <param name="keepsCandidates">Whether to keep the patterns that may meet Bonferroni's limit, or none.</param>
internal sealed class TestCount(SignificantRule rule, int documents, bool keepsCandidates) : IFrequencyTest
{
    /// <summary>Bins are even in ln(1 − log₁₀ p): fine near the median, and enough of them for any p.</summary>
    private const int BinsPerUnit = 512;

    private readonly Lock _gate = new();
    private readonly long[] _bins = new long[22 * BinsPerUnit];
    private long _tests;
    private double _bestLog10P = double.PositiveInfinity;

    public int MinimumTotal => keepsCandidates ? Math.Min(2, rule.MinimumTotal) : 2;

    public long Tests => _tests;

    /// <summary>The logarithm of the least p of a test that has the wanted support and direction; null if none has.</summary>
    public double? BestLog10P => double.IsFinite(_bestLog10P) ? _bestLog10P : null;

    /// <summary>The bins that hold tests, from the highest p down, each with its middle as −log₁₀ p.</summary>
    public IEnumerable<(double MinusLog10P, long Tests)> Bins =>
        _bins.Select((tests, bin) => (Math.Exp((bin + 0.5) / BinsPerUnit) - 1, tests)).Where(bin => bin.tests > 0);

    /// <inheritdoc cref="ChiSquareTail.Inflation"/>
    public double Inflation
    {
        get
        {
            long seen = 0;
            double median = Bins.FirstOrDefault(bin => 2 * (seen += bin.Tests) >= _tests).MinusLog10P;
            return ChiSquareTail.Inflation(new PValue(-median), rule.Test.Freedom);
        }
    }

    public bool Passes(ReadOnlySpan<int> frequencies) => true;

    /// <summary>Counts a closed pattern, and tells whether to keep it.</summary>
    public bool Count(ReadOnlySpan<int> cells)
    {
        int total = cells.Total();
        double logarithm = rule.Test.Log10P(cells);
        if (total >= 2 && total < documents)
        {
            Interlocked.Increment(ref _tests);
            Interlocked.Increment(ref _bins[(int)(Math.Log(1 - logarithm) * BinsPerUnit)]);
            if (logarithm < Volatile.Read(ref _bestLog10P) && rule.IsEligible(cells))
            {
                lock (_gate)
                {
                    _bestLog10P = Math.Min(_bestLog10P, logarithm);
                }
            }
        }

        return keepsCandidates && logarithm <= rule.Log10LimitFor(Volatile.Read(ref _tests)) + 1e-6;
    }
}
