using System.Text.Json;
using Succinct.Running.Parts;
using Succinct.Tests.Support;
using Succinct.Traversal;

namespace Succinct.Tests.Planning;

public sealed class ParsedPartTests : IDisposable
{
    private const string Undivided = "emerging ~/a.fa ~/b.fa --min-support 2";
    private const string InFolder = Undivided + " --work-dir ~/work";
    private const string Parsed = InFolder + " --index-form parsed --trigger-length 4 --phrase-length 5";

    private readonly Sandbox _files = new Sandbox()
        .WithFasta("a.fa", "GATTACAGGCTTGACCGTAAGT", "TTGATTACATTTGACCGTCAGT", "CCGATTACGGCATAAGT").WithFasta("b.fa", "AGATTACTGGCTTGA", "GGCATTACCCGTA");

    private string[] Tables => [.. Directory.GetFiles(_files.PathOf("work"), "*.table").Order(StringComparer.Ordinal)];

    public void Dispose() => _files.Dispose();

    [Fact]
    public void ThePlanBindsThePartsAndTheGatherToItsFormAndTriggers()
    {
        Assert.Equal(("parsed", 2), PlanOf(Parsed));

        Parallel.ForEach([1, 2, 2], part => Assert.Empty(_files.Run($"{InFolder} --part {part} --threads {part}").Lines));

        Assert.Contains("still valid", _files.Run(InFolder + " --part 1 --index-form sampled").Error, StringComparison.Ordinal);
        _files.Run(InFolder + " --part 3").AssertRefused(2, "2 parts");
        AssertGathers(InFolder, "2 parts (2 reused)");
        Assert.All(Tables, table => Assert.True(new FileInfo(table).Length > TableHeader.Bytes + sizeof(ulong)));
        Assert.Equal(("parsed", 2), PlanOf(InFolder));
        Assert.Equal(("sampled", 3), PlanOf(InFolder + " --index-form sampled"));
        AssertGathers(Parsed, "3 parts.");
    }

    [Theory]
    [InlineData(" --top 2 --sample-rate 2 --format jsonl", "(2 reused)")]
    [InlineData(" --patterns minimal", "2 parts.")]
    [InlineData(" --min-growth 1.2", "2 parts.")]
    [InlineData(" --min-length 6", "2 parts.")]
    [InlineData(" --max-length 6", "2 parts.")]
    [InlineData(" --strand forward", "2 parts.")]
    public void TablesAreKeyedByTheOptionsThatMatter(string options, string summary)
    {
        AssertGathers(Parsed, "2 parts.");
        AssertGathers(Parsed, summary, options);
    }

    [Fact]
    public void GrowthsWithTheSameBoundsHaveTablesOfTheirOwn()
    {
        AssertGathers(Parsed, "2 parts.", " --min-growth 1.2");
        AssertGathers(Parsed, "2 parts.", " --min-growth 1.9");
    }

    [Theory]
    [InlineData("AGATTACTGGCTTGC", "GGCATTACCCGTA")]
    [InlineData("GGCATTACCCGTA", "AGATTACTGGCTTGA")]
    [InlineData("AGATTACTGGCTTGANGGCATTACCCGTA", "")]
    public void AnyChangeOfTheSequencesMinesBothPartsAgain(string first, string second)
    {
        AssertGathers(Parsed, "2 parts.");
        _files.WithFasta("b.fa", first, second);
        AssertGathers(Parsed, "2 parts.");
    }

    [Fact]
    public void TablesOfVersion2AreReused()
    {
        Directory.CreateDirectory(_files.PathOf("work"));
        foreach (string saved in Directory.GetFiles(Path.Combine(Sandbox.Repository, "tests", "Succinct.Tests", "Planning", "Version2")))
        {
            File.Copy(saved, _files.PathOf("work/" + Path.GetFileName(saved)));
        }

        AssertGathers(Parsed, "(2 reused)");
    }

    [Fact]
    public void ADamagedTableIsMinedAgainAndAForeignOneIsRefused()
    {
        AssertGathers(Parsed, "2 parts.");
        File.WriteAllBytes(Tables[0], File.ReadAllBytes(Tables[0])[..^3]);
        AssertGathers(Parsed, "(1 reused)");

        var key = UInt128.Parse(Path.GetFileNameWithoutExtension(Tables[0]), System.Globalization.NumberStyles.HexNumber, null);
        using (FileStream file = File.Create(Tables[0]))
        {
            PatternTable.Write([new KeptEdge(new Edge(0, 2, Position: 3, Shortest: 5, Longest: 500), [2, 0])], new TableOutput(file, new TableHeader(2, false, key)));
        }

        _files.Run(Parsed).AssertRefused(1, "does not belong");
    }

    [Fact]
    public void ACohortIsSplitInTheParsedFormAndUnrelatedGenomesInTheSampled()
    {
        var random = new Random(2);
        string[] genomes = [.. Enumerable.Range(0, 4).Select(_ => random.Letters(Texts.Dna, 250_000))];
        _files.WithFasta("a.fa", Enumerable.Range(0, 40).Select(i => genomes[i % 4])).WithFasta("b.fa", genomes[0], genomes[1][..1000]);
        Assert.Equal(("parsed", 2), PlanOf(Undivided + " --split"));
        Assert.Equal(_files.Run(Undivided + " --min-length 30").Lines, _files.Run(Undivided + " --min-length 30 --split").Lines);

        _files.WithFasta("a.fa", genomes);
        Assert.Equal("sampled", PlanOf(Undivided + " --split").Form);
    }

    [Fact]
    public void AnUndividedRunOfALargeCohortNeedsNoMoreThanItsParts()
    {
        var triggers = new Succinct.Text.Parsing.Triggers();
        var sizes = new Succinct.Index.ParsedSizes(new(triggers, 2_000_000, 200_000_000, 200_000_000), 1_500_000, 25_000_000, 100_000, 50_000_000, 200_000_000, 0);
        var shape = new Succinct.Text.TextShape(6000, 1_000_000, 9_000_000, 1_000_000, 12_000_000_000, default);
        var model = new Succinct.Planning.MemoryModel(new(Alphabet.Dna, 4, true), default, 2) { Mining = new MiningOptions() };
        var resources = new ResourceOptions { Threads = 2 };

        Succinct.Planning.Plan parts = Succinct.Planning.Planner.ForParsedParts(model, shape, sizes, resources, limit: 0);

        Assert.True(parts.PeakBytes >= Succinct.Planning.Planner.ForText(model, shape, sizes, resources, limit: 0).PeakBytes);
        Assert.All(parts.Parts, part => Assert.True(parts.Gathering!.Value.Bytes <= part.Bytes));
    }

    private (string Form, int Parts) PlanOf(string command)
    {
        JsonElement plan = JsonDocument.Parse(_files.Run(command + " --plan").Output).RootElement;
        return (plan.GetProperty("index_form").GetString()!, plan.GetProperty("parts").GetArrayLength());
    }

    private void AssertGathers(string command, string summary, string options = "")
    {
        Outcome gathered = _files.Run(command + options);
        Assert.Equal(_files.Run(Undivided + options).Lines, gathered.Lines);
        Assert.Contains(summary, gathered.Error, StringComparison.Ordinal);
    }
}
