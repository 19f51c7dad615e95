using Succinct.Bits;
using Succinct.Tests.Support;

namespace Succinct.Tests.Bits;

public class StackTests
{
    [Fact]
    public void DeltaStackPopsWhatWasPushed() => Seeded.Check(30, random =>
    {
        var stack = new DeltaStack();
        var naive = new Stack<long>();
        for (int step = 0; step < 2000; step++)
        {
            if (naive.Count > 0 && random.Next(5) < 2)
            {
                Assert.Equal(naive.Pop(), stack.Pop());
            }
            else
            {
                naive.Push(random.Pick(0, 1, long.MaxValue, random.NextInt64() >> random.Next(63)));
                stack.Push(naive.Peek());
            }
        }

        Assert.Equal(naive, naive.Select(_ => stack.Pop()).ToArray());
        Assert.Throws<InvalidOperationException>(() => stack.Pop());
    });

    [Fact]
    public void PartialSumStackSearchesItsRunningSums() => Seeded.Check(30, random =>
    {
        var stack = new PartialSumStack();
        List<long> sums = [0];
        for (int step = 0; step < 1500; step++)
        {
            if (sums.Count > 1 && random.Next(5) < 2)
            {
                Assert.Equal(sums[^1] - sums[^2], stack.Pop());
                sums.RemoveAt(sums.Count - 1);
            }
            else
            {
                long value = random.Pick(0, 1, random.Next(100), random.NextInt64(1L << 34));
                stack.Push(value);
                sums.Add(sums[^1] + value);
            }

            long limit = Math.Max(0, sums[random.Next(sums.Count)] + random.Next(-1, 2));
            Assert.Equal((sums.Count - 1, sums[^1]), (stack.Count, stack.Total));
            Assert.Equal(sums.FindLastIndex(sum => sum <= limit), stack.Search(limit));
            int count = random.Next(sums.Count);
            Assert.Equal(sums[count], stack.Sum(count));
        }
    });
}
