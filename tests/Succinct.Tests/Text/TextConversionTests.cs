using Succinct.Basics;
using Succinct.Tests.Support;
using Succinct.Text;
using Succinct.Text.Parsing;

namespace Succinct.Tests.Text;

public sealed class TextConversionTests
{
    [Fact]
    public void AParseIsTheSameHoweverItsWorkIsDivided() => Seeded.Check(30, random =>
    {
        string[] documents = [.. Enumerable.Range(0, 12).Select(_ => random.GetString("ACGT", random.Next(1, 200)))];
        using var sequences = SequenceSet.FromStrings([("a", documents)], Alphabet.Dna);
        var text = (PackedText)sequences.Corpus.Text;
        Triggers triggers = random.Triggers();
        using ParsedText whole = TextConversion.Parse(text, triggers, new Job(1));
        using ParsedText divided = TextConversion.Parse(text, triggers, new Job(2), slotsPerTask: random.Pick(1, 300));

        Assert.Equal(whole.Shape, divided.Shape);
        for (int segment = 0; segment < documents.Length; segment++)
        {
            byte[] letters = new byte[documents[segment].Length];
            divided.CopyLetters(divided.Segments.StartOf(segment), letters);
            Assert.Equal(documents[segment], System.Text.Encoding.ASCII.GetString(letters));
        }
    });
}
