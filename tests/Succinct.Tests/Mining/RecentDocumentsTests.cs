using Succinct.Tests.Support;
using Succinct.Traversal;

namespace Succinct.Tests.Mining;

public class RecentDocumentsTests
{
    [Fact]
    public unsafe void TheMostRecentDocumentsAreThoseOfAMoveToFrontList() => Seeded.Check(60, random =>
    {
        int[] databases = [.. Enumerable.Range(0, random.Pick(1, 5, 60)).Select(_ => random.Next(-1, 4))];
        using var recent = new RecentDocuments(databases);
        using var rows = new Succinct.Bits.NativeBuffer<int>(600);
        List<int> naive = [];
        recent.StartBlock(600);
        for (int row = 599; row >= 0; row--)
        {
            int document = rows[row] = random.Next(random.Next(databases.Length) + 1);
            naive.Remove(document);
            naive.InsertRange(0, databases[document] >= 0 ? [document] : []);
            if (random.Next(20) == 0)
            {
                int total = random.Next(naive.Count + 1);
                int[] frequencies = new int[4];
                recent.CatchUp(rows.Pointer, row);
                recent.Split(total, frequencies);
                Assert.Equal(Enumerable.Range(0, 4).Select(database => naive.Take(total).Count(member => databases[member] == database)), frequencies);
            }
        }
    });
}
