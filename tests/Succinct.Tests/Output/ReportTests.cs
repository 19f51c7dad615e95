using System.Text;
using System.Text.Json.Nodes;
using Succinct.Tests.Support;

namespace Succinct.Tests.Output;

/// <summary>The report's data. scripts/report tests what a browser makes of it.</summary>
public sealed class ReportTests
{
    [Fact]
    public void TheBestAreThoseOfTopAndTheChartsCountAll()
    {
        var random = new Random(4);
        using var cohort = new Cohort([.. Enumerable.Range(0, 4).Select(_ => new[] { random.Letters(Texts.Dna, 1500), random.Letters("ACGTACGTACGTN", 1500) })]);
        cohort.Sandbox.With("groups.tsv", "sample\tlabel\ns0\t0\ns1\t1\ns2\tNA\ns3\t1\n");
        const string Command = "emerging ~/all.list --groups ~/groups.tsv --alphabet dna --min-growth 1 --patterns all";
        string[][] table = [.. cohort.Sandbox.Run(Command).Lines.Skip(1).Select(line => line.Split('\t'))];
        string[] top = [.. cohort.Sandbox.Run(Command + " --top 1000").Lines.Skip(1).Select(line => line.Split('\t')[0])];
        JsonNode data = DataOf(cohort.Sandbox.Run(Command + " --format html").Output);
        string PatternOf(JsonNode? item) => table[(int)item!["row"]! - 1][0];

        Assert.True(table.Length > 1000);
        Assert.Equal(top, data["patterns"]!.AsArray().Select(pattern => (string?)pattern!["text"]));
        Assert.Equal(top, data["patterns"]!.AsArray().Select(PatternOf));
        Assert.Equal(table.Length, data["lengths"]!["counts"]!.AsArray().Sum(count => (int)count!));
        Assert.Equal(
            [table.Count(row => row[3] == "0"), table.Count(row => row[3] == "1")],
            data["density"]!["counts"]!.AsArray().Select(count => (int)count!).Where(count => count > 0));
        Assert.Equal(["s1", "s3", "s0"], data["samples"]!.AsArray().Select(document => (string?)document!["name"]));
        Assert.Equal(["label = 1", "label = 0"], data["run"]!["databases"]!.AsArray().Select(database => (string?)database!["name"]));
        Assert.StartsWith("in at least 2 of 2 in label = 1, and", (string?)data["run"]!["thresholds"], StringComparison.Ordinal);
        Assert.Equal(
            table.CountBy(row => row[3]).Select(rows => rows.Value).Order(),
            data["presence"]!.AsArray().Select(row => (int)row!["rows"]!).Order());
        Assert.All(data["presence"]!.AsArray(), row => Assert.Equal(
            string.Concat(new[] { 1, 3, 0 }.Select(document => Math.Min(2, cohort.Places(PatternOf(row)).Count(place => place.Document == document)))), (string?)row!["cells"]));
    }

    [Theory]
    [InlineData("emerging", "--min-length 40", "a a_2:1001")]
    [InlineData("emerging", "--min-length 40 --reference b", "b b_1:3")]
    [InlineData("markers", "--min-specific 0", "a a_2:1001")]
    [InlineData("markers", "--min-specific 0 --reference b", "b b_1:3")]
    public void AnInsertIsPlacedAndItsDissentersAreNamed(string command, string flags, string place)
    {
        var random = new Random(5);
        string insert = random.Letters(Texts.Dna, 40), flank = new('N', 1000);
        using Sandbox sandbox = new Sandbox().WithFasta("pos/a.fa", flank + flank, flank + insert + flank).WithFasta("pos/b.fa", "NN" + insert).WithFasta("pos/c.fa", "ACGT")
            .WithFasta("neg/d.fa", "ACGT").WithFasta("neg/e.fa", insert).WithFasta("neg/f.fa", "ACGT").WithFasta("gene.fa", insert);
        JsonNode data = DataOf(sandbox.Run($"{command} ~/pos ~/neg --alphabet dna --min-support 2 --min-growth 2 --annotate ~/gene.fa --format html {flags}").Output);
        JsonNode track = Assert.Single(data["tracks"]!.AsArray())!, point = Assert.Single(track["points"]!.AsArray())!, row = Assert.Single(data["presence"]!.AsArray())!;

        Assert.Equal((place, "gene_1"), ($"{track["name"]} {point["record"]}:{point["start"]}", (string?)point["genes"]));
        Assert.Equal(("110010", "c", "e"), ((string?)row["cells"], (string?)Assert.Single(row["lacking"]!["names"]!.AsArray()), (string?)Assert.Single(row["holding"]!["names"]!.AsArray())));
        Assert.Equal("gene_1", (string?)Assert.Single(data["genes"]!.AsArray())!["name"]);
    }

    [Fact]
    public void MarkupAndBulkStayOutOfThePage()
    {
        var random = new Random(6);
        string name = string.Concat(Enumerable.Repeat("</script><b>", 300));
        using Sandbox sandbox = new Sandbox().With("odd.txt", string.Concat(Enumerable.Range(0, 1100).Select(_ => $"<!--{random.Letters("<>&\"\u0001\u00FF", 900)}\n")));
        string page = sandbox.Run(["frequent", $"{name}=~/odd.txt", "--alphabet", "text", "--range", "1:", "--min-length", "900", "--format", "html"]).Output;
        JsonNode data = DataOf(page);

        Assert.InRange(Encoding.UTF8.GetByteCount(page), 1_000_000, 5_000_000);
        Assert.All(["<b>", "<!--"], markup => Assert.DoesNotContain(markup, page, StringComparison.Ordinal));
        Assert.StartsWith("</script><b>", (string?)data["run"]!["databases"]![0]!["name"], StringComparison.Ordinal);
        Assert.Equal((1100, false, true), ((int)data["count"]!, (bool)data["patterns"]![0]!["isCut"]!, (bool)data["patterns"]![999]!["isCut"]!));
    }

    private static JsonNode DataOf(string page) => JsonNode.Parse(page.Split("type=\"application/json\">")[1].Split("</script>")[0])!;
}
