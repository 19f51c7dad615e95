using System.Text;
using Succinct.Basics;
using Succinct.Bits;
using Succinct.Index;
using Succinct.Index.Parsed;
using Succinct.Planning;
using Succinct.Tests.Support;
using Succinct.Text;
using Succinct.Text.Parsing;
using Succinct.Traversal;

namespace Succinct.Tests.Index;

/// <summary>The parse as quotes of passages, and the sizes that it can reach.</summary>
public class PassageTests
{
    [Fact]
    public unsafe void EveryWayToReadAnEntryAgrees() => Seeded.Check(60, random =>
    {
        string[] family = random.Family(Texts.Dna, random.Next(1, 9), random.Pick(30, 900));
        using PackedText packed = Texts.Pack([.. family, .. family.Select(Texts.ReverseComplement)], Texts.Dna, bothStrands: random.Next(3) > 0);
        using ParsedText text = TextConversion.Parse(packed, random.Triggers(), new Job(random.Pick(1, 3)));
        using var uses = new PhraseUses(text);
        int[] phrases = [.. Enumerable.Range(0, (int)text.Entries).Select(entry => text.PhraseAt(entry))];
        int first = random.Next((int)text.ForwardEntries);
        int[] inARow = new int[random.Next((int)text.ForwardEntries - first) + 1], inABurst = new int[phrases.Length];
        text.ReadPhrases(first, inARow);
        fixed (long* entries = Enumerable.Range(0, phrases.Length).Select(entry => (long)entry).ToArray())
        fixed (int* found = inABurst)
        {
            text.PhrasesAt(entries, phrases.Length, found);
        }

        Assert.Equal(phrases[first..(first + inARow.Length)], inARow);
        Assert.Equal(phrases, inABurst);

        // A segment that starts with a trigger has a first phrase of no length, whose place is the next one's.
        Assert.All(
            Enumerable.Range(0, (int)text.ForwardEntries).Where(entry => text.Dictionary.AdvanceOf(phrases[entry]) > 0),
            entry => Assert.Equal(new ParsePlace(entry, 0), text.PlaceOf(text.StartOf(entry))));
        foreach (IGrouping<int, int> holders in Enumerable.Range(0, phrases.Length).GroupBy(entry => phrases[entry]))
        {
            // A phrase that is its own reverse complement has one number for both copies.
            int[] copies = holders.Key < 2 * text.Dictionary.OwnReverses ? [holders.Key, holders.Key + 1] : [holders.Key];
            Assert.Equal(holders, copies.SelectMany(copy => EntriesOf(uses, copy, random.Next(1, 5))).Order());
        }
    });

    [Fact]
    public void OpeningsSpellAndOrderAsTheirStringsDo() => Seeded.Check(60, random =>
    {
        using PackedText packed = Texts.Pack(random.Family(Texts.Dna, 3, 300), Texts.Dna, bothStrands: true);
        using ParsedText text = TextConversion.Parse(packed, random.Pick(random.Triggers(), new Triggers()), new Job(1));
        List<(Opening Opening, string Letters)> strings = [];
        for (int segment = 0; segment < packed.Segments.Count; segment++)
        {
            long start = packed.Segments.StartOf(segment);
            int length = random.Next(packed.Segments.LettersFrom(start)) + 1;
            Opening opening = text.OpeningAt(text.PlaceOf(start), length);
            byte[] expected = new byte[Math.Min(length, Opening.MostBases)], spelt = new byte[Opening.MostBases];
            packed.CopyLetters(start, expected);
            Opening.Spell(opening, spelt);

            Assert.Equal(Encoding.ASCII.GetString(expected).PadRight(Opening.MostBases, 'A'), Encoding.ASCII.GetString(spelt));
            strings.Add((opening, Encoding.ASCII.GetString(expected)));
        }

        foreach (((Opening first, string firstLetters), (Opening second, string secondLetters)) in strings.SelectMany(_ => strings, ValueTuple.Create))
        {
            int count = Math.Min(firstLetters.Length, secondLetters.Length);
            Assert.Equal(Math.Sign(string.CompareOrdinal(firstLetters[..count], secondLetters[..count])), Math.Sign(Opening.Compare(first, second, count)));
        }
    });

