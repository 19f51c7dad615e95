using Succinct.Basics;
using Succinct.Bits;
using Succinct.Tests.Support;
using Succinct.Traversal;

namespace Succinct.Tests.Mining;

public sealed class DocumentSetTests
{
    [Fact]
    public void ASetPacksToTheSameBytesHoweverItWasFilled() => Seeded.Check(200, random =>
    {
        int documents = random.Pick(1, 64, 65, 700, 5000);
        int[] members = Members(random, documents), unpacked = new int[documents];
        DocumentSet shuffled = SetOf(members.OrderBy(_ => random.Next()), documents), fromBitmap = new(documents), copy = SetOf([0], documents);
        fromBitmap.Add(shuffled.Words);
        byte[] packed = shuffled.Pack().ToArray();
        copy.Unpack(packed);

        Assert.Equal(packed, fromBitmap.Pack().ToArray());
        Assert.Equal(members, unpacked[..DocumentSet.Unpack(packed, unpacked, out int length)]);
        Assert.Equal(packed.Length, length);
        Assert.Equal(members, Enumerable.Range(0, documents).Where(copy.Contains));
    });

    [Fact]
    public void ThreadsGiveEachDistinctSetOneNumber() => Seeded.Check(20, random =>
    {
        int[] kinds = [.. Enumerable.Range(0, 2000).Select(_ => random.Next(150))], numbers = new int[kinds.Length];
        var sets = new DistinctSets<int>((first, second) => first + second);
        new Job(4).ForEach(kinds.Length, i => numbers[i] = sets.Add(SetKey.Of(SetOf([kinds[i], 150], 200).Pack()), 1).Number);
        int[] counts = sets.TakeAll();

        Assert.Equal(kinds.Distinct().Count(), counts.Length);
        Assert.Equal(kinds.Select(kind => kinds.AsSpan().Count(kind)), numbers.Select(number => counts[number]));
        Assert.Equal(counts.Length, kinds.Zip(numbers).Distinct().Count());
    });

    [Fact]
    public void PairsShareTheSetsThatHoldBoth() => Seeded.Check(12, random =>
    {
        int documents = random.Pick(1, 64, 70, 130), batch = random.Pick(1, 2) * BitMatrix.BitsPerStep;
        int[] listed = [.. Enumerable.Range(0, documents).Where(document => document == 0 || random.Next(5) > 0)];
        int[][] sets = [.. Enumerable.Range(0, random.Pick(1, 100, 5000)).Select(_ => Members(random, listed.Length))];
        long[,] expected = new long[listed.Length, listed.Length];
        using var shared = new SharedSets(listed, documents, batch);
        foreach (int[][] some in sets.Chunk(batch))
        {
            foreach ((int place, int[] rows) in some.Index())
            {
                shared.Put(place, SetOf(rows.Select(row => listed[row]), documents));
                Array.ForEach(rows, row => Array.ForEach(rows, column => expected[row, column]++));
            }

            shared.AddBatch(some.Length, new Job(2));
        }

        Assert.Equal(expected.Cast<long>(), Enumerable.Range(0, expected.Length).Select(cell => shared[cell / listed.Length, cell % listed.Length]));
    });

    [Fact]
    public void VectorsCountSharedBitsAsWordsDo() => Seeded.Check(50, random =>
    {
        int words = random.Next(5) * BitMatrix.BitsPerStep / 64;
        ulong[] Row() => [.. Enumerable.Range(0, words).Select(_ => random.Pick(ulong.MaxValue, (ulong)random.NextInt64() * 3))];
        (ulong[] first, ulong[] second) = (Row(), Row());
        Assert.Equal(BitMatrix.CountSharedInWords(first, second), BitMatrix.CountShared(first, second));
    });

    private static int[] Members(Random random, int documents) =>
        random.Pick(0.002, 0.05, 0.6) is var share ? [.. Enumerable.Range(0, documents).Where(_ => random.NextDouble() < share)] : [];

    private static DocumentSet SetOf(IEnumerable<int> members, int documents)
    {
        var set = new DocumentSet(documents);
        set.AddAll([.. members]);
        return set;
    }
}
