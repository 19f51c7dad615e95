using Succinct.Mining.Rules;
using Succinct.Tests.Support;
using Succinct.Traversal;

namespace Succinct.Tests.Mining;

public class MinerTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void ThePapersExampleGivesItsThreeEmergingSubstrings(int rate)
    {
        var study = Study.Of("ab", ["aaba", "abaaab"], ["bbabb", "abba"]);
        var rule = new EmergingRule(study.Databases, Threshold.All, 2);
        var index = new IndexOptions { SampleRate = rate };

        Assert.Equal(["aa 2 0", "aab 2 0", "aba 2 0"], study.Mine(rule, new() { Patterns = PatternSelection.All }, index).Select(row => row.ToString()));
        Assert.Equal(["aab", "aba"], study.Mine(rule, new(), index).Select(row => row.Pattern));
    }

    [Fact]
    public void EmergingAgreesWithBruteForce() => Seeded.Check(500, random =>
    {
        var study = Study.Draw(random, 2, random.Pick(6, 30, 90));
        Database[] databases = study.Databases;
        int least = random.Next(1, databases[0].Documents + 1);
        decimal? growth = random.Pick<decimal?>(null, 2, 1.5m, 1, 0.5m);
        AssertAgrees(random, study, new EmergingRule(databases, Threshold.Count(least), growth), f =>
            f[0] >= least && (f[1] == 0 || f[0] * databases[1].Documents >= growth * f[1] * databases[0].Documents));
    });

    [Fact]
    public void FrequentAgreesWithBruteForce() => Seeded.Check(500, random => AssertFrequentAgrees(random, Study.Draw(random, random.Pick(1, 2, 3, 4, 20), random.Pick(6, 30, 90))));

    [Fact]
    public void DeepTreesAgreeWithBruteForce() => Seeded.Check(80, random =>
    {
        // Many documents on one long path put duplicates under the plain top of the stack.
        string unit = random.Pick("a", "b", "ab", "aab");
        string Run() => string.Concat(Enumerable.Repeat(unit, random.Next(1, 300 / unit.Length)));
        string Document() => random.Letters("abc", random.Next(2)) + Run() + random.Letters("abc", random.Next(3)) + random.Pick("", Run()[..1]);
        string[][] databases = [.. Enumerable.Range(0, random.Next(1, 4)).Select(_ => Enumerable.Range(0, random.Pick(1, 3, 12)).Select(_ => Document()).ToArray())];
        AssertFrequentAgrees(random, Study.Of("abc", databases));
    });

    [Fact]
    public void TopKeepsTheBestInOrder() => Seeded.Check(150, random =>
    {
        var study = Study.Draw(random, 2, 30);
        var options = new MiningOptions { Patterns = random.Pick(PatternSelection.All, PatternSelection.Closed) };
        int count = random.Pick(1, 5, 1000);
        var emerging = new EmergingRule(study.Databases, Threshold.Count(1), 0.5m);
        var frequent = new FrequentRule(study.Databases, [FrequencyRange.Parse("1:")]);

        Assert.Equal(
            study.Mine(emerging, options).OrderByDescending(row => (double)row.Frequencies[0] / row.Frequencies[1])
                .ThenByDescending(row => row.Frequencies[0]).ThenByDescending(row => row.Pattern.Length).Take(count),
            study.Mine(emerging, options with { Top = count }));
        Assert.Equal(
            study.Mine(frequent, options).OrderByDescending(row => row.Pattern.Length).ThenByDescending(row => row.Frequencies[0]).Take(count),
            study.Mine(frequent, options with { Top = count }));
    });

    [Fact]
    public void ALongRunOfOneLetterIsMinedExactly()
    {
        const int Length = 400_000;
        var study = Study.Of("AC", [new string('A', Length) + "C"], [new string('A', Length - 5) + "C"]);

        Row found = Assert.Single(study.Mine(new EmergingRule(study.Databases, Threshold.All, null), new()));
        Assert.Equal(new Row(new string('A', Length) + "C", [1, 0]), found);
    }

    [Fact]
    public void DocumentsWithNoLettersGiveNoPatterns()
    {
        var study = new Study(Texts.Dna, true, [(0, []), (1, [])]);
        Assert.Empty(study.Mine(new EmergingRule(study.Databases, Threshold.All, null), new()));
    }

    private static void AssertFrequentAgrees(Random random, Study study)
    {
        Database[] databases = study.Databases;
        int anchor = random.Next(databases.Length);
        int[] least = [.. databases.Select((database, i) => i == anchor ? random.Next(1, database.Documents + 1) : random.Pick(0, 0, 1))];
        int[] most = [.. databases.Select((database, i) => random.Pick(database.Documents, database.Documents, random.Next(least[i], database.Documents + 1)))];
        var rule = new FrequentRule(databases, [.. least.Zip(most, (low, high) => FrequencyRange.Parse($"{low}:{high}"))]);
        AssertAgrees(random, study, rule, f => f.Index().All(entry => entry.Item >= least[entry.Index] && entry.Item <= most[entry.Index]));
    }

    private static void AssertAgrees(Random random, Study study, Rule rule, Func<int[], bool> passes)
    {
        int shortest = random.Pick(1, 1, 2, 5);
        var options = new MiningOptions
        {
            Patterns = random.Pick(Enum.GetValues<PatternSelection>()),
            MinLength = shortest,
            MaxLength = random.Pick(int.MaxValue, int.MaxValue, int.MaxValue, shortest, shortest + random.Next(20)),
            Buffers = new MiningBuffers(BlockRows: random.Pick(1, 7, 64, 1000), PlainNodes: 64, SpoolBytes: random.Pick(0, 100, 1 << 20), RowsWorthSkipping: random.Pick(1, 2)),
        };
        var index = new IndexOptions { SampleRate = random.Pick(1, 2, 3, 8, 64), BatchSymbols = random.Pick(50, 200, 100_000), DefersLcp = random.Next(2) == 0 };

        Assert.Equal(study.MineByBruteForce(passes, options), study.Mine(rule, options, index, random.Pick(1, 2, 5), storeFrequencies: random.Next(2) == 0));
    }
}