    [Fact]
    public void AnIndexForOneQuestionFreesEachHalfUnlessItIsBeingRead()
    {
        var job = new Job(1);
        string genome = new Random(1).Letters(Texts.Dna, 5000);
        using PackedText packed = Texts.Pack([genome, genome, genome[..^100]], Texts.Dna);
        using ParsedText text = TextConversion.Parse(packed, new Triggers(), job);
        using var ledger = NativeLedger.Open();
        using var index = new AlternatingIndex(text, new IndexOptions(), job, linked: null);
        long BytesAfterBlocks()
        {
            index.VisitBlocks(job, (_, _) => { });
            return ledger.LiveBytes;
        }

        long blocks = BytesAfterBlocks();
        index.VisitDictionary(job, _ => { });
        (long dictionary, bool startsWithBlocks) = (ledger.LiveBytes, index.StartsWithBlocks);
        using (IOccurrenceReader reader = index.OpenOccurrences())
        {
            reader.MoveTo([new Locus(1000, 200, Locus.Unknown, 3)]);
            Assert.Equal((false, blocks, true), (startsWithBlocks, BytesAfterBlocks(), index.StartsWithBlocks));
            Assert.True(reader.ReadDocuments(out _));
            Assert.True(BytesAfterBlocks() > blocks + dictionary);
            reader.MoveTo([new Locus(1000, 200, Locus.Unknown, 3)]);
            Assert.True(reader.Read(out ReadOnlySpan<long> positions, out _));
            Assert.Equal([1000, 6001, 11002], positions.ToArray().Order());
        }

        Assert.Equal(blocks, BytesAfterBlocks());
        index.VisitDictionary(job, _ => { });
        Assert.Equal(dictionary, ledger.LiveBytes);
    }

    [Fact]
    public void CopiesOnEitherStrandShareTheirPassages()
    {
        string genome = new Random(1).Letters(Texts.Dna, 100_000);
        using PackedText packed = Texts.Pack([.. Enumerable.Range(0, 20).Select(i => i % 2 == 0 ? genome : Texts.ReverseComplement(genome))], Texts.Dna, true);
        using ParsedText text = TextConversion.Parse(packed, new Triggers(), new Job(1));

        Assert.InRange(text.Shape.PooledEntries, text.ForwardEntries / 20, text.ForwardEntries / 16);
        Assert.InRange(text.Shape.Quotes, text.ForwardEntries / 12, text.ForwardEntries / 6);
    }

    [Fact]
    public unsafe void NeighboursAreComparedAsOnePairIs() => Seeded.Check(100, random =>
    {
        string[] segments = random.Family(Texts.Dna, random.Next(1, 5), 400);
        using PackedText text = Texts.Pack(segments, Texts.Dna, bothStrands: true);
        long Start() =>
            text.Segments.StartOf(random.Next(text.Segments.Count)) is long start ? start + random.Next(Math.Min(4, text.Segments.LettersFrom(start))) : 0;
        long[] positions = [.. Enumerable.Range(0, random.Next(2, Cache.Burst + 2)).Select(_ => Start())];
        int[] lcps = [.. positions.Zip(positions[1..], (first, second) =>
            Math.Min(random.Pick(0, 64, 65, 1000, 1000), Math.Min(text.Segments.LettersFrom(first), text.Segments.LettersFrom(second))))];
        int[] expected = [.. lcps.Select((limit, i) => text.CommonPrefix(positions[i], positions[i + 1], limit, vectorized: false))];
        fixed (long* starts = positions)
        fixed (int* found = lcps)
        {
            NeighbourLcps.Find(text, starts[0], starts + 1, found, lcps.Length);
        }

        Assert.Equal(expected, lcps);
    });

    [Theory]
    [InlineData(30, false)]
    [InlineData(5000, true)]
    public void OnlyADictionaryOfLongPhrasesHasAnLcpArray(int run, bool hasLcp)
    {
        string genome = new Random(1).Letters(Texts.Dna, 2000);
        using Sandbox files = new Sandbox().WithFasta("a.fa", genome + new string('A', run), genome[..900] + new string('A', run - 9) + genome);
        Assert.Empty(files.Run("index ~/a.fa --index-form parsed -o ~/a.sidx").Lines);
        using var saved = SequenceIndex.Open(files.PathOf("a.sidx"));

        Assert.Equal(hasLcp, saved.Components.Single(component => component.Name == "LCP").Bytes > 0);
        Assert.Equal(files.Run("frequent ~/a.fa --range 1: --index-form sampled").Lines, files.Run("frequent ~/a.sidx --range 1:").Lines);
    }

