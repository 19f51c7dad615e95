using Succinct.Bits;
using Succinct.Tests.Support;

namespace Succinct.Tests.Bits;

public class RankSelectBitVectorTests
{
    [Fact]
    public void BothConstructionsAgreeWithANaiveVector() => Seeded.Check(100, random =>
    {
        int length = random.Pick(0, 1, 63, 64, 65, 2047, 2048, 2049, 4096, random.Next(12_000));
        double density = random.Pick(0, 0.001, 0.5, 0.999, 1);

        // The words run on past the length, with bits that must be ignored.
        bool[] naive = [.. Enumerable.Range(0, length + random.Pick(0, 130)).Select(i => random.NextDouble() < (i < length ? density : 0.5))];
        ulong[] words = [.. naive.Chunk(64).Select(chunk => chunk.Reverse().Aggregate(0UL, (word, bit) => (word << 1) | (bit ? 1UL : 0)))];
        long[] Where(bool value) => [.. Enumerable.Range(0, length).Where(i => naive[i] == value).Select(i => (long)i)];
        long[] ones = Where(true), zeros = Where(false);
        using var fromPositions = new RankSelectBitVector(length, ones.Concat(ones.Take(3)).OrderBy(_ => random.Next()));
        using var fromWords = RankSelectBitVector.FromWords(length, words);
        Array.Clear(words);

        foreach (RankSelectBitVector bits in new[] { fromPositions, fromWords })
        {
            Assert.Equal((length, ones.Length, zeros.Length), (bits.Length, bits.Ones, bits.Zeros));
            Assert.Equal(naive[..length], Enumerable.Range(0, length).Select(i => bits[i]));
            Assert.Equal(ones, ones.Select((_, rank) => bits.Select(rank)));
            Assert.Equal(zeros, zeros.Select((_, rank) => bits.SelectZero(rank)));
            Assert.All(Enumerable.Range(0, length + 1), position => Assert.Equal(naive.AsSpan(0, position).Count(true), bits.Rank(position)));
            Assert.All<Func<object>>(
                [() => bits[-1], () => bits[length], () => bits.Rank(-1), () => bits.Rank(length + 1), () => bits.Select(-1),
                    () => bits.Select(ones.Length), () => bits.SelectZero(-1), () => bits.SelectZero(zeros.Length)],
                call => Assert.Throws<ArgumentOutOfRangeException>(call));
        }
    });

    [Fact]
    public void BitsOutsideTheLengthAreRefused() => Assert.All<Func<object>>(
        [() => new RankSelectBitVector(-1, []), () => new RankSelectBitVector(5, [5]), () => new RankSelectBitVector(5, [-1]),
            () => RankSelectBitVector.FromWords(-1, [0]), () => RankSelectBitVector.FromWords(65, [0])],
        call => Assert.Throws<ArgumentOutOfRangeException>(call));

    [Fact]
    public void PositionsPassFourBillion()
    {
        const long Edge = 1L << 32;
        using var bits = new RankSelectBitVector(Edge + 100, [7, Edge - 1, Edge + 1]);

        Assert.Equal((Edge + 97, 2, Edge + 1, true), (bits.Zeros, bits.Rank(Edge + 1), bits.Select(2), bits[Edge + 1]));
        Assert.Equal((Edge, Edge + 2), (bits.SelectZero(Edge - 2), bits.SelectZero(Edge - 1)));
    }

    [Fact]
    public void EveryQueryThrowsAfterDisposal()
    {
        var bits = RankSelectBitVector.FromWords(9, [0b10]);
        bits.Dispose();
        bits.Dispose();

        Assert.All<Func<object>>(
            [() => bits[0], () => bits.Rank(1), () => bits.Select(0), () => bits.SelectZero(0)], call => Assert.Throws<ObjectDisposedException>(call));
    }

    [Fact]
    public async Task QueriesThatRaceWithDisposalAnswerRightOrThrow()
    {
        const int Words = 1 << 14;
        var bits = RankSelectBitVector.FromWords(64 * Words, [.. Enumerable.Repeat(0x5555555555555555UL, Words)]);
        var started = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        Task reader = Task.Run(() =>
        {
            for (long rank = 0; ; rank = (rank + 4099) % bits.Ones)
            {
                started.TrySetResult();
                Assert.Equal((2 * rank, (2 * rank) + 1, rank), (bits.Select(rank), bits.SelectZero(rank), bits.Rank(2 * rank)));
            }
        });
        await started.Task;
        GC.Collect();
        bits.Dispose();
        GC.Collect();

        await Assert.ThrowsAsync<ObjectDisposedException>(() => reader);
    }
}
