using Succinct.Tests.Support;

namespace Succinct.Tests.Cli;

/// <summary>What a person at a terminal sees.</summary>
public sealed class ScreenTests
{
    [Fact]
    public void OnlyATerminalGetsTheShortTable()
    {
        var random = new Random(7);
        using Sandbox sandbox = new Sandbox().WithFasta("rows.fa", Enumerable.Range(0, 230).Select(i => random.Letters(Texts.Dna, i == 0 ? 3000 : 70)));
        const string Command = "frequent ~/rows.fa --range 1: --min-length 70 --top 1000";
        string[] whole = sandbox.Run(Command).Lines;
        sandbox.ScreenWidth = 60;
        string[] shown = sandbox.Run(Command).Lines;

        Assert.Equal((231, 202), (whole.Length, shown.Length));
        Assert.Equal("pattern".PadRight(46) + "  length  rows", shown[0]);
        Assert.Equal(whole[1][..45] + "…    3000     1", shown[1]);
        Assert.All(shown[..^1], line => Assert.Equal(60, line.Length));
        Assert.Equal("… 30 more rows, cells cut to fit. --format tsv prints everything.", shown[^1]);
        Assert.Equal(whole, sandbox.Run(Command + " --format tsv").Lines);
        Assert.Empty(sandbox.Run(Command + " -o ~/rows.tsv").Lines);
        Assert.Equal(whole, File.ReadAllLines(sandbox.PathOf("rows.tsv")));
    }

    [Fact]
    public void WideLettersAlignAndControlsStayHarmless()
    {
        using var sandbox = new Sandbox { ScreenWidth = 80 };
        File.WriteAllText(sandbox.PathOf("t.txt"), "非常好非常\n\u009b31mabcde\n");

        Assert.Equal(
            ["pattern     length  t", "非常好非常      15  1", "\uFFFD31mabcde       10  1"],
            sandbox.Run("frequent ~/t.txt --alphabet text --range 1: --min-length 10 --top 2").Lines);
    }

    [Theory]
    [InlineData("", true)]
    [InlineData("--format pyseer", true)]
    [InlineData("--split", true)]
    [InlineData("--min-length 14", false)]
    [InlineData("--max-length 8", false)]
    [InlineData("--alphabet text", false)]
    [InlineData("--quiet", false)]
    public void CoincidencesDrawAWarning(string flags, bool warns)
    {
        // These are 12,006 symbols, and 4 to the 14th is the first power past 10,000 times that.
        var random = new Random(8);
        string shared = random.Letters(Texts.Dna, 100);
        string Genome(string insert) => insert + random.Letters(Texts.Dna, 2000 - insert.Length);
        using Sandbox sandbox = new Sandbox().WithFasta("pos.fa", Genome(shared), Genome(shared)).WithFasta("neg.fa", Genome(""));
        Outcome outcome = sandbox.Run($"emerging ~/pos.fa ~/neg.fa {flags}");

        Assert.NotEmpty(outcome.Lines);
        Assert.Equal((warns, warns), (outcome.Error.Contains("by chance", StringComparison.Ordinal), outcome.Error.Contains("--min-length 14", StringComparison.Ordinal)));
    }
}
