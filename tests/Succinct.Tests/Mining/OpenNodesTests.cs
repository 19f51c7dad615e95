using Succinct.Tests.Support;
using Succinct.Traversal;

namespace Succinct.Tests.Mining;

public class OpenNodesTests
{
    [Fact]
    public unsafe void VectorAndScalarSearchAgreeWithCounting() => Seeded.Check(200, random =>
    {
        long[] starts = [.. Enumerable.Range(0, 16).Select(_ => random.Pick(0, random.Next(30), random.NextInt64(1L << 40))).Order()];
        fixed (long* first = starts)
        {
            foreach (long time in starts.SelectMany(start => new[] { start - 1, start }))
            {
                Assert.Equal(starts.Count(start => start > time), OpenNodes.CountLater(first + 15, time));
                Assert.Equal(starts.Count(start => start > time), OpenNodes.CountLaterScalar(first + 15, time));
            }
        }
    });

    [Fact]
    public void BuriedNodesComeBackWithTheirDuplicatesCounted() => Seeded.Check(40, random =>
    {
        var buried = new BuriedNodes();
        List<(long Start, OpenNode Node)> naive = [(0, default)];
        buried.Push(0, default);
        for (int step = 0; step < 1500; step++)
        {
            int chosen = random.Next(naive.Count);
            (long start, OpenNode node) = naive[chosen];
            if (random.Next(2) == 0 && node.Documents > 0)
            {
                buried.CountDuplicate(chosen + 1 < naive.Count ? random.NextInt64(start, naive[chosen + 1].Start) : start + 5, 1);
                naive[chosen] = (start, node with { Documents = node.Documents - 1 });
            }
            else if (random.Next(3) == 0 && naive.Count > 1)
            {
                Assert.Equal(naive[^1], buried.Pop());
                naive.RemoveAt(naive.Count - 1);
            }
            else
            {
                var deeper = new OpenNode { Depth = naive[^1].Node.Depth + random.Next(1, 9), BestChild = random.Next(5), Documents = random.Next(3) };
                naive.Add((naive[^1].Start + random.Pick(1, 2, 1L << 33), deeper));
                buried.Push(naive[^1].Start, deeper);
            }
        }

        Assert.Equal(Enumerable.Reverse(naive), naive.Select(_ => buried.Pop()).ToArray());
    });

    [Fact]
    public void APathAMillionDeepTakesUnderTwoBytesPerNode()
    {
        const int Nodes = 1_000_000;
        var buried = new BuriedNodes();
        for (int depth = 0; depth < Nodes; depth++)
        {
            buried.Push(2L * depth, new OpenNode { Depth = depth, BestChild = 1 });
        }

        Assert.InRange(buried.Bits, Nodes, 16L * Nodes);
    }
}
