using System.Text;
using Succinct.Tests.Mining;
using Succinct.Tests.Support;
using Succinct.Text.Parsing;
using Succinct.Traversal;

namespace Succinct.Tests.Planning;

public sealed class PartMiningTests
{
    private enum Layout
    {
        FilesInFolders,
        RecordsInFiles,
        RecordsInOneGroupedFile,
    }

    [Theory]
    [InlineData(IndexForm.Sampled)]
    [InlineData(IndexForm.Parsed)]
    public void TinyPartsFindWhatBruteForceFinds(IndexForm form)
    {
        int patterns = 0, mostParts = 0;
        Seeded.Check(150, random =>
        {
            bool emerging = random.Next(2) == 0;
            Layout layout = random.Pick(Enum.GetValues<Layout>());
            Study study = Draw(random, emerging ? 2 : random.Next(1, 5), layout);
            Criterion criterion = emerging ? DrawEmerging(random, study.Databases) : DrawFrequent(random, study.Databases);
            int minLength = random.Pick(1, 1, 2, 5);
            var options = new MiningOptions
            {
                Patterns = random.Pick(Enum.GetValues<PatternSelection>()),
                MinLength = minLength,
                MaxLength = random.Pick(int.MaxValue, int.MaxValue, minLength + random.Next(8)),
                Buffers = new MiningBuffers(BlockRows: random.Pick(3, 64, 4096), PlainNodes: 64, SpoolBytes: random.Pick(0, 1 << 20)),
            };
            var resources = new ResourceOptions { Split = true, MostPartSlots = random.Pick(1, 60, 1000), Threads = random.Next(1, 4), SampleRate = random.Pick(1, 3, 16) };
            Triggers triggers = random.Triggers();
            resources = resources with { Form = form, TriggerLength = triggers.Length, PhraseLength = triggers.Spacing };
            using var files = new Sandbox();
            (string[] arguments, ReadOptions reading) = Write(study, layout, files);

            using RunPlan plan = RunPlan.ForMining(arguments, criterion, options, reading, resources);
            List<Row> found = [.. plan.MineParts().Select(pattern => new Row(pattern.ToString(), [.. pattern.Frequencies]))];

            Succinct.Mining.Rules.Rule rule = criterion.Bind(study.Databases);
            Assert.Equal(study.MineByBruteForce(frequencies => rule.Passes(frequencies), options), found);
            Assert.Equal(study.Alphabet == Texts.Dna ? form : IndexForm.Sampled, plan.Form);
            (patterns, mostParts) = (patterns + found.Count, Math.Max(mostParts, plan.Parts.Count));
        });
        Assert.True(patterns > 1000 && mostParts > 8, $"{patterns} patterns, {mostParts} parts");
    }

    [Theory]
    [InlineData("--patterns closed")]
    [InlineData("--patterns maximal")]
    [InlineData("--patterns minimal")]
    [InlineData("--patterns all --max-length 12")]
    [InlineData("--top 25")]
    public void ThousandsOfRecordsGiveTheBytesOfTheUndividedRun(string selection)
    {
        var random = new Random(5);
        string genome = random.Letters(Texts.Dna, 6000);
        string[] Reads(int count) => [.. Enumerable.Range(0, count).Select(_ => genome.Substring(random.Next(5960), 40))];
        using Sandbox files = new Sandbox().WithFasta("a.fa", Reads(1200)).WithFasta("b.fa", Reads(500));
        string command = $"emerging ~/a.fa ~/b.fa --min-support 3 --min-growth 1.2 {selection}";

        string[] undivided = files.Run(command).Lines;

        Assert.True(undivided.Length > 25);
        Assert.Equal(undivided, files.Run(command + " --split").Lines);
        Assert.Equal(undivided, files.Run(command + " --split --index-form parsed --trigger-length 6 --phrase-length 8").Lines);
    }

