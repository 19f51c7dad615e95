using Succinct.Tests.Support;

namespace Succinct.Tests.Text;

public sealed class ExcerptTests
{
    [Theory]
    [InlineData(Alphabet.Dna, "ACGTN")]
    [InlineData(Alphabet.Protein, "MKLVX")]
    [InlineData(Alphabet.Text, "a\n\r>é")]
    public void ASmallSetArrivesWhole(Alphabet alphabet, string letters) => Seeded.Check(20, random =>
    {
        IEnumerable<string> Documents() => [.. Enumerable.Range(0, random.Next(1, 6)).Select(_ => random.GetString(letters, random.Next(30))), letters];
        using var whole = SequenceSet.FromStrings([("a", Documents()), ("b", Documents())], alphabet, random.Pick(Strand.Both, Strand.Forward));
        using SequenceSet excerpt = TakeExcerpt(whole, whole.Symbols, out SampleReport report);

        Assert.Equal(new SampleReport(whole.Symbols, whole.Databases.Sum(database => database.Documents), WholeDocuments: true), report);
        Assert.Equal(whole.Databases, excerpt.Databases);
        Assert.Equal(Substrings(whole), Substrings(excerpt));
    });

    [Fact]
    public void ShortDocumentsAreTakenWholeAndEvenlySpaced()
    {
        using SequenceSet whole = Text("aaa bbb ccc ddd eee fff ggg hhh iii", "xxx yyy zzz"), expected = Text("bbb eee hhh", "yyy");
        using SequenceSet excerpt = TakeExcerpt(whole, 16, out SampleReport report);

        Assert.Equal(new SampleReport(16, 4, WholeDocuments: true), report);
        Assert.Equal(Substrings(expected), Substrings(excerpt));
    }

    [Theory]
    [InlineData("abcdefghijk", "lmnopqrstuv", 12, "abcde", "lmnop")]
    [InlineData("abcdefghijklmnopqrstuvw 1 2", "3", 15, "abcdefghijk 1 2", "3")]
    public void LongDocumentsGiveTheirStarts(string first, string second, int symbols, string firstTaken, string secondTaken)
    {
        using SequenceSet whole = Text(first, second), expected = Text(firstTaken, secondTaken);
        using SequenceSet excerpt = TakeExcerpt(whole, symbols, out SampleReport report);

        Assert.Equal((expected.Symbols, false), (report.Symbols, report.WholeDocuments));
        Assert.Equal(Substrings(expected), Substrings(excerpt));
    }

    [Fact]
    public void EveryTruncationIsRefused()
    {
        using SequenceSet whole = Text("abc de", "f");
        using var stream = new MemoryStream();
        whole.WriteSample(stream, 100);

        for (int length = 0; length < stream.Length; length++)
        {
            Assert.Throws<InputException>(() => SequenceSet.ReadSample(new MemoryStream(stream.GetBuffer(), 0, length)));
        }
    }

    private static SequenceSet Text(string first, string second) => SequenceSet.FromStrings([("a", first.Split(' ')), ("b", second.Split(' '))], Alphabet.Text);

    private static SequenceSet TakeExcerpt(SequenceSet whole, long symbols, out SampleReport report)
    {
        using var stream = new MemoryStream();
        report = whole.WriteSample(stream, symbols);
        stream.Position = 0;
        return SequenceSet.ReadSample(stream);
    }

    private static byte[] Substrings(SequenceSet sequences)
    {
        using var index = SequenceIndex.Build(sequences);
        using var table = new MemoryStream();
        index.Mine(Criterion.Frequent(FrequencyRange.Parse("1:"), FrequencyRange.Parse(":")), new MiningOptions { Patterns = PatternSelection.All }).WriteTo(table);
        index.Mine(Criterion.Frequent(FrequencyRange.Parse(":"), FrequencyRange.Parse("1:")), new MiningOptions { Patterns = PatternSelection.All }).WriteTo(table);
        return table.ToArray();
    }
}
