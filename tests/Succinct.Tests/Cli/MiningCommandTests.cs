using System.IO.Compression;
using Succinct.Tests.Support;

namespace Succinct.Tests.Cli;

public sealed class MiningCommandTests : IDisposable
{
    private const string PaperExample = "emerging ~/pos.txt ~/neg.txt --alphabet text --min-growth 2 --patterns all";
    private const string PaperAnswer = "pattern\tlength\tpos\tneg\tgrowth\naa\t2\t2\t0\tinf\naab\t3\t2\t0\tinf\naba\t3\t2\t0\tinf\n";

    private readonly Sandbox _sandbox = new Sandbox().With("pos.txt", "aaba\nabaaab\n").With("neg.txt", "bbabb\nabba")
        .WithFasta("a.fa", "ACGTTGCA", "ACGTTGGG", "TTTTT").WithFasta("b.fa", "ACGAA", "CCCC");

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void TheCassetteIsFoundInRealGenomes()
    {
        const string MecAPrimer = "AAAATCGATGGTAAAGGTTGGC";
        string genomes = Path.Combine(Sandbox.Repository, "genomes");
        string[] lines = _sandbox.Run(["emerging", Path.Combine(genomes, "mrsa"), Path.Combine(genomes, "mssa"), "--top", "10"]).Lines;
        string[] fifth = lines[5].Split('\t');

        Assert.Equal(11, lines.Length);
        Assert.Equal(["2838", "3", "0", "inf"], fifth[1..]);
        Assert.Contains(MecAPrimer, fifth[0] + " " + Texts.ReverseComplement(fifth[0]), StringComparison.Ordinal);
    }

    [Fact]
    public void ResultsAndSummaryGoTheirOwnWays()
    {
        Outcome run = _sandbox.Run(PaperExample);

        Assert.Equal((0, PaperAnswer), (run.ExitCode, run.Output));
        Assert.Matches(@"^Read 4 records from 2 files: 19 bytes of text\.\s+pos: 2 documents\s+neg: 2 documents\s+Found 3 patterns in at least 2 of 2 in pos.*\s+Took .* MiB", run.Error);
        Assert.Equal(new Outcome(0, PaperAnswer, ""), _sandbox.Run(PaperExample + " --quiet"));
    }

    [Theory]
    [InlineData("emerging ~/a.fa ~/n.fa", "bits per symbol")]
    [InlineData("emerging ~/a.fa ~/n.fa --split", "The anchor has")]
    [InlineData("markers ~/a.fa ~/n.fa --window 3", "bits per symbol")]
    [InlineData("index ~/a.fa ~/n.fa -o ~/saved.sidx", "bits per symbol")]
    public void TheSummaryCountsBasesAndOnlyVerboseTellsOfTheIndex(string arguments, string detail)
    {
        _sandbox.WithFasta("n.fa", "ACGNNAA");
        string plain = _sandbox.Run(arguments).Error, verbose = _sandbox.Run(arguments + " --verbose").Error;

        Assert.StartsWith("Read 4 records from 2 files: 26 bases of DNA", plain, StringComparison.Ordinal);
        Assert.DoesNotMatch("symbol|BWT", plain);
        Assert.Matches($"(?s)^Reading: .*BWT.*26 bases.*{detail}", verbose);
    }

    [Fact]
    public void ScoresHaveSixDigitsAndStrandsCanBeKeptApart()
    {
        Assert.Contains("ACG\t3\t2\t1\t1.33333", _sandbox.Run("emerging ~/a.fa ~/b.fa --min-support 2 --min-growth 1.2 --patterns all").Lines);
        Assert.Contains("AAAAA\t5\t1", _sandbox.Run("frequent ~/a.fa --range 1:").Lines);
        Assert.Contains("TTTTT\t5\t1", _sandbox.Run("frequent ~/a.fa --range 1: --strand forward").Lines);
    }

