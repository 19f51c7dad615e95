using System.Text.Json;
using Succinct.Basics;
using Succinct.Input.Reading;
using Succinct.Tests.Support;
using Succinct.Text;

namespace Succinct.Tests.Planning;

public sealed class RunPlanTests : IDisposable
{
    private static readonly Criterion InAll = Criterion.Frequent(new FrequencyRange(Threshold.All, Threshold.All));

    private readonly Sandbox _files = new();

    public RunPlanTests()
    {
        var random = new Random(3);
        _files.WithFasta("a.fa", Enumerable.Range(0, 8).Select(_ => random.Letters(Texts.Dna, 1_000_000)));
    }

    public void Dispose() => _files.Dispose();

    [Fact]
    public void APlanHeedsTheThreadsOfEveryOption()
    {
        using var sandbox = new Sandbox();
        string[] files = [sandbox.WithFasta("a.fa", "ACGTTGCAAC").PathOf("a.fa"), sandbox.WithFasta("b.fa", "ACGTAGCAAC").PathOf("b.fa")];
        var manyCores = new ResourceOptions { Cores = 8 };
        using RunPlan mining = RunPlan.ForMining(files, Criterion.Emerging(), new MiningOptions { Threads = 3 }, resources: manyCores);
        using RunPlan markers = RunPlan.ForMarkers(files, new MarkerOptions { Threads = 1 }, resources: manyCores);
        using RunPlan fsmLite = RunPlan.ForFsmLite(sandbox.With("list", $"a {files[0]}\n").PathOf("list"), new() { Threads = 5 }, manyCores);
        using SequenceIndex index = mining.BuildIndex();
        using RunPlan again = RunPlan.ForIndex(index, new MiningOptions { Threads = 4 }, manyCores);
        using RunPlan overridden = RunPlan.ForIndex(index, new MiningOptions { Threads = 4 }, manyCores with { Threads = 2 });

        Assert.Equal([3, 1, 5, 4, 2], new[] { mining, markers, fsmLite, again, overridden }.Select(plan => plan.Threads));
        Assert.Equal(1, manyCores.ThreadsToRead(8, new ReadOptions { Threads = 1 }));
    }

    [Fact]
    public void ATighterLimitShrinksBatchesThenThinsThenSplitsThenRefusesWithASizeThatDoes()
    {
        List<(bool IsSplit, int Rate)> steps = [];
        long limit = 1L << 30;
        MemoryLimitException refusal = Assert.Throws<MemoryLimitException>(void () =>
        {
            while (true)
            {
                using RunPlan plan = Plan(InAll, limit);
                Assert.InRange(plan.MemoryBytes, plan.Parts.Max(part => part.MemoryBytes), limit);
                steps.Add((plan.IsSplit, plan.IsSplit ? 0 : plan.SampleRate));
                limit = plan.MemoryBytes - (1 << 20);
            }
        });

        Assert.Equal([(false, 8), (false, 8)], steps[..2]);
        Assert.Contains(steps, step => step.Rate > 8);
        Assert.True(steps[^1].IsSplit);
        Assert.Equal(steps.Order(), steps);
        using RunPlan smallest = Plan(InAll, refusal.NeededBytes);
        Assert.Contains($"--max-memory {(refusal.NeededBytes + (1 << 20) - 1) >> 20}M", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void OnlyMeasuringGivesTheSameSizesAsKeeping()
    {
        using StagedInput kept = Stage(long.MaxValue), measured = Stage(1 << 20);

        Assert.Equal((true, false), (kept.HoldsLetters, measured.HoldsLetters));
        Assert.Equal(new TextShape(8, 8, 32, 8, 8_000_008, default), measured.Shape);
        Assert.Equal(kept.Shape, measured.Shape);
        Assert.InRange(measured.Sources[0].Files[0].Sink.Bytes, 0, 1 << 20);
    }

    [Theory]
    [InlineData("A", 300_000)]
    [InlineData("ACG", 100_000)]
    [InlineData("N", 0)]
    public void ReadingBoundsTheCopiesInALongTandemRepeat(string unit, int copies)
    {
        _files.WithFasta("a.fa", "ACGTTGCAAC" + string.Concat(Enumerable.Repeat(unit, 300_000 / unit.Length)));

        using StagedInput input = Stage(long.MaxValue);

        Assert.InRange(input.Shape.Tandems.Copies, copies, copies * 3 / 2);
    }

    [Fact]
    public void OtherCriteriaSayThatTheyCannotBeSplit()
    {
        Assert.Contains("only emerging and frequent", Assert.Throws<MemoryLimitException>(() => Plan(Criterion.LongestCommon(), 1 << 20)).Message, StringComparison.Ordinal);
        Assert.Throws<UsageException>(() => RunPlan.ForMining(["not read"], Criterion.LongestCommon(), resources: new ResourceOptions { Split = true }));
    }

    [Fact]
    public void CompressedOutputIsPlannedFor()
    {
        long Planned(string output) => JsonDocument.Parse(_files.Run($"frequent ~/a.fa --range 8: --format bed --threads 2 --plan -o ~/{output}").Output)
            .RootElement.GetProperty("memory_bytes").GetInt64();
        Assert.InRange(Planned("out.gz") - Planned("out"), 5 << 20, 15 << 20);
    }

    [Fact]
    public void ALowMinimumIsRefusedForItsAnchor() =>
        _files.Run("frequent ~/a.fa --range 2: --max-memory 50M").AssertRefused(1, "--max-memory allows 50M", "7 documents of a");

    private RunPlan Plan(Criterion criterion, long limit) =>
        RunPlan.ForMining([_files.PathOf("a.fa")], criterion, resources: new ResourceOptions { MaxMemory = limit, Threads = 2 });

    private StagedInput Stage(long allowance) => CorpusReader.Stage([_files.PathOf("a.fa")], new ReadOptions { Alphabet = Alphabet.Dna }, new Job(2), new Staging(allowance));
}
