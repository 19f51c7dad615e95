using System.Text;
using Succinct.Basics;
using Succinct.Bits;
using Succinct.Index;
using Succinct.Index.Parsed;
using Succinct.Tests.Support;
using Succinct.Text;
using Succinct.Text.Parsing;
using Succinct.Traversal;

namespace Succinct.Tests.Index;

public class ParseTests
{
    [Fact]
    public unsafe void VectorAndScalarMarksAgree() => Seeded.Check(100, random =>
    {
        const int Words = 37;
        var triggers = new Triggers(random.Pick(2, 3, 7, 15, 16, 17, 40), random.Pick(2, 9, 64));
        using var words = new NativeBuffer<ulong>(Words);
        using NativeBuffer<uint> vector = new(Words), scalar = new(Words);
        random.NextBytes(new Span<byte>(words.Pointer, Words * sizeof(ulong)));
        triggers.Mark(words.Pointer, Words, vector.Pointer, vectorized: true);
        triggers.Mark(words.Pointer, Words, scalar.Pointer, vectorized: false);

        Assert.Equal(scalar.Slice(0, Words), vector.Slice(0, Words));
    });

    [Fact]
    public void TheParseCutsAtEveryTriggerAndReadsBackAsTheText() => Seeded.Check(150, random =>
    {
        string[] segments = random.Family(Texts.Dna, random.Next(1, 6), random.Pick(30, 400, 400, 90_000));
        Triggers triggers = random.Pick(random.Triggers(), random.Triggers(), new(), new(random.Pick(17, 40), random.Pick(4, 100_000)));
        bool both = random.Next(3) > 0;
        using PackedText packed = Texts.Pack(segments, Texts.Dna, both);
        using ParsedText parse = TextConversion.Parse(packed, triggers, new Job(random.Pick(1, 3)));
        using PackedText expanded = TextConversion.Expand(parse);
        string[] strands = [.. segments, .. both ? segments.Reverse().Select(Texts.ReverseComplement) : []];
        string[] phrases = [.. Enumerable.Range(0, (int)parse.Entries).Select(entry => Letters(parse, parse.StartOf(entry), parse.Dictionary.LengthOf(parse.PhraseAt(entry))))];

        Assert.Equal(strands.SelectMany(strand => Cut(strand, triggers)), phrases);
        Assert.Equal(packed.Words.Slice(0, (int)packed.Words.Length), expanded.Words.Slice(0, (int)expanded.Words.Length));
        Assert.Equal(
            phrases.Select((phrase, entry) => (phrase, parse.Dictionary.IsFirst(parse.PhraseAt(entry)), parse.Dictionary.IsLast(parse.PhraseAt(entry)))).Distinct().Count(),
            Enumerable.Range(0, (int)parse.Entries).Select(entry => parse.PhraseAt(entry)).Distinct().Count());
        for (int trial = 0; trial < 30; trial++)
        {
            int segment = random.Next(strands.Length), offset = random.Next(strands[segment].Length), length = random.Next(strands[segment].Length - offset) + 1;
            long start = packed.Segments.StartOf(segment) + offset;
            Assert.Equal(strands[segment].Substring(offset, length), Letters(parse, start, length));
            Assert.True(!both || Math.Sign(packed.CompareStrands(start, length)) == Math.Sign(parse.CompareStrands(start, length)));
        }
    });

    [Fact]
    public void CuttersThatShareAStreamGiveTheParseOfOne()
    {
        int handovers = 0;
        Seeded.Check(150, random =>
        {
            string[] segments = random.Family(Texts.Dna, random.Pick(1, 5, 40), random.Pick(30, 400, 9000));
            Triggers triggers = random.Pick(random.Triggers(), new(), new(random.Pick(17, 40), random.Pick(4, 3000)));
            using PackedText packed = Texts.Pack(segments, Texts.Dna, bothStrands: random.Next(3) > 0);
            using var table = new PhraseTable(triggers, packed.Segments.BothStrands);
            using var feed = new CutterFeed(table, spareThreads: random.Next(1, 6), batchWords: random.Pick(1, 3, 70));
            for (int word = 0, segment = 0; segment < segments.Length; word++)
            {
                for (; segment < segments.Length && packed.Segments.EndOf(segment) / Bases.PerWord == word; segment++)
                {
                    feed.EndSegment((int)(packed.Segments.EndOf(segment) % Bases.PerWord));
                }

                feed.Add(packed.Words[word]);
            }

            EntryRun[] runs = feed.EndFile();
            using ParsedText shared = ParseAssembler.ToParsedText(table, runs, packed.Segments.Copy(), new Job(random.Pick(1, 3)));
            using ParsedText alone = TextConversion.Parse(packed, triggers, new Job(1));

            Assert.Equal(PhrasesOf(alone), PhrasesOf(shared));
            Assert.Equal(ParseDigest.Of(alone), ParseDigest.Of(shared));
            Assert.Equal(alone.Dictionary.Records.Slice(0, alone.Dictionary.Count).ToArray(), shared.Dictionary.Records.Slice(0, shared.Dictionary.Count).ToArray());
            Assert.Equal(packed.Segments.ForwardLength, runs.Sum(run => run.Slots));
            Assert.Equal(segments, segments.Select((segment, i) => Letters(shared, packed.Segments.StartOf(i), segment.Length)));
            handovers += runs.Length - 1;
        });
        Assert.True(handovers > 100, $"{handovers} handovers");
    }

