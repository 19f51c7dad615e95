using Succinct.Tests.Support;

namespace Succinct.Tests.Input;

public sealed class PerSampleTests
{
    /// <summary>The same records are laid out as a file for each sample, and shuffled into a few files with PanSN names.</summary>
    [Theory]
    [InlineData("--alphabet dna --index-form sampled --format bed")]
    [InlineData("--alphabet dna --index-form parsed --trigger-length 4 --phrase-length 6 --format bed")]
    [InlineData("--alphabet words --format bed")]
    [InlineData("--alphabet dna --split")]
    public void SamplesInAnyOrderReadAsTheirOwnFiles(string flags) => Seeded.Check(6, random =>
    {
        using var files = new Sandbox();
        string shared = random.Letters("ACGT", 60) + "ACGTAC";
        (string Sample, string Text)[] records = [.. from sample in "abcde"
            from contig in Enumerable.Range(0, random.Next(1, 4))
            select ($"{sample}", $">{sample}#1#{contig}\n{shared[random.Next(5)..]}N--{random.Letters("ACGT", 30)}\n")];
        if (random.Next(3) > 0)
        {
            random.Shuffle(records);
        }

        int cut = random.Next(1, records.Length);
        files.With("joined/1.fa", string.Concat(records[..cut].Select(record => record.Text)));
        files.With("joined/2.fa", string.Concat(records[cut..].Select(record => record.Text)));
        foreach (IGrouping<string, string> sample in records.GroupBy(record => record.Sample, record => record.Text))
        {
            files.With($"apart/{sample.Key}.fa", string.Concat(sample));
        }

        files.With("t.csv", "id,trait\na,1\nb,0\nc,NA\nd,1\ne,0\n");
        string request = $"--range 1: {flags} --min-length {(flags.Contains("words") ? 1 : 5)} {random.Pick("", "--groups ~/t.csv")}";
        Assert.Equal(files.Run($"frequent ~/apart {request}").Lines.Order(), files.Run($"frequent apart=~/joined --per sample {request}").Lines.Order());
    });

    [Fact]
    public void SuchNamesDrawAdvice()
    {
        using Sandbox files = new Sandbox().With("all.fa", ">a#1#x\nACGT\n>a#1#y\nACGT\n").With("lanes.fa", ">7553_4#12.1\nACGT\n>7553_4#13.1\nACGT\n");
        Assert.Contains("--per sample", files.Run("common ~/all.fa").Error);
        Assert.DoesNotContain("--per sample", files.Run("common ~/lanes.fa").Error);
    }
}
