using System.Diagnostics;
using System.IO.Compression;
using System.Text.Json.Nodes;
using Succinct.Background;
using Succinct.Changes;
using Succinct.Input.Scanning;
using Succinct.Tests.Support;

namespace Succinct.Tests.Background;

/// <summary>Streaming must give the bytes that an index of both databases gives.</summary>
public sealed class StreamedMarkerTests : IDisposable
{
    private const string Flags = "--min-specific 0 --min-growth 2";

    private readonly Sandbox _sandbox = new();

    [Fact]
    public void TheRowsAreThoseOfTheWholeIndex()
    {
        int rows = 0;
        Seeded.Check(60, random =>
        {
            bool isDna = random.Next(4) > 0, perFile = random.Next(2) == 0, hasTable = random.Next(3) == 0;
            using var sandbox = new Sandbox();
            (string[] positives, string[] negatives, string island) = Cohort(random, isDna ? Texts.Dna : "ACDEFGHIKLMNPQRSTVWY");
            string[] names = [.. Save(sandbox, "pos", positives, perFile, random), .. Save(sandbox, "neg", negatives, perFile, random)];
            sandbox.With("genes.fa", $">fooA\n{island}\n")
                .With("groups.tsv", "sample\tgroup\n" + string.Concat(names.Select((name, i) => $"{name}\t{Label(i, names.Length, random)}\n")));
            string format = random.Pick("tsv", "tsv", "jsonl", "fasta", "genes", "bed", isDna ? "primer3" : "tsv");
            string command = $"markers {(perFile ? "~/pos ~/neg" : "~/pos.fa ~/neg.fa")} {(hasTable ? "--groups ~/groups.tsv" : "")} --format {format} "
                + $"--alphabet {(isDna ? random.Pick("dna", "dna", "dna --strand forward") : "protein")} --window {random.Pick(7, 12, 20, 31, 40)} "
                + $"--min-support {random.Pick("1", "50%", "100%")} --min-growth {random.Pick("inf", "1.5", "3")} --min-specific 0 "
                + $"--threads {random.Next(1, 4)} {(format is "bed" or "primer3" ? "" : "--annotate ~/genes.fa --changes")}";
            string[] expected = sandbox.Run(command).Lines;

            Outcome streamed = sandbox.Run($"{command} {random.Pick("--split", "--parts 3 --work-dir ~/work", "--split --index-form sampled")}");

            Assert.Equal(expected, streamed.Lines);
            Assert.Contains("was streamed", streamed.Error, StringComparison.Ordinal);
            rows += expected.Length;
        });

        Assert.True(rows > 300);
    }

    [Fact]
    public void AnAlleleIsReadWhereverALongRecordIsCut()
    {
        var random = new Random(1);
        string left = random.Letters(Texts.Dna, 300), right = random.Letters(Texts.Dna, 300), lost = random.Letters(Texts.Dna, 150_000);
        string before = random.Letters(Texts.Dna, ScanCrew.BatchLettersFor(Site.LongestLink + 18) - 300);
        _sandbox.WithFasta("pos.fa", $"{left}A{right}").WithFasta("snp.fa", $"{before}{left}C{right}").WithFasta("gain.fa", $"{before}{left}C{lost}C{right}");
        string ChangeAgainst(string negatives) => _sandbox.Run($"markers ~/pos.fa ~/{negatives} --min-specific 0 --changes --split").Lines[1].Split('\t')[8];

        Assert.Equal(("pos_1:g.301C>A", "absent"), (ChangeAgainst("snp.fa"), ChangeAgainst("gain.fa")));
    }

    [Fact]
    public void ListsAndArchivesAreStreamed()
    {
        string[] expected = SaveCohort();
        ZipFile.CreateFromDirectory(_sandbox.PathOf("neg"), _sandbox.PathOf("neg.zip"));
        _sandbox.With("neg.txt", string.Concat(Directory.GetFiles(_sandbox.PathOf("neg")).Order(StringComparer.Ordinal).Select(path => path + "\n")));

        Assert.All(["neg.zip", "neg.txt"], name => Assert.Equal(expected, _sandbox.Run($"markers ~/pos ~/{name} {Flags} --parts 2 --work-dir ~/work").Lines));
    }

    [LinuxFact]
    public async Task APipeIsStreamedUnlessItIsNeededTwice()
    {
        (string[] positives, string[] negatives, _) = Cohort(new Random(3), Texts.Dna);
        _sandbox.WithFasta("pos.fa", positives).WithFasta("neg.fa", negatives);
        using (var mkfifo = Process.Start("mkfifo", [_sandbox.PathOf("neg")]))
        {
            await mkfifo.WaitForExitAsync();
        }

        async Task<Outcome> Piped(string flags)
        {
            var writing = Task.Run(() => File.WriteAllBytes(_sandbox.PathOf("neg"), File.ReadAllBytes(_sandbox.PathOf("neg.fa"))));
            Outcome outcome = _sandbox.Run($"markers ~/pos.fa ~/neg {Flags} {flags}");
            await writing;
            return outcome;
        }

        Outcome streamed = await Piped("");

        Assert.Equal(_sandbox.Run($"markers ~/pos.fa ~/neg.fa {Flags}").Lines, streamed.Lines);
        Assert.Contains("was streamed", streamed.Error, StringComparison.Ordinal);
        Assert.Equal(_sandbox.Run($"markers ~/pos.fa ~/neg.fa {Flags} --changes").Lines, (await Piped("--changes")).Lines);
        (await Piped("--work-dir ~/work")).AssertRefused(2, "can be read only once");
    }

