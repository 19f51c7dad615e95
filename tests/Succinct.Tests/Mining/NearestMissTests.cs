using System.Text;
using Succinct.Mining;
using Succinct.Mining.Rules;
using Succinct.Tests.Support;
using Succinct.Text.Parsing;
using Succinct.Traversal;

namespace Succinct.Tests.Mining;

public sealed class NearestMissTests
{
    [Fact]
    public void TheMissesAreThoseOfBruteForce()
    {
        int checkedMisses = 0, checkedBlocked = 0;
        Seeded.Check(300, random =>
        {
            int databases = random.Pick(2, 2, 3), shortest = random.Pick(1, 1, 4, 8);
            var study = Study.Draw(random, databases, longest: 30);
            Criterion criterion = random.Pick(
                databases == 2 ? Criterion.Emerging(minGrowth: random.Pick<decimal?>(null, 3)) : Criterion.Entropy(),
                Criterion.Entropy(maxEntropy: 0.3),
                Criterion.LongestCommon(),
                Criterion.Significant(Threshold.All, minChiSquare: 6),
                Criterion.Frequent([FrequencyRange.Parse("100%:"), .. Enumerable.Repeat(FrequencyRange.Parse(random.Pick("0:0", "100%:")), databases - 1)]));
            Rule rule = criterion.Bind(study.Databases);
            var options = new MiningOptions { MinLength = shortest, Buffers = new MiningBuffers(BlockRows: random.Pick(3, 50), RowsWorthSkipping: 2) };
            options = options with { Patterns = random.Pick(Enum.GetValues<PatternSelection>()), MaxLength = random.Pick(int.MaxValue, int.MaxValue, shortest, shortest + 5) };
            List<Row> closed = study.MineByBruteForce(_ => true, options with { Patterns = PatternSelection.Closed });
            if (closed.Exists(row => rule.Passes(row.Frequencies)))
            {
                return;
            }

            (double, int) nearest = closed.Select(row => (rule.Nearness(row.Frequencies), row.Pattern.Length)).Append((double.MinValue, 0)).Max();
            void Check(NearestMisses? misses)
            {
                Assert.NotNull(misses);
                (int length, int[] frequencies) = misses.Nearest;
                Assert.Equal(nearest, (length == 0 ? double.MinValue : rule.Nearness(frequencies), length));
                Assert.Equal(
                    closed.Where(row => misses.Obstacle(row.Frequencies) is not null).Select(row => row.Pattern),
                    misses.Blocked.Select(match => Encoding.Latin1.GetString(match.ToBytes())).Order(StringComparer.Ordinal));
                checkedMisses += Math.Sign(length);
                checkedBlocked += misses.Blocked.Count;
            }

            Assert.Empty((study with { CheckMisses = Check }).Mine(rule, options, storeFrequencies: true));
        });
        Assert.True(checkedMisses > 50 && checkedBlocked > 50, $"{checkedMisses} misses and {checkedBlocked} blocked strings");
    }

    [Fact]
    public void AnEmptyResultIsExplainedWhetherOrNotItWasEnumerated()
    {
        using var set = SequenceSet.FromStrings([("a", ["1marker", "2marker", "3marker", "000"]), ("b", ["1", "2", "3"])], Alphabet.Text);
        using SequenceIndex index = SequenceIndex.Build(set);
        MiningResult result = index.Mine(Criterion.Emerging());
        Assert.Empty(result);
        IReadOnlyList<string> explanation = result.ExplainEmpty();
        Assert.Contains("try --min-support 3", explanation[0], StringComparison.Ordinal);
        Assert.Equal(explanation, index.Mine(Criterion.Emerging()).ExplainEmpty());
        Assert.Equal(["Some strings do pass."], index.Mine(Criterion.Emerging(Threshold.Count(3))).ExplainEmpty());
    }

    [Fact]
    public void ATestOfAssociationThatFindsNothingGivesItsNumberOfTests() => Seeded.Check(60, random =>
    {
        string[] family = random.Family(Texts.Dna, 8, 40);
        Triggers triggers = random.Triggers();
        using var set = SequenceSet.FromStrings([("a", family[..4]), ("b", family[4..])], Alphabet.Dna);
        using SequenceIndex index = SequenceIndex.Build(
            set, new IndexOptions { Form = random.Pick(IndexForm.Sampled, IndexForm.Parsed), TriggerLength = triggers.Length, PhraseLength = triggers.Spacing });
        var criterion = Criterion.Association(new AssociationOptions { Test = SignificanceTest.Fisher, MinSupport = Threshold.Count(random.Next(1, 5)) });
        var options = new MiningOptions { Patterns = random.Pick(Enum.GetValues<PatternSelection>()), MaxLength = random.Pick(int.MaxValue, 9) };
        MiningResult result = index.Mine(criterion, options);
        Assert.Empty(result);

        Assert.Equal(index.Mine(criterion, options).ExplainEmpty(), result.ExplainEmpty());
        Assert.Contains($" {result.CountTests():N0} test", result.ExplainEmpty()[0], StringComparison.Ordinal);
    });
}
