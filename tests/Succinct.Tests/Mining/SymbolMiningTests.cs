using Succinct.Tests.Support;
using Succinct.Traversal;

namespace Succinct.Tests.Mining;

/// <summary>Each study is drawn in single letters and then spelled in characters or words, which must change no answer.</summary>
public sealed class SymbolMiningTests
{
    private const string Letters = "abcdefgh";

    // Both are in the order of code points, and their members share first and last bytes.
    private static readonly string[] Words = ["a", "a'b", "ab", "b", "ba", "é", "она", "она𐐨"];
    private static readonly string[] Characters = ["!", "é", "ê", "ѩ", "ᩩ", "好", "\uFFFD", "𐐩"];

    [Fact]
    public void EverySelectionIsThatOfBruteForceWholeAndInParts()
    {
        int patterns = 0;
        Seeded.Check(64, random =>
        {
            (Study study, Alphabet alphabet) = (Draw(random, random.Pick(2, 2, 3)), random.Pick(Alphabet.Characters, Alphabet.Words));
            Criterion criterion = study.Databases.Length == 2 && random.Next(2) == 0
                ? Criterion.Emerging(Threshold.Count(random.Next(1, 3)), random.Pick<decimal?>(1.2m, null))
                : Criterion.Frequent(new FrequencyRange(Threshold.Count(random.Next(1, 3)), Threshold.Count(random.Next(2, 5))));
            int minLength = random.Pick(1, 1, 2, 4);
            var options = new MiningOptions
            {
                Patterns = random.Pick(Enum.GetValues<PatternSelection>()),
                MinLength = minLength,
                MaxLength = random.Pick(int.MaxValue, minLength + random.Next(5)),
                Buffers = new MiningBuffers(BlockRows: random.Pick(3, 4096), PlainNodes: 64),
            };
            var resources = new ResourceOptions { Split = random.Next(3) == 0, MostPartSlots = 300, Threads = random.Next(1, 3), SampleRate = random.Pick(1, 3) };
            using var files = new Sandbox();
            using RunPlan plan = RunPlan.ForMining(Write(study, alphabet, files), criterion, options, new ReadOptions { Alphabet = alphabet }, resources);

            Succinct.Mining.Rules.Rule rule = criterion.Bind(study.Databases);
            List<Row> expected = study.MineByBruteForce(frequencies => rule.Passes(frequencies), options);
            Assert.Equal(
                expected.Select(row => (row with { Pattern = Spell(row.Pattern, alphabet) }, row.Pattern.Length)),
                plan.Mine().Select(pattern => (new Row(pattern.ToString(), [.. pattern.Frequencies]), pattern.Length)));
            Assert.Equal(study.Documents.Sum(document => document.Segments.Sum(line => line.Length + 1)), plan.Symbols);
            patterns += expected.Count;
        });
        Assert.True(patterns > 400, $"{patterns} patterns");
    }

    [Theory]
    [InlineData(Alphabet.Characters, 1, 3)]
    [InlineData(Alphabet.Characters, 9, int.MaxValue)]
    [InlineData(Alphabet.Words, 7, 9)]
    public void HighThresholdsSkipNoWantedRow(Alphabet alphabet, int minLength, int maxLength)
    {
        var random = new Random(minLength);
        string[] shared = [.. Enumerable.Range(0, 3).Select(_ => random.Letters(Letters, 14))];
        string[] lines = [.. Enumerable.Range(0, 150).Select(_ => random.Letters(Letters, 15) + random.Pick(shared)[random.Next(3)..] + random.Letters(Letters, 15))];
        List<(string, int)> Mine(Alphabet read)
        {
            using var files = new Sandbox();
            File.WriteAllLines(files.PathOf("all.txt"), lines.Select(line => Spell(line, read)));
            using RunPlan plan = RunPlan.ForMining(
                [files.PathOf("all.txt")],
                Criterion.Frequent(new FrequencyRange(Threshold.Count(30), Threshold.All)),
                new MiningOptions { MinLength = minLength, MaxLength = maxLength },
                new ReadOptions { Alphabet = read });
            return [.. plan.Mine().Select(pattern => (read == alphabet ? pattern.ToString() : Spell(pattern.ToString(), alphabet), pattern.Frequencies[0]))];
        }

        List<(string, int)> expected = Mine(Alphabet.Text);
        Assert.NotEmpty(expected);
        Assert.Equal(expected, Mine(alphabet));
    }

