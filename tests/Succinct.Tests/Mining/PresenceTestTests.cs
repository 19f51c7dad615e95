using System.Numerics;
using Succinct.Mining.Rules;
using Succinct.Tests.Support;

namespace Succinct.Tests.Mining;

/// <summary>The published figures are those that R gives for the examples of its <c>mantelhaen.test</c> and <c>fisher.test</c>.</summary>
public class PresenceTestTests
{
    [Fact]
    public void BerkeleysAdmissionsShowABiasOnlyWhenDepartmentsArePooled()
    {
        // Men and women who applied to each of six departments, and those admitted.
        int[] applied = [825, 108, 560, 25, 325, 593, 417, 375, 191, 393, 373, 341], admitted = [512, 89, 353, 17, 120, 202, 138, 131, 53, 94, 22, 24];
        var stratified = new MantelHaenszelTest(applied);

        Assert.Equal(1.524606660443, stratified.ChiSquare(admitted), 1e-11);
        Assert.Equal(0.2169236970555, Math.Pow(10, stratified.Log10P(admitted)), 1e-11);
        Assert.Equal(0.904696828259, stratified.OddsRatio(admitted), 1e-11);
        Assert.Equal((true, false), (stratified.ReachesExactly(admitted, 1.52460666044m), stratified.ReachesExactly(admitted, 1.52460666045m)));
        Assert.Equal((1, 0), (stratified.EnrichedDatabase(admitted), new PearsonTest([2691, 1835]).EnrichedDatabase([1198, 557])));
    }

    [Theory]
    [InlineData(3, 4, 1, 4, 0.4857)] // The lady tasting tea.
    [InlineData(2, 17, 10, 13, 0.0005367)] // Convictions of twins.
    public void FisherGivesThePublishedP(int inFirst, int first, int inSecond, int second, double p) =>
        Assert.Equal(p, Math.Pow(10, new FisherTest(first, second).Log10P([inFirst, inSecond])), 1e-4 * p);

    [Fact]
    public void FisherAgreesWithExactSums() => Seeded.Check(300, random =>
    {
        int first = random.Next(1, random.Pick(5, 40, 1500)), second = random.Pick(first, random.Next(1, 40), random.Next(1, 1500));
        int[] cells = [random.Pick(first, random.Next(first + 1)), random.Pick(0, random.Next(second + 1))];
        Assert.Equal(ExactFisher(first, second, cells), new FisherTest(first, second).Log10P(cells), 1e-9);
    });

    [Theory]
    [InlineData(10, false)]
    [InlineData(9, true)]
    [InlineData(31, true)]
    public void CountsAreSmallUnderFiveExpected(int holding, bool areSmall)
    {
        int[] cells = [holding / 2, holding - (holding / 2)];
        Assert.Equal(areSmall, new PearsonTest([20, 20]).HasSmallCounts(cells));
        Assert.Equal(areSmall, new MantelHaenszelTest([20, 20]).HasSmallCounts(cells));
    }

    /// <summary>The logarithm of the two-sided p, from whole numbers.</summary>
    internal static double ExactFisher(int first, int second, int[] cells)
    {
        (BigInteger[] ofFirst, BigInteger[] ofSecond, int holding) = (Binomials(first), Binomials(second), cells.Sum());
        BigInteger all = 0, noLikelier = 0, observed = ofFirst[cells[0]] * ofSecond[cells[1]];
        for (int inFirst = Math.Max(0, holding - second); inFirst <= Math.Min(first, holding); inFirst++)
        {
            BigInteger ways = ofFirst[inFirst] * ofSecond[holding - inFirst];
            (all, noLikelier) = (all + ways, noLikelier + (ways <= observed ? ways : 0));
        }

        return BigInteger.Log10(noLikelier) - BigInteger.Log10(all);
    }

    private static BigInteger[] Binomials(int all)
    {
        BigInteger ways = 1;
        return [.. Enumerable.Range(0, all + 1).Select(chosen => chosen == 0 ? ways : ways = ways * (all - chosen + 1) / chosen)];
    }
}
