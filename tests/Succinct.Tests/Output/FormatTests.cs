using System.Text.Json;
using Succinct.Tests.Support;

namespace Succinct.Tests.Output;

public sealed class FormatTests
{
    [Fact]
    public void EveryFormatCarriesTheTablesPatternsAndTheirTruePlaces() => Seeded.Check(15, random =>
    {
        using var cohort = Cohort.Draw(random);
        int[] documents = [.. Enumerable.Range(0, cohort.Documents.Length)];
        int[] kept = [.. documents.Where(document => document < 2 || random.Next(3) > 0)];
        cohort.Sandbox.With("groups.tsv", "sample\tlabel\n" + string.Concat(documents.Select(document => $"s{document}\t{(kept.Contains(document) ? $"{document % 2}" : "NA")}\n")));
        string strand = random.Pick("both", "both", "forward");
        string command = $"frequent ~/all.list --groups ~/groups.tsv --alphabet dna --strand {strand} --range 1: --range 0: "
            + random.Pick("", "--top 7", "--patterns all --max-length 6");
        string[] Run(string format) => cohort.Sandbox.Run($"{command} --format {format} --threads {random.Next(1, 4)} --sample-rate {random.Pick(1, 3, 16)}").Lines;
        string[][] table = [.. Run("tsv").Skip(1).Select(line => line.Split('\t'))];
        var rows = table.Select((cells, i) => new
        {
            Id = $"p{i + 1}",
            Pattern = cells[0],
            Cells = cells,
            Places = cohort.Places(cells[0], strand == "both").Where(place => kept.Contains(place.Document)).ToList(),
        }).ToList();

        Assert.NotEmpty(rows);
        Assert.Equal(
            rows.Select(row => $$$"""{"id":"{{{row.Id}}}","pattern":"{{{row.Pattern}}}","length":{{{row.Cells[1]}}},"frequencies":{"1":{{{row.Cells[2]}}},"0":{{{row.Cells[3]}}}}}"""),
            Run("jsonl"));
        Assert.Equal(rows.SelectMany(row => new[] { $">{row.Id} length={row.Cells[1]} 1={row.Cells[2]} 0={row.Cells[3]}", row.Pattern }), Run("fasta"));
        Assert.Equal(
            rows.SelectMany(row => row.Places.Select(place => $"{place.Record}\t{place.Start}\t{place.Start + row.Pattern.Length}\t{row.Id}\t0\t{place.Strand}\ts{place.Document}")),
            Run("bed"));
        Assert.Equal(rows.Select(row => $"{row.Pattern} |" + string.Concat(row.Places.CountBy(place => place.Document).Select(count => $" s{count.Key}:{count.Value}"))), Run("pyseer"));
        Assert.Equal(
            rows.Select(row => row.Pattern + string.Concat(kept.Select(document => row.Places.Exists(place => place.Document == document) ? "\t1" : "\t0")))
                .Prepend("pattern" + string.Concat(kept.Select(document => $"\ts{document}"))),
            Run("rtab"));
    });

    [Fact]
    public void PatternsWithMoreOccurrencesThanABlockKeepTheirOrder()
    {
        var random = new Random(1);
        using var cohort = new Cohort([random.Letters("AAATTTTCGN", 30_000), "CG"], [random.Letters("ATATATATC", 20_000)]);
        const string Command = "frequent ~/all.list --alphabet dna --range 2: --patterns all --max-length 2 --threads 3";
        string[] patterns = [.. cohort.Sandbox.Run(Command).Lines.Skip(1).Select(line => line.Split('\t')[0])];

        Assert.True(cohort.Places("A").Count() > 30_000);
        Assert.Equal(
            patterns.SelectMany((pattern, i) => cohort.Places(pattern).Select(place => $"{place.Record}\t{place.Start}\t{place.Start + pattern.Length}\tp{i + 1}\t0\t{place.Strand}\ts{place.Document}")),
            cohort.Sandbox.Run(Command + " --format bed").Lines);
        Assert.Equal(
            patterns.Select(pattern => $"{pattern} |" + string.Concat(cohort.Places(pattern).CountBy(place => place.Document).Select(count => $" s{count.Key}:{count.Value}"))),
            cohort.Sandbox.Run(Command + " --format pyseer").Lines);
    }

