using Succinct.Bits;

namespace Succinct.Tests.Bits;

public class BranchlessTests
{
    private static readonly int[] Values = [-(1 << 30), -65, -1, 0, 1, 2, 63, 64, (1 << 30) - 1];

    [Fact]
    public void EachTrickAgreesWithItsConditional()
    {
        foreach ((int a, int b) in Values.SelectMany(_ => Values, (a, b) => (a, b)))
        {
            long wideA = (long)a << 32, wideB = (long)b << 32, less = a < b ? -1 : 0;
            Assert.Equal((a < 0 ? -1 : 0, a < 0 ? -1L : 0), (Branchless.MaskIfNegative(a), Branchless.MaskIfNegative(wideA)));
            Assert.Equal((a < 0 ? 1L : 0, a > 0 ? 1L : 0), (Branchless.OneIfNegative(wideA), Branchless.OneIfPositive(wideA)));
            Assert.Equal(a > 0 ? -1 : 0, Branchless.MaskIfPositive(wideA));
            Assert.Equal(((int)less, less), (Branchless.MaskIfLess(a, b), Branchless.MaskIfLess(wideA, wideB)));
            Assert.Equal(a <= b ? -1 : 0, Branchless.MaskIfAtMost(a, b));
            Assert.Equal((-less, -less), (Branchless.OneIfLess(a, b), Branchless.OneIfLess(wideA, wideB)));
            Assert.Equal(((long)a & (1L << b)) != 0 ? -1 : 0, Branchless.MaskIfBitSet((ulong)a, b));
            Assert.Equal((a >= 0 && b >= 0, a < 0 || b < 0), (Branchless.NeitherNegative(a, b), Branchless.EitherNegative(wideA, wideB)));
            Assert.Equal(Math.Min(wideA, wideB), Branchless.Choose(less, wideA, wideB));
            Assert.Equal((ulong)Math.Min(wideA, wideB), Branchless.Choose((ulong)less, (ulong)wideA, (ulong)wideB));
            Assert.Equal((a < b ? -wideA : wideA, Math.Max(0, wideA)), (Branchless.NegateIf(less, wideA), Branchless.ZeroIfNegative(wideA)));
            Assert.Equal((Math.Max(a, b), Math.Min(a, b)), (Branchless.Larger(a, b), Branchless.Smaller(a, b)));
        }
    }
}
