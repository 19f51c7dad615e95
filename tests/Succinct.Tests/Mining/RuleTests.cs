using System.Text;
using Succinct.Index;
using Succinct.Mining;
using Succinct.Mining.Rules;
using Succinct.Output;
using Succinct.Tests.Support;

namespace Succinct.Tests.Mining;

public class RuleTests
{
    [Fact]
    public void SignificantAndEntropyAgreeWithBruteForce() => Seeded.Check(300, random =>
    {
        var study = Study.Draw(random, random.Next(2, 5), random.Pick(6, 40));
        double[] sizes = [.. study.Databases.Select(database => (double)database.Documents)];
        int least = random.Next(1, (int)sizes.Max() + 1);
        var options = new MiningOptions { Patterns = random.Pick(Enum.GetValues<PatternSelection>()), MinLength = random.Pick(1, 3) };

        double ChiSquare(int[] f)
        {
            double share = f.Sum() / sizes.Sum();
            return share == 1 ? 0 : f.Zip(sizes, (x, size) => Math.Pow(x - (size * share), 2) * ((1 / (size * share)) + (1 / (size * (1 - share))))).Sum();
        }

        double Entropy(int[] f)
        {
            double[] supports = [.. f.Zip(sizes, (x, size) => x / size).Where(support => support > 0)];
            return -supports.Sum(support => support / supports.Sum() * Math.Log(support / supports.Sum(), sizes.Length));
        }

        decimal minChiSquare = random.Pick(1, 2, 2.4m, 3);
        double maxEntropy = random.Pick(0, 0.5, 0.93, 1);
        Assert.Equal(
            study.MineByBruteForce(f => f.Max() >= least && ChiSquare(f) >= (double)minChiSquare - 1e-9, options),
            study.Mine(Criterion.Significant(Threshold.Count(least), minChiSquare).Bind(study.Databases), options));
        Assert.Equal(
            study.MineByBruteForce(f => f.Max() >= least && Entropy(f) <= maxEntropy + 1e-9, options),
            study.Mine(new EntropyRule(study.Databases, Threshold.Count(least), maxEntropy), options));
    });

    [Fact]
    public void CommonAgreesWithBruteForce() => Seeded.Check(200, random =>
    {
        var study = Study.Draw(random, random.Next(2, 4), random.Pick(4, 40));
        int documents = study.Databases.Sum(database => database.Documents), support = random.Next(1, documents + 1);
        var options = new MiningOptions { Patterns = random.Pick(Enum.GetValues<PatternSelection>()), MaxLength = random.Pick(int.MaxValue, 6) };
        List<Row> all = study.MineByBruteForce(_ => true, options with { Patterns = PatternSelection.All });
        IEnumerable<Row> Longest(int least) =>
            all.Where(row => row.Frequencies.Sum() >= least).GroupBy(row => row.Pattern.Length).MaxBy(group => group.Key) ?? Enumerable.Empty<Row>();

        Assert.Equal(Longest(support), study.Mine(new CommonRule(study.Databases, Threshold.Count(support)), options));
        Assert.Equal(Enumerable.Range(2, documents - 1).SelectMany(least => Longest(least).Take(1)), study.Mine(new CommonRule(study.Databases, null), options));
    });

    [Fact]
    public void CommonAgreesWithTheSlidingWindow() => Seeded.Check(25, random =>
    {
        string[] documents = random.Family(random.Pick("ab", "abcd", "abcdefghij"), random.Next(2, 30), 4000);
        using var sequences = SequenceSet.FromStrings([("d", documents)], Alphabet.Text);
        using var index = SequenceIndex.Build(sequences);
        int support = random.Next(2, documents.Length + 1);
        (int length, List<long> positions) = SlidingWindow.Longest((ISuffixArray)index.Indexed.Index, documents.Length, support);

        Assert.Equal(
            positions.Select(position => Encoding.ASCII.GetString(new Match(index.Corpus.Text, new Locus(position, length, 0, 0), []).ToBytes())),
            index.Mine(Criterion.LongestCommon(Threshold.Count(support))).Select(pattern => pattern.ToString()));
    });

    [Theory]
    [InlineData(3.841458820694124, 1, "0.05")]
    [InlineData(0, 3, "1")]
    [InlineData(100, 2, "1.92875e-22")]

    // With two degrees of freedom the tail is exp(-x/2), and with four that times 1 + x/2.
    [InlineData(2000, 2, "5.07596e-435")]
    [InlineData(2000, 4, "5.08103e-432")]
    public void TinyPValuesKeepTheirDigits(double chiSquare, int freedom, string expected) =>
        Assert.Equal(expected, new PValue(ChiSquareTail.Log10(chiSquare, freedom)).ToString());

    [Theory]
    [InlineData(-0.3, "-0.3")]
    [InlineData(-1234567, "-1.23457e+06")]
    [InlineData(double.NegativeInfinity, "-inf")]
    public void AScoreKeepsItsSign(double score, string expected)
    {
        using var stream = new MemoryStream();
        var output = new OutputBuffer(stream);
        output.WriteScore(score);
        output.Flush();
        Assert.Equal(expected, Encoding.ASCII.GetString(stream.ToArray()));
    }

    [Fact]
    public void PatternsGiveTheirScoresAsPlainNumbers()
    {
        // A p of 1e-306 is carried as its logarithm.
        using var sequences = SequenceSet.FromStrings([("a", Enumerable.Repeat("x", 700)), ("b", Enumerable.Repeat("y", 700))], Alphabet.Text);
        using var index = SequenceIndex.Build(sequences);
        IReadOnlyList<double> scores = index.Mine(Criterion.Significant()).First().Scores;
        Assert.Equal(1400, scores[0], 6);
        Assert.InRange(scores[1], 1e-306, 1e-305);
    }

    [Fact]
    public void TheUsualGenomeWideLimitHasItsKnownChiSquare() => Assert.Equal(29.7168, ChiSquareTail.Critical(Math.Log10(5e-8), 1), 4);
}
