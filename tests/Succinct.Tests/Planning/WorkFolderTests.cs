using System.Text.Json;
using Succinct.Running.Parts;
using Succinct.Tests.Support;

namespace Succinct.Tests.Planning;

public sealed class WorkFolderTests : IDisposable
{
    private const string Undivided = "frequent ~/a.fa ~/b.fa ~/c.fa --range 2: --range 1: --range :1";
    private const string Divided = Undivided + " --work-dir ~/work";

    private readonly Sandbox _files = new Sandbox()
        .WithFasta("a.fa", "GATTACAGGC", "TTGATTACAT", "CCGATTACGGCA").WithFasta("b.fa", "AGATTACTGGCTTGA", "GGCATTACCCGTA").WithFasta("c.fa", "GATTC", "CATTAG");

    private static string Fixtures => Path.Combine(Sandbox.Repository, "tests", "Succinct.Tests", "Planning", "Version1");

    private string[] Tables => [.. Directory.GetFiles(_files.PathOf("work"), "*.table").Order(StringComparer.Ordinal)];

    public void Dispose() => _files.Dispose();

    [Fact]
    public void PartsMinedAtOnceAreGatheredWithoutMiningAgain()
    {
        JsonElement parts = JsonDocument.Parse(_files.Run(Divided + " --plan").Output).RootElement.GetProperty("parts");
        Assert.Equal(4, parts.GetArrayLength());

        Parallel.ForEach([1, 2, 3, 4, 4, 2], part => Assert.Empty(_files.Run($"{Divided} --part {part} --threads {part}").Lines));

        AssertGathers("4 parts (4 reused)");
        Assert.Equal(5, Directory.GetFileSystemEntries(_files.PathOf("work")).Length);
    }

    [Fact]
    public void APartNeedsOnlyItsOwnFilesAndTheAnchors()
    {
        _files.Run(Divided + " --plan");
        File.Delete(_files.PathOf("c.fa"));

        Assert.Contains("Mined part 3", _files.Run(Divided + " --part 3").Error, StringComparison.Ordinal);
        Assert.Contains("still valid", _files.Run(Divided + " --part 3").Error, StringComparison.Ordinal);
        _files.Run(Divided + " --part 4").AssertRefused(1, "c.fa", "no such file");
    }

    [Fact]
    public void ReplacingADatabaseMinesOnlyItsTableEvenIfItWouldNowBeTheBetterAnchor()
    {
        AssertGathers("4 parts.");
        _files.WithFasta("b.fa", "ATTAC");
        AssertGathers("4 parts (3 reused)");

        // The same size, so only the content tells.
        _files.WithFasta("b.fa", "GATTA");
        Assert.Contains("Mined part 3", _files.Run(Divided + " --part 3").Error, StringComparison.Ordinal);
        AssertGathers("4 parts (4 reused)");
    }

    [Theory]
    [InlineData(" --patterns minimal --top 2 --sample-rate 2", "4 parts (4 reused)")]
    [InlineData(" --format jsonl", "4 parts (4 reused)")]
    [InlineData(" --format fasta", "4 parts (4 reused)")]
    [InlineData(" --min-length 4", "4 parts.")]
    [InlineData(" --max-length 4", "4 parts.")]
    [InlineData(" --strand forward", "4 parts.")]
    public void TablesAreKeyedByTheOptionsThatMatter(string options, string summary)
    {
        AssertGathers("4 parts.");
        AssertGathers(summary, options);
    }

    [Fact]
    public void DamagedAndMisplacedFilesAreMadeAgain()
    {
        AssertGathers("4 parts.");
        Seeded.Check(16, random =>
        {
            string path = random.Pick([.. Tables, _files.PathOf("work/partition")]);
            byte[] whole = File.ReadAllBytes(path), flipped = [.. whole];
            flipped[random.Next(whole.Length)] ^= (byte)(1 << random.Next(8));
            File.WriteAllBytes(path, random.Pick(flipped, flipped, whole[..random.Next(whole.Length)], File.ReadAllBytes(Tables.First(other => other != path))));

            AssertGathers(path.EndsWith(".table", StringComparison.Ordinal) ? "(3 reused)" : "(4 reused)");
            Assert.Equal(whole, File.ReadAllBytes(path));
        });
    }

