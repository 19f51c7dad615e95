using Succinct.Mining.Rules;
using Succinct.Tests.Support;
using Succinct.Text.Parsing;
using Succinct.Traversal;

namespace Succinct.Tests.Mining;

/// <summary>The parsed form against the sampled one. <see cref="Study"/> also holds it to brute force in every test of the miner.</summary>
public sealed class ParsedFormTests
{
    [Fact]
    public void EveryCommandSelectionAndFormatGivesTheSameBytes()
    {
        long printed = 0;
        Seeded.Check(120, random =>
        {
            int documents = random.Pick(3, 6, 12, 70);
            using Sandbox files = WriteCohort(random, documents, random.Pick(60, 300, 12_000 / documents));
            string groups = $"~/all.list --alphabet dna --groups ~/groups.tsv --strand {random.Pick("both", "both", "forward")}";
            string question = random.Pick(
                $"emerging {groups} --column two --min-support {random.Pick("1", "50%")} --min-growth {random.Pick("inf", "1.2")}",
                $"frequent {groups} --column three --range {random.Pick("1:", "1:2", "60%:")}",
                $"significant {groups} --column {random.Pick("two", "three")} --min-chi2 1.1 --min-support 1",
                $"entropy {groups} --column three --min-support 1 --max-entropy {random.Pick("0", "0.8")}",
                $"common {groups} --column two {random.Pick("--every-support", "--min-support 50%")}");
            string selection = $"--patterns {random.Pick("closed", "closed", "maximal", "minimal", "all --max-length 25")} "
                + random.Pick("", "", "--min-length 9", "--top 7");
            selection += selection.Contains("all", StringComparison.Ordinal) ? "" : random.Pick("", "", " --max-length 14", " --max-length 60");
            string fsmLite = $"fsm-lite -l ~/all.list -m {random.Pick(1, 9)} -M {random.Pick(12, 100)} -s {random.Pick(1, 2)} -f {random.Pick(1, 1, 2)}";
            string[] formats = [.. Enum.GetNames<OutputFormat>().Except([nameof(OutputFormat.Primer3)])];
            string command = random.Next(6) == 0 ? fsmLite : $"{question} {selection} --format {random.Pick(formats)}";
            command += command.EndsWith(nameof(OutputFormat.Genes), StringComparison.Ordinal) ? " --annotate ~/s0.fa" : "";
            Triggers triggers = random.Pick(random.Triggers(), random.Triggers(), new Triggers(10, 12));

            Outcome sampled = files.Run($"{command} --index-form sampled");
            Outcome parsed = files.Run($"{command} --index-form parsed --trigger-length {triggers.Length} --phrase-length {triggers.Spacing} --threads {random.Pick(1, 3)}");
            Assert.Equal(sampled.Lines, parsed.Lines);
            Assert.Equal(Explanation(sampled), Explanation(parsed));
            printed += sampled.Lines.Length;
        });
        Assert.True(printed > 10_000, $"{printed} lines");
    }

    [Fact]
    public void ThousandsOfDocumentsAndDeepRepeatsGiveTheSameRows() => Seeded.Check(12, random =>
    {
        string genome = random.Letters(Texts.Dna, 1500), unit = random.Letters(Texts.Dna, random.Pick(1, 3, 11, 37));
        string Read() => genome.Substring(random.Next(1440), 60);
        string Satellite() => Mutated(random, string.Concat(Enumerable.Repeat(unit, random.Next(3000, 6000) / unit.Length)), 1500);
        string[] Database() => [.. Enumerable.Range(0, 700).Select(i => i % 200 == 0 ? Satellite() : Read())];
        var study = new Study(Texts.Dna, random.Next(2) == 0, [.. Enumerable.Range(0, 3).SelectMany(database => Database().Select(document => (database, new[] { document })))]);
        var options = new MiningOptions
        {
            Patterns = random.Pick(PatternSelection.Closed, PatternSelection.Maximal, PatternSelection.Minimal),
            Buffers = new MiningBuffers(BlockRows: random.Pick(200, 65_536), PlainNodes: 64),
        };

        Assert.NotEmpty(study.Mine(new FrequentRule(study.Databases, [FrequencyRange.Parse(random.Pick("1:9", "2:20"))]), options));
    });

    [Fact]
    public void PatternsThatStartAlikeAreMergedInOrder() => Seeded.Check(12, random =>
    {
        // The stem is longer than a sort key, so only the text can order the patterns.
        string stem = random.Letters(Texts.Dna, 40);
        var study = Study.Of(Texts.Dna, [.. Enumerable.Range(0, 40).Select(_ => stem + random.Letters(Texts.Dna, 12))]);

        Assert.True(study.Mine(new FrequentRule(study.Databases, [FrequencyRange.Parse("1:")]), new MiningOptions { MinLength = 41 }).Count >= 40);
    });