    [Fact]
    public void InfiniteGrowthMayBeSpelledOut() =>
        Assert.Equal(PaperAnswer, _sandbox.Run(PaperExample.Replace("growth 2", "growth inf", StringComparison.Ordinal)).Output);

    [Fact]
    public void UsersTextStaysText()
    {
        _sandbox.With("odd.txt", "=a\"b\\c\td\u00C3\u00A9\u00FF-\n");
        Assert.Equal(
            ["pattern\tlength\t\\x40x", "\\x3da\\x22b\\x5cc\\x09dé\\xff-\t12\t1"],
            _sandbox.Run("frequent @x=~/odd.txt --alphabet text --range 1:").Lines);
    }

    [Fact]
    public void ALongLineOfUtf8IsNotCutInsideACharacter()
    {
        string line = "x" + string.Concat(Enumerable.Repeat("é", 20_000));
        File.WriteAllText(_sandbox.PathOf("long.txt"), line);
        Assert.Equal($"{line}\t40001\t1", _sandbox.Run("frequent ~/long.txt --alphabet text --range 1:").Lines[1]);
    }

    [Fact]
    public void AnEmptyResultIsASuccessWithAdvice()
    {
        Outcome run = _sandbox.Run("emerging ~/a.fa ~/b.fa --min-length 5");
        Assert.Single(run.Lines);
        Assert.Contains("--min-support", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void AFileIsReplacedOnlyByACompleteResult()
    {
        _sandbox.With("out.tsv", "older");
        string[] before = _sandbox.Entries;
        _sandbox.Run("emerging ~/a.fa ~/absent.fa -o ~/out.tsv").AssertRefused(1, "absent.fa");
        _sandbox.Run(PaperExample + " -o ~/out.tsv", new CancellationToken(canceled: true)).AssertRefused(1, "stopped");
        Assert.Equal("older", File.ReadAllText(_sandbox.PathOf("out.tsv")));

        Assert.Empty(_sandbox.Run(PaperExample + " -o ~/out.tsv").Lines);
        Assert.Equal(PaperAnswer, File.ReadAllText(_sandbox.PathOf("out.tsv")));
        Assert.Equal(before, _sandbox.Entries);
    }

    [UnixTheory]
    [InlineData("emerging ~/set ~/b.fa -o ~/set/one.fa")]
    [InlineData("emerging ~/set ~/b.fa -o ~/link/one.fa")]
    [InlineData("emerging ~/link ~/b.fa --split -o ~/set/one.fa")]
    [InlineData("frequent ~/all.list --groups ~/groups.csv --range 1: -o ~/set/one.fa")]
    [InlineData("fsm-lite -l ~/all.list -o ~/set/one.fa")]
    public void AnInputInAFolderOrAListIsNotOverwritten(string arguments)
    {
        _sandbox.With("set/one.fa", ">x\nACGT\n").With("all.list", "one set/one.fa\nb b.fa\n").With("groups.csv", "id,r\none,NA\nb,1\n");
        Directory.CreateSymbolicLink(_sandbox.PathOf("link"), "set");
        _sandbox.Run(arguments).AssertRefused(2, "one.fa would overwrite");
        Assert.Equal(">x\nACGT\n", File.ReadAllText(_sandbox.PathOf("set/one.fa")));
    }

    [Fact]
    public void AResultThatAFolderPassesOverMayBeReplaced()
    {
        _sandbox.WithFasta("set/one.fa", "ACGT").With("set/out.tsv", "older");
        Assert.Empty(_sandbox.Run("common ~/set -o ~/set/out.tsv").Lines);
        Assert.Contains("ACGT", File.ReadAllText(_sandbox.PathOf("set/out.tsv")), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("~/set/ -o ~/set/found.fa", "next run will count it")]
    [InlineData("x=~/set --alphabet text -o ~/set/found.tsv", "next run will count it")]
    [InlineData("~/set -o ~/found.tsv.xz", "not compressed")]
    [InlineData("~/set -o ~/found.csv.gz", "written as tsv")]
    [InlineData("~/set -o ~/found.json --format jsonl", null)]
    [InlineData("~/set -o ~/set/found.tsv", null)]
    [InlineData("~/set -o ~/found.fa", null)]
    public void AnOutputThatWouldMisleadDrawsAWarning(string arguments, string? warning)
    {
        Outcome run = _sandbox.WithFasta("set/one.fa", "ACGT").Run($"common {arguments} --quiet");
        Assert.Empty(run.Lines);
        Assert.Matches(warning ?? "^$", run.Error);
    }

    [Fact]
    public void AFileEndingInGzIsCompressed()
    {
        Assert.Empty(_sandbox.Run(PaperExample + " -o ~/out.tsv.gz").Lines);
        using var reader = new StreamReader(new GZipStream(File.OpenRead(_sandbox.PathOf("out.tsv.gz")), CompressionMode.Decompress));
        Assert.Equal(PaperAnswer, reader.ReadToEnd());
    }

    [Theory]
    [InlineData(2, "mine ~/a.fa", "'mine'")]
    [InlineData(2, "emerging", "No database")]
    [InlineData(2, "emerging ~/a.fa", "two databases")]
    [InlineData(2, "emerging ~/a.fa ~/b.fa --min-suport 2", "--min-suport")]
    [InlineData(2, "emerging ~/a.fa ~/b.fa --min-support 4", "3 documents")]
    [InlineData(2, "emerging ~/a.fa ~/b.fa --min-support 1.5", "100%")]
    [InlineData(2, "emerging ~/a.fa ~/b.fa --min-growth fast", "--min-growth")]
    [InlineData(2, "emerging ~/a.fa ~/b.fa --min-length 9 --max-length 3", "--max-length")]
    [InlineData(2, "emerging ~/a.fa ~/b.fa --threads 0", "--threads")]
    [InlineData(2, "emerging ~/a.fa ~/b.fa --top", "--top")]
    [InlineData(2, "emerging ~/a.fa ~/b.fa -q -v", "--verbose")]
    [InlineData(2, "emerging ~/a.fa ~/b.fa --alphabet rna", "dna, protein, text")]
    [InlineData(2, "emerging ~/a.fa ~/b.fa --positive R", "--groups")]
    [InlineData(2, "emerging ~/a.fa x=~/b.fa -o ~/b.fa", "overwrite")]
    [InlineData(2, "emerging ~/a.fa ~/b.fa -o --quiet", "missing before --quiet")]
    [InlineData(1, "emerging ~/a.fa ~/b.fa --max-memory 8000", "allows 8,000 bytes")]
    [InlineData(2, "frequent ~/a.fa", "--range")]
    [InlineData(2, "frequent ~/a.fa --range :2", "above zero")]
    [InlineData(2, "frequent ~/a.fa --range 3:2", "cannot be met")]
    [InlineData(2, "frequent ~/a.fa --range 2", "MIN:MAX")]
    [InlineData(2, "frequent ~/a.fa --range 1: --range 1:", "2 times")]
    [InlineData(1, "emerging ~/a.fa ~/b.fa -o ~/nowhere/out.tsv", "nowhere")]
    [InlineData(1, "emerging ~/a.fa ~/pos.txt", "pos.txt")]
    public void MistakesGetOneMessageAndTheirExitCode(int exitCode, string arguments, string word) => _sandbox.Run(arguments).AssertRefused(exitCode, word);

    [Theory]
    [InlineData("--help", "succinct emerging genomes/mrsa")]
    [InlineData("help common", "succinct common assemblies")]
    [InlineData("frequent --help", "succinct frequent cases controls")]
    public void HelpShowsExamples(string arguments, string example) =>
        Assert.Contains(_sandbox.Run(arguments).Lines, line => line.Contains(example, StringComparison.Ordinal));

    [Fact]
    public void VersionIsANumber() => Assert.Matches(@"^\d+\.\d+\.\d+", Assert.Single(_sandbox.Run("--version").Lines));
}
