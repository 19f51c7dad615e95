using System.Globalization;
using System.Xml.Linq;
using Succinct.Cli.Tuning;
using Succinct.Tests.Support;

namespace Succinct.Tests.Cli;

public sealed class TuneCommandTests : IDisposable
{
    private const long Mebibyte = 1 << 20;

    private readonly Sandbox _sandbox = new Sandbox().WithFasta("a.fa", Reads(1)).WithFasta("b.fa", Reads(2));

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void EachRateIsMeasuredOnTheStatedExcerpt()
    {
        string[] lines = _sandbox.Run("tune ~/a.fa ~/b.fa --rates 16,1,16 --sample-size 8000 -o ~/rates.tsv").Lines;
        string[][] table = [.. File.ReadLines(_sandbox.PathOf("rates.tsv")).Select(line => line.Split('\t'))];
        double[] Column(string name) => [.. table.Skip(1).Select(row => double.Parse(row[Array.IndexOf(table[0], name)], CultureInfo.InvariantCulture))];

        Assert.Equal("Sample: 4 of 20 documents, whole and evenly spaced in each database; 8,000 of 40,000 symbols (20.0%).", lines[0]);
        Assert.Equal([1, 16], Column("rate"));
        Assert.True(Column("index_bytes")[0] > Column("index_bytes")[1]);
        Assert.All(Column("peak_bytes"), peak => Assert.InRange(peak, Mebibyte, 1024 * Mebibyte));
        Assert.Equal([Planned(1), Planned(16)], Column("estimated_peak_bytes"));
        Assert.Equal(1, Column("recommended").Sum());
        Assert.Equal(["a.fa", "b.fa", "rates.tsv"], _sandbox.Entries);
    }

    [Fact]
    public void AParsedTrialUsesItsPhrasesAndTriggers()
    {
        string[][] table = [.. _sandbox.Run("tune ~/a.fa ~/b.fa --index-form parsed --rates 4 --phrase-lengths 8 --trigger-length 5 -o -").Lines.Select(line => line.Split('\t'))];
        using var sequences = SequenceSet.Read([_sandbox.PathOf("a.fa"), _sandbox.PathOf("b.fa")]);
        RunEstimate whole = sequences.Estimate(new ResourceOptions { Form = IndexForm.Parsed, PhraseLength = 8, TriggerLength = 5 });
        string[] sizes = [$"{whole.DictionarySymbols}", $"{whole.ParseEntries}"];

        Assert.Equal(["recommended", "index_form", "phrase_length"], table[0][11..14]);
        Assert.Equal(["1", "parsed", "8", .. sizes, .. sizes], Assert.Single(table[1..])[11..]);
        Assert.InRange(whole.ParseEntries, sequences.Symbols / 16, sequences.Symbols / 4);
    }

    [Fact]
    public void TheWholeInputDecidesTheFormAndOnlyTheBestRateGetsEveryPhraseLength()
    {
        using var cohort = SequenceSet.FromStrings([("a", Enumerable.Repeat(new Random(3).GetString("ACGT", 50_000), 40))], Alphabet.Dna);
        Candidates Under(IndexForm form, int[]? phraseLengths = null) => new(cohort, new ResourceOptions { Form = form, Threads = 1 }, [1, 4, 8], phraseLengths, default);
        Candidates byDefault = Under(IndexForm.Auto), listed = Under(IndexForm.Auto, [32, 48]);

        Assert.Equal([new(1), new(4, 64), new(8, 64)], byDefault.FirstRound);
        Assert.Equal([new(8, 32), new(8, 128)], byDefault.SecondRound(8));
        Assert.Equal([new(1), new(4, 32), new(8, 32), new(4, 48), new(8, 48)], listed.FirstRound);
        Assert.Empty(listed.SecondRound(8));
        Assert.Equal([new(1), new(4), new(8)], Under(IndexForm.Sampled).FirstRound);
    }

