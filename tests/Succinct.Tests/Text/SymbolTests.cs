using System.Text;
using Succinct.Tests.Support;
using Succinct.Text;

namespace Succinct.Tests.Text;

public sealed class SymbolTests : IDisposable
{
    private readonly Sandbox _files = new();

    public void Dispose() => _files.Dispose();

    [Theory]
    [InlineData("Don’t, 'tis the dogs' o''clock_42!", " don't tis the dogs o clock 42 ")]
    [InlineData("Cafe\u0301 CAFÉ \u212B J\u030C", " café café å ǰ ")]
    [InlineData("ΟΔΟΣ Σ ΑΣΑ ΑΣ1 ΑΣ'Α İ", " οδος σ ασα ας1 ασ'α i\u0307 ")]
    [InlineData("हिन्दी \u1112\u1161\u11AB ❤\uFE0Fx =\u0338y", " हिन्दी 한 x y ")]
    [InlineData("Co\u00ADop\u2060erate \u00AD می\u200Cروم র\u200D্যা a\u200Bb", " cooperate میروم র্যা a b ")]
    [InlineData("...", " ")]
    public void WordsAreFolded(string given, string spelled) =>
        Assert.Equal(spelled, Encoding.UTF8.GetString(Speller.Spell(Alphabet.Words, Encoding.UTF8.GetBytes(given)).Letters));

    [Fact]
    public void TheShortCutOfNormalisationAgreesWithTheTables() => Assert.Empty(
        from value in Enumerable.Range(0, 0x20000)
        where Rune.IsValid(value)
        from text in (string[])[$"{new Rune(value)}", $"{new Rune(value)}\uFE0F"]
        where Normalisation.Compose(text) != ADRaffy.ENSNormalize.ENSNormalize.NF.NFC(text)
        select value);

    [Fact]
    public void CountingLettersAgreesWithAScan() => Seeded.Check(40, random =>
    {
        string alphabet = string.Concat(Enumerable.Range(1, random.Pick(2, 3, 4, 9, 33, 64, 100, 255)).Select(letter => (char)letter));
        string letters = random.Letters(alphabet, 1500) + alphabet[0];
        (int first, int last) = (random.Next(2, alphabet.Length + 1), random.Pick(255, alphabet.Length - 1));
        last = Math.Max(first, last);
        using PackedText text = Texts.Pack([letters], alphabet, false, [0]);
        using var counter = new LetterCounter(text, (byte)first, (byte)last);
        int[] counted = [.. Enumerable.Range(0, letters.Length).Where(at => letters[at] < first || letters[at] > last)];
        for (int trial = 0; trial < 20; trial++)
        {
            int start = random.Next(letters.Length), length = random.Next(letters.Length - start);
            int[] later = [.. counted.Where(at => at >= start)];
            int skipped = random.Next(later.Length);
            Assert.Equal((later.Count(at => at < start + length), later[skipped]), (counter.Count(start, length), counter.Select(start, skipped)));
        }
    });

    [Fact]
    public void PlacesCountTheCodePointsAsGivenInLinesOfAnyLength() => Seeded.Check(2, random =>
    {
        string[] words = ["Cafe\u0301", "İz", "don’t", "𐐀x", "ΟΔΟΣ", "\u0958", "co\u00ADop"];
        string[] gaps = [" ", " \u200D ", ", ", " — ", "'' ", new string('.', 200)];
        List<(int Record, long Start, long End)>[] places = [.. words.Select(_ => new List<(int, long, long)>())];
        string[] lines = [.. ((int[])[3, 0, 50, 5]).Select((count, record) =>
        {
            // The long line's words lie across the end of the reader's buffer.
            var line = new StringBuilder(count == 50 ? new string('-', (64 << 10) - random.Next(30)) : random.Pick(gaps));
            for (long at = line.Length; count-- > 0;)
            {
                (int word, string gap) = (random.Next(words.Length), count == 0 ? random.Pick("", "'", "?!") : random.Pick(gaps));
                places[word].Add((record, at, at += words[word].EnumerateRunes().Count()));
                line.Append(words[word]).Append(gap);
                at += gap.Length;
            }

            return line.ToString();
        })];
        foreach (Alphabet alphabet in (Alphabet[])[Alphabet.Characters, Alphabet.Words])
        {
            using var set = SequenceSet.FromStrings([("some", lines[..1]), ("more", lines[1..])], alphabet);
            using var index = SequenceIndex.Build(set);
            Assert.Equal(lines.Select(line => (long)line.EnumerateRunes().Count()), index.Records.Select(record => record.Length));
            foreach ((string word, List<(int Record, long Start, long End)> expected) in words.Zip(places))
            {
                (byte[] letters, int[] starts) = Speller.Spell(alphabet, Encoding.UTF8.GetBytes(word));
                Assert.Equal(expected, index.Locate(word).Select(place => (place.Record, place.Start, index.EndOf(place, starts.Length - 1))));
                Assert.All(expected.Take(3), place => Assert.Equal(
                    Encoding.UTF8.GetString(letters).Trim(), Encoding.UTF8.GetString(index.Extract(place.Record, place.Start, (int)(place.End - place.Start)))));
            }
        }
    });