    [Fact]
    public void RunsOfRecordsAreEachInOnePart()
    {
        var random = new Random(6);
        using Sandbox files = new Sandbox().WithFasta("a.fa", Enumerable.Range(0, 900).Select(_ => "GATTACA" + random.Letters(Texts.Dna, random.Next(30))));
        Criterion criterion = Criterion.Frequent(new FrequencyRange(Threshold.Count(800), Threshold.All));

        using RunPlan plan = RunPlan.ForMining([files.PathOf("a.fa")], criterion, resources: new ResourceOptions { Split = true, MostPartSlots = 5000 });

        Assert.InRange(plan.Parts.Count, 4, 8);
        Assert.Equal(plan.Symbols, plan.Parts.Sum(part => part.Symbols) - ((plan.Parts.Count - 1) * plan.Parts[0].Symbols));
        Assert.Equal([900], plan.MineParts().Single(pattern => pattern.ToString() == "GATTACA").Frequencies);
    }

    private static Study Draw(Random random, int databases, Layout layout)
    {
        string alphabet = random.Pick(Texts.Dna, Texts.Dna, "a", "ab", "abcdefghijk");
        int count = databases + random.Next(10);
        string[] family = random.Family(alphabet, 2 * count, 40);
        (int, string[])[] documents = [.. Enumerable.Range(0, count).Select(i => (
            i < databases ? i : random.Next(layout == Layout.RecordsInOneGroupedFile ? -1 : 0, databases),
            family.AsSpan(2 * i, alphabet == Texts.Dna || layout == Layout.FilesInFolders ? random.Pick(1, 1, 1, 2, 2, 0) : 1).ToArray()))];
        random.Shuffle(documents);
        return new Study(alphabet, alphabet == Texts.Dna && random.Next(3) > 0, documents);
    }

    private static Criterion DrawEmerging(Random random, Database[] databases) =>
        Criterion.Emerging(Threshold.Count(random.Next(databases[0].Documents) + 1), random.Pick<decimal?>(null, 0, 0.5m, 1, 1.5m, 3));

    private static Criterion DrawFrequent(Random random, Database[] databases)
    {
        int positive = random.Next(databases.Length);
        return Criterion.Frequent(databases.Select((database, i) =>
        {
            int least = i == positive || random.Next(3) == 0 ? random.Next(database.Documents) + 1 : 0;
            return new FrequencyRange(Threshold.Count(least), random.Next(2) == 0 ? Threshold.All : Threshold.Count(random.Next(least, database.Documents + 1)));
        }));
    }

    private static (string[] Arguments, ReadOptions Reading) Write(Study study, Layout layout, Sandbox files)
    {
        var reading = new ReadOptions { Alphabet = study.Alphabet == Texts.Dna ? Alphabet.Dna : Alphabet.Text, Strand = study.BothStrands ? Strand.Both : Strand.Forward };
        var groups = new StringBuilder("sample\tgroup\n");
        Dictionary<string, string> contents = [];
        foreach ((int number, (int database, string[] segments)) in study.Documents.Index())
        {
            string file = layout switch { Layout.FilesInFolders => $"d{database}/{number}.fa", Layout.RecordsInFiles => $"d{database}.fa", _ => "all.fa" };
            string sequence = string.Join(layout == Layout.FilesInFolders ? "\n>contig\n" : "N", segments);
            contents[file] = $"{contents.GetValueOrDefault(file)}>s{number}\n{sequence}\n";
            groups.Append('s').Append(number).Append(database < 0 ? "\tNA\n" : $"\td{database}\n");
        }

        contents.ToList().ForEach(file => files.With(file.Key, file.Value));
        return layout == Layout.RecordsInOneGroupedFile
            ? ([files.PathOf("all.fa")], reading with { Groups = new GroupTable(files.With("groups.tsv", groups.ToString()).PathOf("groups.tsv")) { RequirePositive = false } })
            : ([.. study.Databases.Select(database => files.PathOf(database.Name + (layout == Layout.RecordsInFiles ? ".fa" : "")))], reading);
    }
}