    [Theory]
    [InlineData("common --min-support 2")]
    [InlineData("common --every-support")]
    [InlineData("frequent --range 1: --top 9")]
    [InlineData("frequent --range 1: --patterns minimal --min-length 2 --distinct")]
    [InlineData("significant --max-p 0.9 --min-support 1")]
    [InlineData("entropy --min-support 1 --format rtab")]
    [InlineData("markers --min-support 1 --window 3 --min-specific 1")]
    public void CommandsPrintWhatTheyDoForSingleLetters(string command) => Seeded.Check(2, random =>
    {
        Study study = Draw(random, 2);
        string[][] Run(Alphabet alphabet)
        {
            using var files = new Sandbox();
            string[] flags = [.. command.Split(' '), .. Write(study, alphabet, files), "--alphabet", alphabet.ToString().ToLowerInvariant(), "--quiet"];
            return [.. files.Run(flags).Lines.Skip(1).Select(line => line.Split('\t'))];
        }

        bool isMarkers = command.StartsWith("markers", StringComparison.Ordinal);
        System.Index text = isMarkers ? ^1 : 0;
        foreach (Alphabet alphabet in (Alphabet[])[Alphabet.Characters, Alphabet.Words])
        {
            string[][] expected = Run(Alphabet.Text), found = Run(alphabet);
            Array.ForEach(expected, row => row[text] = Spell(row[text], alphabet));

            // The places of words are not those of letters.
            Range compared = isMarkers && alphabet == Alphabet.Words ? 4.. : ..;
            Assert.Equal(expected.Select(row => row[compared]), found.Select(row => row[compared]));
        }
    });

    [Fact]
    public void SearchAndTheFoldSeeWholeSymbols() => Seeded.Check(10, random =>
    {
        string[] lines = [.. random.Family(Letters, 4, 300).Where(line => line != ""), "ab"];
        Alphabet alphabet = random.Pick(Alphabet.Characters, Alphabet.Words);
        using var plainSet = SequenceSet.FromStrings([("all", lines)], Alphabet.Text);
        using var spelledSet = SequenceSet.FromStrings([("all", lines.Select(line => Spell(line, alphabet)))], alphabet);
        using SequenceIndex plain = SequenceIndex.Build(plainSet), spelled = SequenceIndex.Build(spelledSet);
        string[] patterns = [.. Enumerable.Range(1, 5).Select(length => random.Letters(Letters, length))];
        IEnumerable<(int, long)> Query(SequenceIndex index, int mismatches) =>
            index.Query(patterns.Select(pattern => System.Text.Encoding.UTF8.GetBytes(Spell(pattern, index.Alphabet))))
                .Allowing(mismatches).Select(count => (count.Frequencies[0], count.Occurrences));

        Assert.All([0, 1, 2], mismatches => Assert.Equal(Query(plain, mismatches), Query(spelled, mismatches)));
        Assert.Equal(
            plain.BranchingSubstrings().Select(node => (Spell(node.ToString(), alphabet), node.Length, node.Occurrences)),
            spelled.BranchingSubstrings().Select(node => (node.ToString(), node.Length, node.Occurrences)));
    });

    private static Study Draw(Random random, int databases)
    {
        string letters = string.Concat(Letters.Where(_ => random.Next(2) == 0).DefaultIfEmpty('g'));
        int count = (2 * databases) + random.Next(4);
        string[] family = [.. random.Family(letters, 2 * count, 30).Select(line => line == "" ? letters : line)];
        return new Study(Letters, false, [.. Enumerable.Range(0, count).Select(i => (i % databases, family.AsSpan(2 * i, random.Next(1, 3)).ToArray()))]);
    }

    private static string Spell(string letters, Alphabet alphabet) => alphabet switch
    {
        Alphabet.Words => string.Join(' ', letters.Select(letter => Words[letter - 'a'])),
        Alphabet.Characters => string.Concat(letters.Select(letter => Characters[letter - 'a'])),
        _ => letters,
    };

    private static string[] Write(Study study, Alphabet alphabet, Sandbox files)
    {
        foreach ((int number, (int database, string[] lines)) in study.Documents.Index())
        {
            Directory.CreateDirectory(files.PathOf($"d{database}"));
            File.WriteAllLines(files.PathOf($"d{database}/{number}.txt"), lines.Select(line => Spell(line, alphabet)));
        }

        return [.. study.Databases.Select(database => files.PathOf(database.Name))];
    }
}
