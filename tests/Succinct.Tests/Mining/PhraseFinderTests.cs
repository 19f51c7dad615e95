using Succinct.Basics;
using Succinct.Mining.Rules;
using Succinct.Tests.Support;
using Succinct.Text;
using Succinct.Text.Parsing;
using Succinct.Traversal;
using Succinct.Traversal.Phrases;

namespace Succinct.Tests.Mining;

public sealed class PhraseFinderTests
{
    /// <summary>The text has phrases that are too long for a line, too many for one, and used too often.</summary>
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public unsafe void EveryPositionLeadsToItsPhrase(bool bothStrands)
    {
        var random = new Random(1);
        string genome = random.Letters(Texts.Dna, 6000);
        string[] segments = [genome, new('A', 40_000), .. Enumerable.Repeat("ACC", 9000), .. Enumerable.Range(0, 100).Select(_ => random.Letters(Texts.Dna, 5)), genome[..3000]];
        var job = new Job(2);
        using PackedText text = Texts.Pack(segments, Texts.Dna, bothStrands, [.. segments.Select((_, i) => i == segments.Length - 1 ? 1 : 0)]);
        using ParsedText parse = TextConversion.Parse(text, new Triggers(8, 12), job);
        var rule = new EmergingRule([new("a", 1), new("b", 1)], Threshold.All, minGrowth: null);
        using var documents = new PhraseDocuments(parse, new MiningTask([0, 1], 2, rule, new MiningOptions()), job);
        PhraseDictionary dictionary = parse.Dictionary;
        using var finder = new PhraseFinder(dictionary, documents, job);

        for (long position = 0; position < dictionary.Text.Length; position++)
        {
            (long at, short symbol, DictionaryRow row) = (position, 3, default);
            finder.Find(&at, &symbol, 1, &row);
            int segment = dictionary.Text.Segments.DocumentAt(position), copy = dictionary.CopyAt(position, segment);
            Assert.True(row.Position == position && row.Symbol == symbol && row.Segment == segment && row.Remaining == dictionary.Text.Segments.LettersFrom(position));
            Assert.True((row.Uses, row.IsRuledOut, row.EndsTextSegment)
                == (dictionary.RecordOf(copy).Uses, documents.IsRuledOut(segment), dictionary.IsLast(copy)));
        }
    }
}