    [Fact]
    public void AutoTakesTheParsedFormOnlyForDnaThatRepeats()
    {
        var random = new Random(1);
        string genome = random.Letters(Texts.Dna, 100_000), unit = random.Letters(Texts.Dna, 24);
        using Sandbox files = new Sandbox()
            .WithFasta("cohort.fa", Enumerable.Range(0, 30).Select(_ => Mutated(random, genome, 2000)))
            .WithFasta("contigs.fa", Enumerable.Repeat(genome, 30).SelectMany(copy => copy.Chunk(1000)).Select(contig => new string(contig)))
            .WithFasta("unrelated.fa", Enumerable.Range(0, 30).Select(_ => random.Letters(Texts.Dna, 100_000)))
            .WithFasta("satellite.fa", string.Concat(Enumerable.Repeat(unit, 200_000)));
        string FormOf(string arguments) => System.Text.Json.JsonDocument.Parse(files.Run($"common ~/{arguments} --plan").Output).RootElement.GetProperty("index_form").GetString()!;

        Assert.Equal(
            ["parsed", "parsed", "sampled", "sampled", "sampled", "sampled", "parsed"],
            ((string[])["cohort.fa", "contigs.fa", "unrelated.fa", "cohort.fa --sample-rate 1", "cohort.fa --alphabet text", "satellite.fa --phrase-length 4", "unrelated.fa --index-form parsed"]).Select(FormOf));
        Assert.Contains("Parsed index", files.Run("common ~/cohort.fa --verbose").Error, StringComparison.Ordinal);
        Assert.Equal(files.Run("common ~/unrelated.fa --index-form sampled").Lines, files.Run("common ~/unrelated.fa").Lines);
        files.Run("common ~/cohort.fa --alphabet text --index-form parsed").AssertRefused(2, "needs DNA");
        files.Run("common ~/cohort.fa --trigger-length 1").AssertRefused(2, "--trigger-length", "from 2");

        using var sequences = SequenceSet.Read([files.PathOf("cohort.fa")]);
        using SequenceIndex chosen = SequenceIndex.Build(sequences), sampled = SequenceIndex.Build(sequences, new IndexOptions { Form = IndexForm.Sampled });
        Assert.Equal((IndexForm.Parsed, IndexForm.Sampled), (chosen.Form, sampled.Form));
        Assert.Equal(sampled.Mine(Criterion.LongestCommon()).Select(pattern => pattern.ToString()), chosen.Mine(Criterion.LongestCommon()).Select(pattern => pattern.ToString()));
        Assert.Equal(sampled.BranchingSubstrings().Take(50).Select(node => node.ToString()), chosen.BranchingSubstrings().Take(50).Select(node => node.ToString()));
    }

    [Fact]
    public void ARefusalNamesALimitUnderWhichTheParsedFormRuns()
    {
        var random = new Random(2);
        string genome = random.Letters(Texts.Dna, 400_000);
        using Sandbox files = new Sandbox().WithFasta("cohort.fa", Enumerable.Range(0, 60).Select(_ => Mutated(random, genome, 2000)));
        RunPlan Plan(long limit) => RunPlan.ForMining([files.PathOf("cohort.fa")], Criterion.LongestCommon(), resources: new() { MaxMemory = limit, Threads = 2 });

        using RunPlan plan = Plan(Assert.Throws<MemoryLimitException>(() => Plan(1 << 20)).NeededBytes);
        Assert.Equal(IndexForm.Parsed, plan.Form);
    }

    private static IEnumerable<string> Explanation(Outcome outcome) =>
        outcome.Error.Split('\n').SkipWhile(line => !line.StartsWith("Found", StringComparison.Ordinal)).Where(line => !line.StartsWith("Took", StringComparison.Ordinal));

    private static string Mutated(Random random, string dna, int spacing) =>
        new([.. dna.Select(letter => random.Next(spacing) == 0 ? Texts.Dna[random.Next(4)] : letter)]);

    /// <summary>Relatives of a few lineages, with a repeat, a hairpin, breaks and contigs on both strands.</summary>
    private static Sandbox WriteCohort(Random random, int documents, int length)
    {
        string repeat = random.Letters(Texts.Dna, length / 8), spacer = random.Letters(Texts.Dna, length / 3);
        string ancestor = random.Family(Texts.Dna, 1, length / 3)[0] + repeat + spacer + repeat + Texts.ReverseComplement(repeat) + random.Letters(Texts.Dna, length / 8);
        string[] lineages = [.. Enumerable.Range(0, 3).Select(_ => Mutated(random, ancestor, 40))];
        var files = new Sandbox();
        for (int document = 0; document < documents; document++)
        {
            string genome = Mutated(random, random.Pick(lineages), random.Pick(60, 10_000));
            int cut = random.Next(1, genome.Length);
            files.WithFasta($"s{document}.fa", genome[..cut], random.Pick(genome[cut..], Texts.ReverseComplement(genome[cut..]), genome[cut..].Insert(1, "N")));
        }

        string Label(int document, int labels) => document >= 3 && random.Next(8) == 0 ? "NA" : $"{document % labels}";
        return files.With("all.list", string.Concat(Enumerable.Range(0, documents).Select(document => $"s{document} s{document}.fa\n")))
            .With("groups.tsv", "sample\ttwo\tthree\n" + string.Concat(Enumerable.Range(0, documents).Select(document => $"s{document}\t{Label(document, 2)}\t{Label(document, 3)}\n")));
    }
}