    [Fact]
    public void TheParsedFormIsScaledByItsDictionaryAndItsParse()
    {
        // The sampled trial is the faster on the excerpt, but its time grows with all the symbols.
        var parsed = new Trial(new Setting(8, 32, 12), 3, 2, Mebibyte, 1) { Parse = new(90, 10), ParsingSeconds = 0.5, DictionarySeconds = 2 };
        var experiment = new Experiment(
            Invented(1).Workload, [new(new Setting(1), 2, 1, Mebibyte, 1), parsed], _ => new WholeInput(Mebibyte, new ParseSize(180, 120)), Mebibyte);

        Assert.Equal([3 * 10, (0.5 * 10) + (2 * 2) + (2.5 * 3)], experiment.Rows.Select(row => row.EstimatedSeconds));
        Assert.StartsWith("Use --sample-rate 8 --index-form parsed --phrase-length 32 --trigger-length 12,", experiment.Advice, StringComparison.Ordinal);
        Assert.Contains("<td>8</td><td>parsed</td><td>32</td>", RateTable.ToHtml(experiment), StringComparison.Ordinal);
        Assert.Contains("phrase 32", RateChart.ToSvg(experiment, standalone: true), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("~/a.fa --rates 4,,8", 2, "--rates")]
    [InlineData("~/a.fa --rates 0", 2, "1 to 1024")]
    [InlineData("~/a.fa --phrase-lengths 64,1", 2, "--phrase-lengths")]
    [InlineData("~/a.fa --index-form parsed --alphabet protein", 2, "needs DNA")]
    [InlineData("~/a.fa --sample-size 0", 2, "--sample-size")]
    [InlineData("~/a.fa --max-memory lots", 2, "500M")]
    [InlineData("~/a.fa -o ~/curve.png", 2, ".svg")]
    [InlineData("--rates 4", 2, "No database")]
    [InlineData("~/c.fa -o ~/curve.svg", 1, "c.fa")]
    public void MistakesAreRefusedAndLeaveNothing(string arguments, int exitCode, string word)
    {
        _sandbox.Run("tune " + arguments).AssertRefused(exitCode, word);
        Assert.Equal(["a.fa", "b.fa"], _sandbox.Entries);
    }

    [Fact]
    public void AStopBeforeATrialStartsNoProcess() =>
        Assert.Throws<OperationCanceledException>(() => TrialProcess.Run([], new Setting(4), 1, new CancellationToken(canceled: true)));

    [Fact]
    public void AFailedTrialGivesItsReason() =>
        Assert.Contains("cut short", Assert.Throws<TrialFailedException>(() => TrialProcess.Run(new byte[64], new Setting(4), 1, default)).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData(3000, "Use --sample-rate 1 --index-form sampled,")]
    [InlineData(2999, "Use --sample-rate 8 --index-form sampled,")]
    [InlineData(600, "Use --sample-rate 32 --index-form sampled,")]
    [InlineData(599, "--sample-rate 32 --index-form sampled, needs --max-memory 600M")]
    public void TheFastestRateThatFitsTheWholeInputIsRecommended(int limit, string advice) =>
        Assert.Contains(advice, Invented(limit).Advice, StringComparison.Ordinal);

    [Fact]
    public void OnlyASlowerAndLargerRateIsBeaten() => Assert.Equal([4], Invented(1000).Rows.Where(row => !row.Unbeaten).Select(row => row.Setting.Rate));

    [Fact]
    public void ThePageHoldsTheChartAndKeepsNamesAsText()
    {
        string page = RateTable.ToHtml(Invented(1000));
        var chart = XElement.Parse(page[page.IndexOf("<svg", StringComparison.Ordinal)..page.IndexOf("<table", StringComparison.Ordinal)]);

        Assert.Equal(["rate 1", "rate 32", "rate 4", "rate 8"], chart.Descendants().Where(element => element.Name.LocalName == "text")
            .Select(element => element.Value).Where(text => text.StartsWith("rate ", StringComparison.Ordinal)).Order(StringComparer.Ordinal));
        Assert.Contains("all of &lt;b&gt;R&amp;D", page, StringComparison.Ordinal);
    }

    private double Planned(int rate)
    {
        using var plan = RunPlan.ForMining([_sandbox.PathOf("a.fa"), _sandbox.PathOf("b.fa")], Criterion.Emerging(), resources: new ResourceOptions { SampleRate = rate });
        return plan.MemoryBytes;
    }

    private static string[] Reads(int seed)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, 10).Select(_ => random.GetString("ACGT", 999))];
    }

    private static Experiment Invented(int limit) => new(
        new Workload([new Database("<b>R&D", 50)], 1000, new SampleReport(100, 5, WholeDocuments: true), Threads: 2),
        [new(new(1), 1, 1, 300 * Mebibyte, 9), new(new(4), 2, 2, 120 * Mebibyte, 7), new(new(8), 1, 2, 80 * Mebibyte, 5), new(new(32), 4, 5, 60 * Mebibyte, 3)],
        trial => new WholeInput(10 * trial.PeakBytes, default),
        limit * Mebibyte);
}