    [Fact]
    public void EncodingsAndSpellingsOfOneTextAgree()
    {
        Directory.CreateDirectory(_files.PathOf("all"));
        File.WriteAllText(_files.PathOf("all/composed.txt"), "Un café noir");
        File.WriteAllText(_files.PathOf("all/decomposed.txt"), "Un cafe\u0301 noir\r\n", Encoding.BigEndianUnicode);
        File.WriteAllBytes(_files.PathOf("all/unmarked.txt"), Encoding.Unicode.GetBytes("Un café noir"));
        Outcome run = _files.With("all/legacy.txt", "Un café noir").Run("common ~/all --alphabet characters");

        Assert.StartsWith("Un café noir\t12\t4\t", run.Lines[1], StringComparison.Ordinal);
        Assert.Matches("Windows-1252.*legacy.txt", run.Error);
    }

    [Theory]
    [InlineData("café", true)]
    [InlineData("cafe", false)]
    public void BytesThatAreNotAsciiDrawAHint(string line, bool hints) =>
        Assert.Equal(hints, _files.With("a.txt", line).Run("common ~/a.txt --alphabet text").Error.Contains("--alphabet words", StringComparison.Ordinal));

    [Fact]
    public void TheFixtureOfVersion3AnswersAndCanBeAddedTo()
    {
        // Its first database is the lines "« Café au lait », s’il vous plaît." and "Un café au lait!", and its second is "Du lait, du thé".
        string saved = Path.Combine(Sandbox.Repository, "tests", "Succinct.Tests", "Fixtures", "words-v3.sidx");
        Assert.Equal(0, _files.With("more.txt", "Lait... au   lait").Run(["index", saved, "~/more.txt", "-o", "~/grown.sidx"]).ExitCode);

        Assert.Equal("café au lait\t3\t2\t0\tinf", _files.Run(["emerging", saved]).Lines[1]);
        Assert.Equal(["AU, lait\t2\t2\t0\t2", "ait\t1\t0\t0\t0", "?\t0\t0\t0\t0"], _files.Run(["query", saved, "AU, lait", "ait", "?"]).Lines[1..]);
        Assert.Equal([">2:4-10", "café au"], _files.Run(["extract", saved, "2:4-10"]).Lines);
        Assert.Contains("symbols\t17", _files.Run(["info", saved]).Lines);
        Assert.Equal(
            ["1\t7\t14", "2\t8\t15", "1\t8\t17"],
            _files.Run(["query", "~/grown.sidx", "au lait", "--format", "bed"]).Lines.Select(line => string.Join('\t', line.Split('\t')[..3])));
    }

    [Fact]
    public void ASampleTakesWholeSymbols()
    {
        using var set = SequenceSet.FromStrings([("one", [string.Concat(Enumerable.Repeat("слово ", 100))])], Alphabet.Words);
        using var stream = new MemoryStream();
        SampleReport taken = set.WriteSample(stream, 30);
        stream.Position = 0;
        using var sample = SequenceSet.ReadSample(stream);
        using var index = SequenceIndex.Build(sample);

        Assert.InRange(taken.Symbols, 28, 30);
        Assert.Equal((taken.Symbols, taken.Symbols - 1), (sample.Symbols, index.Count("слово").Occurrences));
    }
}
