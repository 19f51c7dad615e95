using Succinct.Tests.Support;

namespace Succinct.Tests.Cli;

public sealed class FamilyCommandTests : IDisposable
{
    private readonly Sandbox _sandbox = new Sandbox().With("a.txt", "1marker\n2marker\n3marker\n").With("b.txt", "4mar\n5ker\n6\n").With("c.txt", "marker7\n8\n9\n");

    public void Dispose() => _sandbox.Dispose();

    [Theory]
    [InlineData("significant ~/a.txt ~/b.txt --max-p 0.02", "pattern length a b chi2 p|marker 6 3 0 6 0.0143059")]
    [InlineData("entropy ~/a.txt ~/b.txt --patterns minimal", "pattern length a b entropy|rk 2 3 0 0")]
    [InlineData("entropy ~/a.txt ~/b.txt ~/c.txt --max-entropy 0.6 --patterns maximal", "pattern length a b c entropy|marker 6 3 0 1 0.51186")]
    [InlineData("common ~/a.txt ~/b.txt --min-support 4", "pattern length a b min_support|ker 3 3 1 4|mar 3 3 1 4")]
    [InlineData("common ~/a.txt ~/b.txt --min-support 4 --top 1", "pattern length a b min_support|ker 3 3 1 4")]
    [InlineData("common ~/a.txt ~/b.txt --every-support", "pattern length a b min_support|marker 6 3 0 2|marker 6 3 0 3|ker 3 3 1 4|r 1 3 2 5")]
    [InlineData("frequent ~/a.txt ~/b.txt --range 1: --range 0:0 --patterns minimal --top 4", "pattern length a b|1 1 1 0|2 1 1 0|3 1 1 0|rk 2 3 0")]
    public void CommandsPrintTheirScores(string arguments, string table) =>
        Assert.Equal(table.Replace(' ', '\t').Split('|'), _sandbox.Run(arguments + " --alphabet text").Lines);

    [Theory]
    [InlineData("emerging", true)]
    [InlineData("frequent", true)]
    [InlineData("significant", false)]
    [InlineData("entropy", false)]
    [InlineData("common", false)]
    public void TheHelpOffersPartsOnlyWhereTheyWork(string command, bool offered) =>
        Assert.Equal(offered, _sandbox.Run($"{command} --help").Lines.Any(line => line.Contains("--split", StringComparison.Ordinal)));

    [Fact]
    public void SignificantSaysWhatItsPIsWorth() =>
        Assert.Contains("gwas", _sandbox.Run("significant ~/a.txt ~/b.txt --max-p 0.02 --alphabet text").Error, StringComparison.Ordinal);

    [Theory]
    [InlineData("emerging ~/mostly.txt ~/b.txt", "3 of 4 in mostly and 0 of 3 in b; try --min-support 3.", "4 is the only document of mostly that lacks")]
    [InlineData("emerging ~/a.txt ~/c.txt", "try --min-support 1.", "1 is the only document of c that holds")]
    [InlineData("frequent ~/a.txt ~/c.txt --range 3: --range 0:0", "try --range 3:3 --range 0:1.", "longest of length 6")]
    [InlineData("significant ~/a.txt ~/b.txt", "3 of 3 in a and 0 of 3 in b; try --min-chi2 6.", "p at most 5e-8")]
    [InlineData("common ~/mostly.txt", "try --min-support 3.", "that lacks")]
    [InlineData("emerging ~/a.txt ~/b.txt --min-length 50", "No string comes close", "--min-length")]
    public void AnEmptyResultExplainsItself(string arguments, string nearest, string more)
    {
        Outcome run = _sandbox.With("mostly.txt", "1marker\n2marker\n3marker\n000\n").Run(arguments + " --alphabet text");

        Assert.Single(run.Lines);
        Assert.All([nearest, more], part => Assert.Contains(part, run.Error, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("significant ~/a.txt", "two or more")]
    [InlineData("significant ~/a.txt ~/b.txt --max-p 0", "--max-p")]
    [InlineData("significant ~/a.txt ~/b.txt --min-support 4", "cannot be reached")]
    [InlineData("entropy ~/a.txt ~/b.txt --max-entropy 2", "--max-entropy")]
    [InlineData("common ~/a.txt --min-support 4", "3 documents")]
    [InlineData("common ~/a.txt --min-support 2 --every-support", "--every-support")]
    public void MistakesAreUsageErrors(string arguments, string word) => _sandbox.Run(arguments + " --alphabet text").AssertRefused(2, word);
}