    [Fact]
    public void EntriesPastThirtyOneBitsAreFound()
    {
        const int Length = PackedParse.LongestPassage;
        const long Quotes = ((1L << 31) / Length) + 4, Last = Quotes - 1;
        var passages = new NativeBuffer<Passage>(3) { [0] = new(0, Length), [1] = new(Length, 3 * Length), [2] = new(2 * Length, 0) };
        var quotes = new PackedArray(Quotes, 2) { [Last - 1] = 3 };
        using var parse = new PackedParse(new PackedArray(2 * Length, 1), passages, quotes, Quotes * Length, (Quotes + 2) * Length);

        Assert.Equal((Last, 7), parse.QuoteAt((Last * Length) + 7));
        Assert.Equal((Last + 2) * Length, parse.StartOfQuote(Last, Last * Length));
        Assert.Equal((3, (Last - 1) * Length, 2 * Length), parse.Find((Last + 1) * Length));
    }

    [Fact]
    public void EveryRecordOfAnEntryHoldsFortyFourBits()
    {
        const long Entry = (1L << 44) - 3;
        BlockRow[] rows = [new() { Entry = Entry, Lcp = int.MaxValue - 1, Remaining = int.MaxValue }, new() { Entry = 1L << 32, Lcp = 1, Remaining = 2 }];
        using var stored = new StoredRows(new NativeBuffer<ulong>(StoredRows.WordsFor(2, 44, 31)), 2, 44, 31);
        stored.Store(1, rows[1]);
        stored.Store(0, rows[0]);
        var record = new PhraseRecord { FirstEntry = Entry, Flags = PhraseFlags.OwnReverse };

        Assert.Equal(rows, new[] { stored[0], stored[1] });
        Assert.Equal((Entry, PhraseFlags.OwnReverse), (record.FirstEntry, record.Flags));
    }

    [Fact]
    public void APlaceFarIntoALongPhraseKeepsItsPosition()
    {
        using PackedText packed = Texts.Pack(["ACGT", new string('A', 600_000)], Texts.Dna);
        using ParsedText text = TextConversion.Parse(packed, new Triggers(), new Job(1));

        Assert.All((long[])[2, 9, 590_000], position => Assert.Equal(position, Spot.At(text.PlaceOf(position), text).PositionIn(text)));
    }

    [Fact]
    public void TwoHundredThousandBacteriaAreWithinTheLimits()
    {
        const long Genomes = 200_000, Slots = Genomes * 5_000_000, Entries = Slots / Triggers.DefaultSpacing;
        var parse = new ParseShape(new Triggers(), 400 * Genomes, 60_000 * Genomes, Entries)
        {
            Passages = 400 * Genomes,
            PooledEntries = 6000 * Genomes,
            Quotes = Entries / 7,
        };
        var shape = new TextShape(Genomes, 100 * Genomes, 1000 * Genomes, 100 * Genomes, Slots, default);
        var model = new MemoryModel(new(Alphabet.Dna, 4, true), default, 2) { Mining = new MiningOptions() };

        parse.CheckLimits();
        Assert.InRange(2 * Slots, Succinct.Input.Limits.Symbols, Succinct.Input.Limits.ParsedSymbols);
        Assert.Equal(IndexForm.Parsed, Planner.ForText(model, shape, ParsedSizes.Guess(parse, shape, 2), new() { Threads = 2 }, long.MaxValue).Form);
        InputException refusal = Assert.Throws<InputException>((parse with { PooledEntries = 1L << 31 }).CheckLimits);
        Assert.Contains("--phrase-length", refusal.Message, StringComparison.Ordinal);
    }

    private static List<int> EntriesOf(PhraseUses uses, int copy, int atOnce)
    {
        List<int> all = [];
        long[] some = new long[atOnce];
        PhraseUses.Cursor cursor = uses.Of(copy);
        for (int count; (count = uses.Read(ref cursor, some)) > 0;)
        {
            all.AddRange(some[..count].Select(entry => (int)entry));
        }

        return all;
    }
}