    [Fact]
    public void ACancelledRunKeepsItsFinishedTablesAndNothingElse()
    {
        using var cancellation = new CancellationTokenSource();
        Criterion criterion = Criterion.Frequent(FrequencyRange.Parse("2:"), FrequencyRange.Parse("1:"), FrequencyRange.Parse(":1"));
        using RunPlan plan = RunPlan.ForMining(
            [_files.PathOf("a.fa"), _files.PathOf("b.fa"), _files.PathOf("c.fa")], criterion, resources: new ResourceOptions { WorkFolder = _files.PathOf("work") });

        Assert.Throws<OperationCanceledException>(() => plan.MineParts(new CancelInThirdPart(cancellation), cancellation.Token));

        Assert.Equal(3, Directory.GetFileSystemEntries(_files.PathOf("work")).Length);
        AssertGathers("(2 reused)");
    }

    [Fact]
    public void TablesOfVersion1AreReusedAndWrittenAlikeAtAnyThreadCount()
    {
        AssertGathers("4 parts.", " --threads 5 --sample-rate 3");
        string[] saved = [.. Directory.GetFiles(Fixtures).Order(StringComparer.Ordinal)];
        Assert.Equal(saved.Select(File.ReadAllBytes), Tables.Select(File.ReadAllBytes));

        Directory.Delete(_files.PathOf("work"), recursive: true);
        Directory.CreateDirectory(_files.PathOf("work"));
        Array.ForEach(saved, path => File.Copy(path, _files.PathOf("work/" + Path.GetFileName(path))));
        AssertGathers("(4 reused)");
    }

    [Fact]
    public void AWellFormedTableThatPointsOutsideTheAnchorIsRefused()
    {
        AssertGathers("4 parts.");
        string anchor = Tables.Single(path => File.ReadAllBytes(path)[12] == 1);
        using (FileStream file = File.Create(anchor))
        {
            var table = new TableWriter(file, new TableHeader(1, HasRows: true, new UInt128(Hex(anchor, 0), Hex(anchor, 16))));
            table.Add(new TableEntry(1 << 30, 1, 2, 2, 1));
            table.Finish();
        }

        Outcome outcome = _files.Run(Divided);
        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains("does not belong", outcome.Error, StringComparison.Ordinal);

        static ulong Hex(string path, int start) => Convert.ToUInt64(Path.GetFileName(path).Substring(start, 16), 16);
    }

    [Theory]
    [InlineData(Divided + " --format bed", 2, "occurrences")]
    [InlineData(Undivided + " --split -o ~/report.html", 2, "occurrences")]
    [InlineData("significant ~/a.fa ~/b.fa --split", 2, "only emerging and frequent")]
    [InlineData(Undivided + " --format rtab --max-memory 1M", 1, "cannot be split")]
    [InlineData(Undivided + " --part 1", 2, "--work-dir")]
    [InlineData(Divided + " --part 5", 2, "4 parts")]
    [InlineData(Divided + " --part 1 --plan", 2, "only one")]
    [InlineData(Undivided + " --work-dir ~/a.fa", 1, "work folder")]
    public void RefusesWhatCannotBeDone(string command, int exitCode, string word) => _files.Run(command).AssertRefused(exitCode, word);

    [Fact]
    public void ASavedIndexCannotBeSplit()
    {
        Assert.Empty(_files.Run("index ~/a.fa -o ~/a.sidx").Lines);

        _files.Run("frequent ~/a.sidx --range 1: --split").AssertRefused(2, "saved index");
    }

    private void AssertGathers(string summary, string options = "")
    {
        Outcome divided = _files.Run(Divided + options);
        Assert.True(divided.Lines.Length > 1);
        Assert.Equal(_files.Run(Undivided + options).Lines, divided.Lines);
        Assert.Contains(summary, divided.Error, StringComparison.Ordinal);
    }

    private sealed class CancelInThirdPart(CancellationTokenSource cancellation) : IProgress<PhaseProgress>
    {
        public void Report(PhaseProgress value)
        {
            if (value is { Part: 3, Phase: Phase.Mining })
            {
                cancellation.Cancel();
            }
        }
    }
}