    [Fact]
    public void NoBlockIsDerivedThroughALongChainWhereEveryTriggerIsMutated()
    {
        var random = new Random(1);
        string genome = random.Letters(Texts.Dna, 40_000);
        string Mutant(int phase) => new([.. genome.Select((letter, i) => i % 96 == phase ? Texts.Dna[(Texts.Dna.IndexOf(letter, StringComparison.Ordinal) + 1) % 4] : letter)]);
        using PackedText packed = Texts.Pack([genome, .. Enumerable.Range(0, 12).Select(i => Mutant(8 * i))], Texts.Dna);
        using ParsedText parse = TextConversion.Parse(packed, new Triggers(16, 16), new Job(2));
        using BlockGraph graph = BlockGraphBuilder.Build(parse, new Job(2));
        Dictionary<int, int> chains = [];
        int ChainOf(int block) => block == BlockGraph.NoBlock || graph.IsStored(block) ? 0
            : chains.TryGetValue(block, out int known) ? known
            : chains[block] = 1 + graph.PhrasesOf(block).ToArray().Max(phrase => ChainOf(graph.Links[phrase].EndBlock));

        Assert.Equal(250, Enumerable.Range(0, graph.Count).Max(ChainOf));
        Assert.InRange(graph.StoredRows, 1, parse.Entries / 10);
    }

    [Theory]
    [InlineData("A")]
    [InlineData("AT")]
    [InlineData("GGAAT")]
    [InlineData("TTAGGGCA")]
    public void ShortTandemRepeatsHaveNoTrigger(string unit) =>
        Assert.Equal(0, new Triggers(16, 2).FirstEnd(Codes(string.Concat(Enumerable.Repeat(unit, 50)))));

    [Fact]
    public void BlocksAreTheSortedSuffixesThatStartWithATrigger() => Seeded.Check(150, random =>
    {
        string[] segments = random.Family(Texts.Dna, random.Next(1, 9), random.Pick(30, 600));
        var job = new Job(random.Pick(1, 3));
        using PackedText packed = Texts.Pack(segments, Texts.Dna, bothStrands: random.Next(3) > 0);
        using ParsedText parse = TextConversion.Parse(packed, random.Pick(random.Triggers(), new Triggers(12, 6)), job);
        using var index = ParsedIndex.Build(parse, new IndexOptions(), job);
        string SuffixAt(long entry) => Letters(packed, parse.StartOf(entry), packed.Segments.LettersFrom(parse.StartOf(entry)));
        var blocks = new System.Collections.Concurrent.ConcurrentBag<BlockRow[]>();
        index.VisitBlocks(job, (block, _) => blocks.Add(block.Rows.ToArray()));

        Assert.Equal(
            Enumerable.Range(0, (int)parse.Entries).Where(entry => !parse.Dictionary.IsFirst(parse.PhraseAt(entry))),
            blocks.SelectMany(rows => rows).Select(row => (int)row.Entry).Order());
        Assert.Distinct(blocks.Select(rows => SuffixAt(rows[0].Entry)[..parse.Dictionary.Triggers.Length]));
        foreach (BlockRow[] rows in blocks)
        {
            string[] suffixes = [.. rows.Select(row => SuffixAt(row.Entry))];
            Assert.Equal(suffixes.Order(StringComparer.Ordinal), suffixes);
            Assert.Equal(suffixes.Zip(suffixes[1..], (first, second) => first.AsSpan().CommonPrefixLength(second)), rows[1..].Select(row => row.Lcp));
            Assert.Equal(
                rows.Select((row, i) => (suffixes[i].Length, packed.Segments.DocumentAt(parse.StartOf(row.Entry)))), rows.Select(row => (row.Remaining, row.Document)));
        }
    });

    [Fact]
    public void DocumentCountsUnpackAsTheyWereAdded() => Seeded.Check(100, random =>
    {
        int documents = random.Pick(1, 64, 65, 700, 5000);
        var counts = new DocumentCounts(documents);
        for (int round = 0; round < 3; round++)
        {
            long[] expected = new long[documents], found = new long[documents];
            int[] holders = new int[documents];
            var bitmap = new DocumentSet(documents);
            counts.Clear();
            for (int i = random.Pick(1, 5, 3000); i > 0; i--)
            {
                int document = random.Next(documents);
                counts.Add(document);
                expected[document] += round == 1 && bitmap.Add(document) ? 2 : 1;
            }

            if (round == 1)
            {
                counts.Add(bitmap.Words);
            }

            int count = DocumentCounts.Unpack(counts.Pack(), holders, found);
            Assert.Equal(expected, found);
            Assert.Equal(Enumerable.Range(0, documents).Where(document => expected[document] > 0), holders[..count]);
        }
    });

    private static IEnumerable<int> PhrasesOf(ParsedText text) => Enumerable.Range(0, (int)text.Entries).Select(entry => text.PhraseAt(entry));

    private static byte[] Codes(string dna) => [.. dna.Select(letter => (byte)Texts.Dna.IndexOf(letter, StringComparison.Ordinal))];

    private static string Letters(IText text, long start, int length)
    {
        byte[] letters = new byte[length];
        text.CopyLetters(start, letters);
        return Encoding.ASCII.GetString(letters);
    }

    private static IEnumerable<string> Cut(string segment, Triggers triggers)
    {
        byte[] codes = Codes(segment);
        int start = 0;
        for (int end = triggers.Length; end <= segment.Length; end++)
        {
            if (triggers.FirstEnd(codes.AsSpan(end - triggers.Length, triggers.Length)) > 0)
            {
                yield return segment[start..end];
                start = end - triggers.Length;
            }
        }

        yield return segment[start..];
    }
}
