using Succinct.Basics;

namespace Succinct.Tests.Bits;

public class NumbersTests
{
    [Fact]
    public void CountBelowAllowsRepeatedValues()
    {
        int[] values = [0, 0, 2, 2, 2, 2, 2, 3, 5, 5];

        Assert.All(Enumerable.Range(-1, 8), limit => Assert.Equal(values.Count(value => value < limit), values.CountBelow(limit)));
    }
}
