using System.Text.Json.Nodes;
using Succinct.Tests.Support;

namespace Succinct.Tests.Mining;

public sealed class MarkerTests
{
    [Fact]
    public void RegionsAreThoseOfTheDefinition()
    {
        int regions = 0;
        for (int seed = 0; seed < 24; seed++)
        {
            var random = new Random(seed);
            string core = random.Letters(Texts.Dna, 120), island = random.Letters(Texts.Dna, 40);
            string[][] positive = Genomes(random, core, island, random.Next(1, 6), 0.85), negative = Genomes(random, core, island, random.Next(1, 4), 0.2);
            var options = new MarkerOptions
            {
                Window = random.Pick(4, 7, 10, 33),
                MinSupport = Threshold.Count(random.Pick(1, positive.Length, (positive.Length + 1) / 2)),
                MinGrowth = random.Pick<decimal?>(null, 2),
                MinSpecific = random.Pick<int?>(null, 0, 0),
            };
            bool bothStrands = random.Next(3) > 0;
            using Sandbox sandbox = Saved(positive, negative);
            using var sequences = SequenceSet.Read(
                [sandbox.PathOf("pos"), sandbox.PathOf("neg")], new ReadOptions { Alphabet = Alphabet.Dna, Strand = bothStrands ? Strand.Both : Strand.Forward });
            using var index = SequenceIndex.Build(sequences, seed % 2 == 0 ? new IndexOptions() : new IndexOptions { Form = IndexForm.Parsed, TriggerLength = 3, PhraseLength = 5 });
            string[] expected = Naive(positive, negative, options, bothStrands);

            Assert.Equal(expected, index.FindMarkers(options).Select(marker =>
                $"{marker.RecordName} {marker.Place.Start} {marker.Specific} {marker.Frequencies[0]} {marker.Frequencies[1]} {marker}"));
            regions += expected.Length;
        }

        Assert.True(regions > 50);
    }

    [Fact]
    public void EveryFormatAndSavedFormHasTheSameRegion()
    {
        var random = new Random(1);
        string left = random.Letters(Texts.Dna, 99) + "A", right = "A" + random.Letters(Texts.Dna, 99), gene = $"C{random.Letters(Texts.Dna, 78)}C";
        string region = left[70..] + gene + right[..30];
        using Sandbox sandbox = Saved([[left + gene + right]], [[left + right]]).With("genes.fa", $">a,b a pump\n{Texts.ReverseComplement(gene)}\n");
        string[] Run(string flags) => sandbox.Run($"markers ~/pos ~/neg {flags}").Lines;
        const string Genes = "--annotate ~/genes.fa --min-specific 60 --window 31 --top 1";
        string[] table = Run("--min-specific 0");
        string row = table[1][..table[1].LastIndexOf('\t')];

        Assert.Equal(["document\trecord\tstart\tend\tlength\tspecific\tpos\tneg\tsequence", $"p0\tp0_1\t71\t210\t140\t80\t1\t0\t{region}"], table);
        Assert.Equal(["p0_1\t70\t210\tr1\t0\t+\tp0"], Run("--format bed"));
        Assert.Equal([@">r1 document=p0 record=p0_1 start=71 end=210 length=140 specific=80 pos=1 neg=0 genes=a\x2cb", region], Run($"{Genes} --format fasta"));
        Assert.Equal($"a,b\ta pump\t1\t{row}\ta\\x2cb\t{region}", Run($"{Genes} --format genes")[1]);
        JsonNode json = JsonNode.Parse(Assert.Single(Run($"{Genes} --format jsonl")))!;
        Assert.Equal((210, 1, "a,b", region), ((int)json["end"]!, (int)json["frequencies"]!["pos"]!, (string?)json["genes"]![0], (string?)json["sequence"]));
        foreach (string form in (string[])["sampled", "parsed"])
        {
            Assert.Empty(sandbox.Run($"index ~/pos ~/neg --index-form {form} -o ~/{form}.sidx").Lines);
            Assert.Equal(table, sandbox.Run($"markers ~/{form}.sidx").Lines);
        }

        Assert.Contains("lower --min-specific to 80", sandbox.Run("markers ~/pos ~/neg --min-specific 81").Error, StringComparison.Ordinal);
        sandbox.Run("markers ~/pos ~/neg --format rtab").AssertRefused(2, "rtab");
        sandbox.Run("markers ~/pos").AssertRefused(2, "markers compares two");
    }

    [Fact]
    public void AShorterWindowIsAdvisedWhereOneWouldPass()
    {
        var random = new Random(2);
        string conserved = random.Letters(Texts.Dna, 20);
        string[] Virus(char flank) => [random.Letters(Texts.Dna, 100) + flank + conserved + flank + random.Letters(Texts.Dna, 100)];
        using Sandbox sandbox = Saved([Virus('A'), Virus('C'), Virus('G')], [[random.Letters(Texts.Dna, 200)]]);

        Assert.Contains("try --window 20 --min-specific 0", sandbox.Run("markers ~/pos ~/neg").Error, StringComparison.Ordinal);
        Assert.EndsWith(conserved, sandbox.Run("markers ~/pos ~/neg --window 20 --min-specific 0").Lines[1], StringComparison.Ordinal);
    }

