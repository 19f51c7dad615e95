using Succinct.Bits;
using Succinct.Index.Sampled.Construction;
using Succinct.Tests.Support;

namespace Succinct.Tests.Index;

public class InducedSorterTests
{
    [Fact]
    public void SortsShortTexts() => Seeded.Check(1500, random => AssertSorts(string.Concat(random.Family(random.Alphabet(), random.Next(1, 4), 30))));

    [Fact]
    public void SortsRepetitiveTexts() => Seeded.Check(60, random =>
        AssertSorts(string.Concat(random.Family(random.Pick("ab", Texts.Dna, Texts.AllBytes), random.Next(20, 150), 150))));

    [Fact]
    public void SortsAFibonacciWordWhichRecursesDeepest()
    {
        (string shorter, string longer) = ("a", "ab");
        while (longer.Length < 10_000)
        {
            (shorter, longer) = (longer, longer + shorter);
        }

        AssertSorts(longer);
    }

    private static unsafe void AssertSorts(string text)
    {
        using var symbols = new NativeBuffer<int>(text.Length);
        using var suffixes = new NativeBuffer<int>(text.Length);
        text.Select(letter => (int)letter).ToArray().CopyTo(symbols.Slice(0, text.Length));
        InducedSorter.Sort(symbols.Pointer, text.Length, 256, suffixes.Pointer, scratch: []);

        int[] expected = [.. Enumerable.Range(0, text.Length)];
        Array.Sort(expected, (a, b) => text.AsSpan(a).SequenceCompareTo(text.AsSpan(b)));
        Assert.Equal(expected, suffixes.Slice(0, text.Length).ToArray());
    }
}