    [Fact]
    public void PartsAreKeptUntilTheirFilesChange()
    {
        string[] expected = SaveCohort();
        const string Whole = $"markers ~/pos ~/neg {Flags}", InParts = $"{Whole} --work-dir ~/work --parts 3";
        void AssertGathers(string summary)
        {
            Outcome gathered = _sandbox.Run(InParts);
            Assert.Equal(_sandbox.Run(Whole).Lines, gathered.Lines);
            Assert.Contains(summary, gathered.Error, StringComparison.Ordinal);
        }

        Assert.Equal(3, JsonNode.Parse(_sandbox.Run($"{InParts} --plan").Output)!["parts"]!.AsArray().Count);
        Assert.All([3, 1], part => Assert.Contains($"Streamed part {part}", _sandbox.Run($"{InParts} --part {part}").Error, StringComparison.Ordinal));
        AssertGathers("3 parts (2 reused)");

        string damaged = Directory.GetFiles(_sandbox.PathOf("work"), "*.counts")[0];
        File.WriteAllBytes(damaged, File.ReadAllBytes(damaged)[..^1]);
        AssertGathers("3 parts (2 reused)");

        _sandbox.WithFasta("neg/added.fa", expected[1].Split('\t')[^1]);
        AssertGathers("4 parts (3 reused)");

        _sandbox.WithFasta("neg/neg0.fa", "ACGTACGT");
        AssertGathers("(3 reused)");

        _sandbox.WithFasta("pos/pos0.fa", expected[1].Split('\t')[^1]);
        AssertGathers("parts.");
        _sandbox.Run($"{InParts} --part 9").AssertRefused(2, "--part 9");
        _sandbox.Run($"{Whole} --part 1").AssertRefused(2, "--work-dir");
    }

    [Fact]
    public void CountsOfTheFirstVersionStillOpen()
    {
        byte[] saved = File.ReadAllBytes(Path.Combine(Sandbox.Repository, "tests/Succinct.Tests/Fixtures/part-v1.counts"));

        PartCounts counts = PartCounts.Decode(saved)!;

        Assert.Equal((2, 2, 16), (counts.Documents, counts.Records, counts.Letters));
        Assert.Equal([(1, 2), (2, -1), (3, -1)], counts.Steps);
        Assert.Equal(saved, counts.Encode());
    }

    [Fact]
    public void AnEmptyResultIsExplained()
    {
        var random = new Random(2);
        string conserved = random.Letters(Texts.Dna, 20);
        _sandbox.WithFasta("pos.fa", "AC".Select(flank => random.Letters(Texts.Dna, 50) + flank + conserved + flank + random.Letters(Texts.Dna, 50)))
            .WithFasta("far.fa", random.Letters(Texts.Dna, 100)).WithFasta("near.fa", conserved, "ACGT", "ACGT");

        Assert.Contains("No window is in 2 of 2 in pos. Try --window 20", _sandbox.Run("markers ~/pos.fa ~/far.fa --split").Error, StringComparison.Ordinal);
        Assert.Contains("--min-growth 3", _sandbox.Run("markers ~/pos.fa ~/near.fa --split --window 20").Error, StringComparison.Ordinal);
    }

    public void Dispose() => _sandbox.Dispose();

    private static string Label(int sample, int samples, Random random) => sample == 0 ? "1" : sample == samples - 1 ? "0" : random.Pick("0", "1", "NA");

    private static (string[] Positives, string[] Negatives, string Island) Cohort(Random random, string letters)
    {
        string core = random.Letters(letters, 700), island = random.Letters(letters, 150);
        string Genome(double chance)
        {
            string genome = core.Insert(300, random.NextDouble() < chance ? island : "").Remove(100, random.Pick(0, 0, 3));
            genome = letters == Texts.Dna && random.Next(2) == 0 ? Texts.ReverseComplement(genome) : genome;
            return string.Concat(genome.Select(letter => random.Next(300) > 0 ? letter : random.Pick([.. letters, '*', char.ToLowerInvariant(letter)])));
        }

        return ([.. Enumerable.Range(0, random.Next(1, 5)).Select(_ => Genome(0.9))],
            [.. Enumerable.Range(0, 6).Select(_ => random.Next(5) > 0 ? Genome(0.2) : random.Letters(letters, 300))], island);
    }

    /// <returns>The documents' names.</returns>
    private static string[] Save(Sandbox sandbox, string side, string[] genomes, bool perFile, Random random)
    {
        if (!perFile)
        {
            sandbox.WithFasta($"{side}.fa", genomes);
        }

        foreach ((int i, string genome) in perFile ? genomes.Index() : [])
        {
            // The contigs overlap, and a window that a document has twice must count once.
            int cut = random.Next(60, genome.Length);
            sandbox.WithFasta($"{side}/{side}{i}.fa", genome[..cut], genome[(cut - 60)..]);
        }

        return [.. genomes.Select((_, i) => perFile ? $"{side}{i}" : $"{side}_{i + 1}")];
    }

    private string[] SaveCohort()
    {
        var random = new Random(3);
        (string[] positives, string[] negatives, _) = Cohort(random, Texts.Dna);
        Save(_sandbox, "pos", positives, perFile: true, random);
        Save(_sandbox, "neg", negatives, perFile: true, random);
        string[] lines = _sandbox.Run($"markers ~/pos ~/neg {Flags}").Lines;
        Assert.True(lines.Length > 1);
        return lines;
    }
}
