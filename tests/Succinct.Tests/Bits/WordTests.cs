using CsCheck;
using Succinct.Bits;
using Succinct.Tests.Support;

namespace Succinct.Tests.Bits;

public class WordTests
{
    private static readonly Gen<ulong> Words = Gen.OneOf(
        Gen.ULong.Uniform, Gen.Select(Gen.ULong.Uniform, Gen.ULong.Uniform, Gen.ULong.Uniform, (a, b, c) => a & b & c), Gen.Int[0, 3].Select(i => new[] { 0UL, 1UL, 1UL << 63, ulong.MaxValue }[i]));

    [Fact]
    public void SelectFindsEachSetBit() => Words.Check(500, word =>
    {
        int[] ones = Ones(word);
        Assert.Equal(ones, ones.Select((_, rank) => Word.Select(word, rank)));
        Assert.Equal(ones, ones.Select((_, rank) => Word.SelectPortable(word, rank)));
    });

    [Fact]
    public void OpenGapsKeepsBitsInOrder() => Gen.Select(Words, Words).Check(500, pair =>
    {
        (ulong word, ulong gaps) = pair;
        ulong expected = Ones(~gaps).Select((target, source) => ((word >> source) & 1) << target).Aggregate(0UL, (a, b) => a | b);
        Assert.Equal(expected, Word.OpenGaps(word, gaps));
        Assert.Equal(expected, Word.OpenGapsPortable(word, gaps));
    });

    [Fact]
    public unsafe void EveryFormOfCompactionCopiesTheChosenValues() => Words.Check(500, mask =>
    {
        ushort* source = stackalloc ushort[64];
        ushort* target = stackalloc ushort[96];
        for (int i = 0; i < 64; i++)
        {
            source[i] = (ushort)(1000 * i);
        }

        ushort[] Copied(ushort* end)
        {
            ushort[] copied = new Span<ushort>(target, (int)(end - target)).ToArray();
            new Span<ushort>(target, 96).Clear();
            return copied;
        }

        ushort[] expected = [.. Ones(mask).Select(i => (ushort)(1000 * i))];
        Assert.Equal(expected, Copied(Compaction.Copy(source, mask, target)));
        Assert.Equal(expected, Copied(Compaction.CopyByShuffle(source, mask, target)));
        Assert.Equal(expected, Copied(Compaction.CopyScalar(source, mask, target)));
    });

    private static int[] Ones(ulong word) => [.. Enumerable.Range(0, 64).Where(bit => ((word >> bit) & 1) != 0)];
}
