using System.Text.Json;
using Succinct.Bits;
using Succinct.Planning;
using Succinct.Tests.Support;

namespace Succinct.Tests.Planning;

/// <summary>Holds each plan to the native memory that its run really allocates. The managed heap is not counted.</summary>
public sealed class PlanPeakTests(PlanPeakTests.Cohort cohort) : IClassFixture<PlanPeakTests.Cohort>
{
    private const string Groups = "~/all.list --groups ~/groups.tsv --column trait";

    /// <summary>A plan also allows for buffers in the managed heap. On a small input those are most of it.</summary>
    private const long ManagedBytes = 24 << 20;

    public static TheoryData<string> Commands =>
    [
        $"emerging {Groups} --min-support 40% --min-growth 1.2",
        $"frequent {Groups} --range 90%: --patterns minimal",
        $"significant {Groups} --strata lineage --min-support 40% --max-p 0.01",
        $"entropy {Groups} --min-support 40% --max-entropy 0.9 --top 10",
        $"common {Groups} --min-support 50%",
        "fsm-lite -l ~/all.list -s 95 -m 90",
        "index ~/all.list -o ~/new.sidx",
    ];

    public static TheoryData<OutputFormat> Formats => [.. Enum.GetValues<OutputFormat>().Except([OutputFormat.Primer3])];

    [Theory]
    [MemberData(nameof(Commands))]
    public void EveryCommandKeepsToItsPlan(string command)
    {
        AssertHolds(command + " --index-form sampled");
        AssertHolds(command + " --index-form parsed");
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void EveryFormatKeepsToItsPlan(OutputFormat format)
    {
        string genes = format == OutputFormat.Genes ? "--annotate ~/s0.fa" : "";
        AssertHolds($"frequent ~/all.list --range 30%:60% --min-length 300 --format {format} {genes} --index-form parsed");
        AssertHolds($"frequent ~/sampled.sidx --range 30%:60% --min-length 300 --format {format} {genes}");
    }

    [Theory]
    [InlineData($"markers {Groups} --min-support 40% --min-growth 1.5")]
    [InlineData($"markers {Groups} --min-support 40% --min-growth 1.5 --format primer3")]
    [InlineData($"markers {Groups} --min-support 40% --min-growth 1.5 --split")]
    [InlineData($"gwas {Groups} --max-p 0.1")]
    [InlineData($"gwas {Groups} --max-p 0.1 --format html")]
    [InlineData($"gwas {Groups} --rows tests --max-p 1 --format rtab")]
    [InlineData("frequent ~/all.list --range 30%:60% --distinct")]
    [InlineData("frequent ~/all.list --range 30%:60% --split")]
    public void OtherWaysToMineKeepToTheirPlans(string command) => AssertHolds(command + " --index-form parsed", managedBytes: 4 * ManagedBytes);

    [Fact]
    public void HundredsOfStrataAreNeitherUnderPlannedNorWild()
    {
        var random = new Random(2);
        string ancestor = random.Letters(Texts.Dna, 150);
        cohort.Files.WithFasta("s.fa", Enumerable.Range(0, 3000).Select(_ => Cohort.Mutated(random, ancestor, 500)))
            .With("strata.tsv", "sample\tlineage\ttrait\n" + string.Concat(Enumerable.Range(0, 3000).Select(i => $"s_{i + 1}\tl{i / 6}\t{i % 2}\n")));

        AssertHolds("significant ~/s.fa --groups ~/strata.tsv --strata lineage --max-p 1e-20 --min-support 40% --index-form parsed");
    }

    private void AssertHolds(string command, long managedBytes = ManagedBytes)
    {
        command += " --threads 2";
        long planned = JsonDocument.Parse(string.Concat(cohort.Files.Run(command + " --plan").Lines)).RootElement.GetProperty("memory_bytes").GetInt64();
        using var ledger = NativeLedger.Open();
        _ = cohort.Files.Run(command).Lines;

        long allowed = planned - MemoryModel.Runtime;
        bool holds = ledger.PeakBytes <= allowed && allowed <= (2 * ledger.PeakBytes) + managedBytes;
        Assert.True(holds, $"{command}: planned {allowed}, allocated {ledger.PeakBytes}");
    }

    /// <summary>A hundred genomes of four lineages, and their index in the sampled form.</summary>
    /// <remarks>On less input, the ledger would be led by the readers' first chunks, whose untouched pages no plan counts.</remarks>
    public sealed class Cohort : IDisposable
    {
        public Cohort()
        {
            var random = new Random(1);
            string ancestor = random.Letters(Texts.Dna, 8000);
            string[] lineages = [.. Enumerable.Range(0, 4).Select(_ => Mutated(random, ancestor, 300))];
            int[] samples = [.. Enumerable.Range(0, 100)];
            Array.ForEach(samples, i => Files.WithFasta($"s{i}.fa", Mutated(random, lineages[i % 4], 3000)));
            Files.With("all.list", string.Concat(samples.Select(i => $"s{i} s{i}.fa\n")))
                .With("groups.tsv", "sample\ttrait\tlineage\n" + string.Concat(samples.Select(i => $"s{i}\t{i % 2}\tl{i / 10}\n")));
            Assert.Empty(Files.Run("index ~/all.list --index-form sampled -o ~/sampled.sidx").Lines);
        }

        internal Sandbox Files { get; } = new();

        public static string Mutated(Random random, string dna, int spacing) =>
            new([.. dna.Select(letter => random.Next(spacing) == 0 ? Texts.Dna[random.Next(4)] : letter)]);

        public void Dispose() => Files.Dispose();
    }
}