    [Fact]
    public void ProteinHasAShorterWindow()
    {
        using Sandbox sandbox = new Sandbox().WithFasta("pos.fa", "MKVLEEFIPQWWHHRRDDSTLLK").WithFasta("neg.fa", "MKVLEEFIPQWA");

        Assert.Equal("pos_1\tpos_1\t3\t23\t21\t12\t1\t0\tVLEEFIPQWWHHRRDDSTLLK", sandbox.Run("markers ~/pos.fa ~/neg.fa").Lines[1]);
    }

    private static string[][] Genomes(Random random, string core, string island, int count, double chance) => [.. Enumerable.Range(0, count).Select(_ =>
    {
        string genome = core.Insert(60, random.NextDouble() < chance ? island : "");
        genome = random.Next(2) == 0 ? genome : Texts.ReverseComplement(genome);
        genome = string.Concat(genome.Select(letter => random.Next(60) == 0 ? "ACGTN"[random.Next(5)] : letter));
        int cut = random.Next(1, core.Length);
        return new[] { genome[..cut], genome[cut..] };
    })];

    private static Sandbox Saved(string[][] positive, string[][] negative)
    {
        var sandbox = new Sandbox();
        Assert.All(positive, (genome, i) => sandbox.WithFasta($"pos/p{i}.fa", genome));
        Assert.All(negative, (genome, i) => sandbox.WithFasta($"neg/n{i}.fa", genome));
        return sandbox;
    }

    private static string[] Naive(string[][] positive, string[][] negative, MarkerOptions options, bool bothStrands)
    {
        int window = options.Window!.Value;
        string Canonical(string letters) => letters.Contains('N', StringComparison.Ordinal) ? ""
            : bothStrands ? new[] { letters, Texts.ReverseComplement(letters) }.Min(StringComparer.Ordinal)! : letters;
        string[] WindowsOf(string record) => [.. Enumerable.Range(0, Math.Max(0, record.Length - window + 1)).Select(start => Canonical(record.Substring(start, window)))];
        HashSet<string>[] SetsOf(string[][] genomes) => [.. genomes.Select(genome => genome.SelectMany(WindowsOf).Where(letters => letters != "").ToHashSet())];
        (HashSet<string>[] held, HashSet<string>[] others) = (SetsOf(positive), SetsOf(negative));
        (int Positive, int Negative) PairOf(string letters) => (held.Count(set => set.Contains(letters)), others.Count(set => set.Contains(letters)));
        HashSet<string> unplaced = [.. held.SelectMany(set => set).Where(letters => PairOf(letters) is var (first, second)
            && first >= options.MinSupport!.Value.AtLeast(positive.Length)
            && (second == 0 || first * negative.Length >= options.MinGrowth * second * positive.Length))];
        List<(int Specific, string Record, int Start, string Line)> regions = [];
        while (unplaced.Count > 0)
        {
            int best = Enumerable.Range(0, held.Length).MaxBy(genome => held[genome].Count(unplaced.Contains));
            foreach ((int number, string record) in positive[best].Index())
            {
                string[] windows = WindowsOf(record);
                int[] starts = [.. Enumerable.Range(0, windows.Length).Where(start => unplaced.Contains(windows[start]))];
                int group = 0;
                foreach (int[] joined in starts.Select((start, i) => (start, group += i > 0 && start - starts[i - 1] > 2 * window ? 1 : 0))
                    .GroupBy(entry => entry.Item2, entry => entry.start).Select(entries => entries.ToArray()))
                {
                    int length = joined[^1] + window - joined[0];
                    int specific = Enumerable.Range(joined[0], length)
                        .Select(at => windows[Math.Max(0, at - window + 1)..Math.Min(windows.Length, at + 1)].Where(letters => letters != "").ToArray())
                        .Count(over => over.Length > 0 && over.All(unplaced.Contains));
                    (int first, int second) = joined.CountBy(start => PairOf(windows[start])).MaxBy(pair => (pair.Value, pair.Key.Positive, -pair.Key.Negative)).Key;
                    string name = $"p{best}_{number + 1}";
                    regions.Add((specific, name, joined[0], $"{name} {joined[0]} {specific} {first} {second} {record.Substring(joined[0], length)}"));
                }
            }

            unplaced.ExceptWith(held[best]);
        }

        return [.. regions.Where(region => region.Specific >= (options.MinSpecific ?? window))
            .OrderByDescending(region => region.Specific).ThenBy(region => region.Record, StringComparer.Ordinal).ThenBy(region => region.Start).Select(region => region.Line)];
    }
}
