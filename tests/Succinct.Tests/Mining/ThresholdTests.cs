using Succinct.Mining.Rules;

namespace Succinct.Tests.Mining;

public class ThresholdTests
{
    [Theory]
    [InlineData("1", 30, 1, 1)]
    [InlineData("1.0", 30, 30, 30)]
    [InlineData("10%", 30, 3, 3)]
    [InlineData("0.1", 30, 3, 3)]
    [InlineData("0.07", 100, 7, 7)]
    [InlineData(".5", 5, 3, 2)]
    [InlineData("33.3333333333333333%", 3, 1, 0)]
    [InlineData("99.9%", 1_000_000_000, 999_000_000, 999_000_000)]
    public void MinimumsRoundUpAndMaximumsDownExactly(string text, int documents, long atLeast, long atMost) =>
        Assert.Equal((atLeast, atMost), (Threshold.Parse(text).AtLeast(documents), Threshold.Parse(text).AtMost(documents)));

    [Theory]
    [InlineData("")]
    [InlineData("-1")]
    [InlineData("0,9")]
    [InlineData("2.0")]
    [InlineData("101%")]
    [InlineData("many")]
    [InlineData("99999999999999999999999")]
    public void OtherTextIsRefused(string text) => Assert.Throws<FormatException>(() => Threshold.Parse(text));

    [Fact]
    public void GrowthIsComparedExactly()
    {
        // In binary floating point, 1.1 times 10 of 100 is more than 11 of 100.
        var rule = new EmergingRule([new Database("a", 100), new Database("b", 100)], Threshold.Count(1), 1.1m);
        Assert.True(rule.Passes([11, 10]));
        Assert.False(rule.Passes([12, 11]));
    }

    [Fact]
    public void OneRangeForAllIsRefusedOnlyWhereNoDatabaseCanReachIt()
    {
        Database[] databases = [new("large", 9), new("small", 2)];
        Assert.Contains("small", new FrequentRule(databases, [FrequencyRange.Parse("5:")]).Advice, StringComparison.Ordinal);
        Assert.Throws<UsageException>(() => new FrequentRule(databases, [FrequencyRange.Parse("10:")]));
        Assert.Throws<UsageException>(() => new FrequentRule(databases, [FrequencyRange.Parse("5:"), FrequencyRange.Parse("5:")]));
    }
}
