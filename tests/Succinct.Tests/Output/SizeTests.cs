using Succinct.Cli.Reporting;
using Succinct.Tests.Support;

namespace Succinct.Tests.Output;

public sealed class SizeTests : IDisposable
{
    private static readonly Criterion InAll = Criterion.Frequent(new FrequencyRange(Threshold.All, Threshold.All));

    private readonly Sandbox _files = new();

    public SizeTests()
    {
        string shared = new Random(1).Letters(Texts.Dna, 150);
        _files.WithFasta("a.fa", shared + "A", "C" + shared);
    }

    public void Dispose() => _files.Dispose();

    [Theory]
    [InlineData(IndexForm.Sampled, false, "Tsv Jsonl Fasta Bed Pyseer Rtab")]
    [InlineData(IndexForm.Parsed, false, "Tsv Pyseer")]
    [InlineData(IndexForm.Sampled, true, "Tsv")]
    public void TheEstimateComesFirstAndIsClose(IndexForm form, bool split, string formats)
    {
        using RunPlan plan = RunPlan.ForMining(
            [_files.PathOf("a.fa")], InAll, new MiningOptions { Patterns = PatternSelection.All }, resources: new ResourceOptions { Form = form, Split = split });
        foreach (OutputFormat format in formats.Split(' ').Select(Enum.Parse<OutputFormat>))
        {
            using var written = new MemoryStream();
            List<(long Estimate, long Written)> told = [];
            MiningResult result = plan.Mine();
            result.SizeEstimated += (_, bytes) => told.Add((bytes, written.Length));
            result.WriteTo(written, format);

            Assert.Equal(0, Assert.Single(told).Written);
            Assert.InRange((double)told[0].Estimate / written.Length, 0.85, 1.05);
        }
    }

    [Fact]
    public void TheBestFewAreNotTakenForAll()
    {
        using RunPlan plan = RunPlan.ForMining([_files.PathOf("a.fa")], InAll, new MiningOptions { Patterns = PatternSelection.All, Top = 1 });
        MiningResult result = plan.Mine();
        result.SizeEstimated += (_, _) => Assert.Fail("All the patterns were counted.");
        Assert.Equal(1, result.WriteTo(Stream.Null));
    }

    [Fact]
    public void AResultThatItsDiskCannotHoldIsRefused()
    {
        var all = new MiningOptions { Patterns = PatternSelection.All };
        Assert.Matches("50.0 GB.*--patterns closed", LargeOutput.Judge(50_000_000_000, 60_000_000_000, all, isCompressed: false));
        Assert.Contains("4.0 GB free", Assert.Throws<IOException>(() => LargeOutput.Judge(50_000_000_000, 4_000_000_000, all, isCompressed: false)).Message);
    }
}
