using CsCheck;
using Succinct.Bits;
using Succinct.Tests.Support;

namespace Succinct.Tests.Bits;

public class BitVectorTests
{
    [Fact]
    public void RankAndSelectAgreeWithCounting() => Seeded.Check(60, random =>
    {
        int length = random.Pick(0, 1, 63, 64, 65, 2047, 2048, 2049, 4096, random.Next(10_000));
        double density = random.Pick(0, 0.002, 0.5, 1);
        bool[] naive = [.. Enumerable.Range(0, length).Select(_ => random.NextDouble() < density)];
        long[] ones = [.. Enumerable.Range(0, length).Where(i => naive[i]).Select(i => (long)i)];
        using var bits = new BitVector(length);
        Array.ForEach(ones, bits.Set);
        using var directory = new RankSelect(bits);

        Assert.Equal(ones.Length, directory.Ones);
        Assert.Equal(ones, ones.Select((_, rank) => directory.Select(rank)));
        for (int position = 0, rank = 0; position <= length; rank += position < length && naive[position] ? 1 : 0, position++)
        {
            Assert.Equal(rank, directory.Rank(position));
            if (rank < ones.Length)
            {
                int skipped = random.Next(Math.Min(300, ones.Length - rank));
                Assert.Equal(ones[rank], bits.NextOne(position));
                Assert.Equal(ones[rank + skipped], bits.SelectFrom(position, skipped));
            }
        }

        Assert.Throws<ArgumentOutOfRangeException>(() => directory.Rank(length + 1));
        Assert.Throws<ArgumentOutOfRangeException>(() => directory.Select(ones.Length));
    });

    [Fact]
    public void PackedArraysHoldEveryWidth() => Gen.Int[1, PackedArray.WidestValue].Check(120, width =>
    {
        var random = new Random(width);
        long[] values = [.. Enumerable.Range(0, 200).Select(_ => random.Pick(0, (1L << width) - 1, random.NextInt64(1L << width)))];
        using var packed = new PackedArray(values.Length, width);
        foreach (int i in Enumerable.Range(0, values.Length).OrderBy(_ => random.Next()))
        {
            packed[i] = (1L << width) - 1;
            packed[i] = values[i];
        }

        Assert.Equal(values, values.Select((_, i) => packed[i]));
        Assert.InRange(8 * packed.Bytes, values.Length * width, (values.Length * width) + 63);
    });

    [Fact]
    public void StretchesOfAPackedArrayAreStoredInAnyOrder() => Seeded.Check(100, random =>
    {
        int width = random.Next(1, 33);
        uint[] values = [.. Enumerable.Range(0, random.Next(1, 400)).Select(_ => (uint)random.NextInt64(1L << width))];
        using var packed = new PackedArray(values.Length, width);
        foreach ((int piece, uint[] some) in values.Chunk(50).Index().OrderBy(_ => random.Next()))
        {
            packed.Store(50 * piece, some);
        }

        Assert.Equal(values, values.Select((_, i) => (uint)packed[i]));
    });

    [Fact]
    public void NeighbouringStretchesOfBitsAreWrittenInAnyOrder() => Seeded.Check(100, random =>
    {
        using var bits = new BitVector(3000);
        bool[] expected = [.. Enumerable.Range(0, 3000).Select(_ => random.Next(2) == 0)];
        int[] cuts = [0, .. Enumerable.Range(0, random.Pick(1, 8, 90)).Select(_ => random.Next(3000)).Order(), 3000];
        foreach ((int start, int end) in cuts.Zip(cuts[1..]).OrderBy(_ => random.Next()))
        {
            var writer = new SharedBitWriter(bits.Buffer, start);
            for (int at = start, count; (count = Math.Min(end - at, random.Pick(64, random.Next(1, 65)))) > 0; at += count)
            {
                writer.Write(Enumerable.Range(0, count).Aggregate(0UL, (word, i) => word | ((expected[at + i] ? 1UL : 0) << i)), count);
            }

            writer.Finish();
        }

        Assert.Equal(expected, expected.Select((_, i) => bits[i]));
    });

    [Fact]
    public unsafe void BitsMoveUpInPlace() => Seeded.Check(300, random =>
    {
        using var bits = new BitVector(2048);
        random.NextBytes(new Span<byte>(bits.Words, 256));
        bool[] expected = [.. Enumerable.Range(0, 2048).Select(i => bits[i])];
        int shift = random.Pick(0, 1, 64, random.Next(500)), start = shift + random.Next(130), end = start + random.Pick(0, random.Next(70), random.Next(1400));
        Array.Copy(expected, start - shift, expected, start, end - start);
        BitCopy.Downwards(bits.Words, shift, bits.Words, start, end);

        Assert.Equal(expected, expected.Select((_, i) => bits[i]));
    });

    [Fact]
    public void NativeBuffersCheckTheirBoundsAndTheirLife()
    {
        var buffer = new NativeBuffer<int>(1 << 20);
        Assert.Equal(-1, buffer.Slice(0, 1 << 20).IndexOfAnyExcept(0));
        Assert.Throws<ArgumentOutOfRangeException>(() => buffer[1 << 20]);
        Assert.Throws<ArgumentOutOfRangeException>(() => buffer.Slice(1, 1 << 20).Length);
        buffer.Dispose();
        Assert.Throws<ObjectDisposedException>(() => buffer.Slice(0, 1).Length);
    }
}