    [Fact]
    public void ManyBatchesOverManyDocumentsComeOutInOrder()
    {
        var random = new Random(2);
        string[] records = [.. Enumerable.Range(0, 5000).Select(_ => random.Letters(Texts.Dna, 8))];
        using var cohort = new Cohort([records]);
        var holders = records.Index().SelectMany(record => new[] { (Pattern: record.Item[..7], record.Index), (Pattern: record.Item[1..], record.Index) })
            .GroupBy(found => found.Pattern).OrderBy(group => group.Key, StringComparer.Ordinal);

        Assert.Equal(
            holders.Select(group => $"{group.Key} |" + string.Concat(group.CountBy(found => found.Index).Select(count => $" s0_{count.Key + 1}:{count.Value}"))),
            cohort.Sandbox.Run("frequent ~/s0.fa --strand forward --range 1: --min-length 7 --max-length 7 --format pyseer --threads 2").Lines);
    }

    [Fact]
    public void UsersTextBreaksNoFormat()
    {
        using Sandbox sandbox = new Sandbox().With("odd.txt", ">a \"b\"|\\\t\u00C3\u00A9\u00FF\n").With("other.txt", "z\n");
        string[] Run(string format) => sandbox.Run(["emerging", "x \"y=~/odd.txt", "~/other.txt", "--alphabet", "text", "--format", format]).Lines;
        const string Word = @"\x3ea\x20""b""\x7c\x5c\x09é\xff";
        JsonElement json = JsonSerializer.Deserialize<JsonElement>(Assert.Single(Run("jsonl")));

        Assert.Equal(">a \"b\"|\\\té\\xff", json.GetProperty("pattern").GetString());
        Assert.Equal((1, JsonValueKind.Null), (json.GetProperty("frequencies").GetProperty("x \"y").GetInt32(), json.GetProperty("growth").ValueKind));
        Assert.Equal([@">p1 length=12 x\x20""y=1 other=0 growth=inf", Word], Run("fasta"));
        Assert.Equal([Word + " | 1:1"], Run("pyseer"));
    }

    [Theory]
    [InlineData("a b")]
    [InlineData("a:b")]
    [InlineData("a|b")]
    [InlineData("a\u00A0b")]
    public void ANameThatPyseerWouldMisreadIsRefusedBeforeIndexing(string name)
    {
        using Sandbox sandbox = new Sandbox().With($"in/{name}.fa", ">r\nACGT\n");
        Outcome run = sandbox.Run("frequent ~/in --range 1: -o ~/out.pyseer --verbose");

        run.AssertRefused(1, name, "pyseer");
        Assert.DoesNotContain("BWT", run.Error, StringComparison.Ordinal);
        Assert.Equal(["in"], sandbox.Entries);
        Assert.Equal($"pattern\t{name}", sandbox.Run("frequent ~/in --range 1: --format rtab").Lines[0]);
    }

    [Theory]
    [InlineData("s 1", "contig", "rtab", "samples: s 1.")]
    [InlineData("-s", "contig", "rtab", "samples: -s.")]
    [InlineData("s", "track_7", "bed", "records: track_7.")]
    [InlineData("é:1", "track_7", "rtab", "")]
    [InlineData("s 1", "contig", "bed", "")]
    public void NamesThatReadersWouldLoseDrawAWarning(string document, string record, string format, string warning)
    {
        using Sandbox sandbox = new Sandbox().With($"in/{document}.fa", $">{record}\nACGT\n");
        Outcome run = sandbox.Run($"frequent ~/in --range 1: --quiet --format {format}");
        Assert.NotEmpty(run.Lines);
        Assert.Equal(warning, run.Error.Split(" these ")[^1].Trim());
    }

    [Theory]
    [InlineData("out.jsonl", "jsonl")]
    [InlineData("out.fa", "fasta")]
    [InlineData("out.bed", "bed")]
    [InlineData("out.Rtab", "rtab")]
    [InlineData("out.html", "html")]
    [InlineData("out.bed.txt", "tsv")]
    [InlineData("out.bed --format pyseer", "pyseer")]
    public void TheExtensionPicksTheFormatUnlessOneIsGiven(string output, string format)
    {
        using var cohort = new Cohort(["ACGTTGCA"], ["ACGTTGGG"]);
        Assert.Empty(cohort.Sandbox.Run($"frequent ~/all.list --range 2: -o ~/{output}").Lines);
        Assert.Equal(cohort.Sandbox.Run($"frequent ~/all.list --range 2: --format {format}").Output, File.ReadAllText(cohort.Sandbox.PathOf(output.Split(' ')[0])));
    }
}
