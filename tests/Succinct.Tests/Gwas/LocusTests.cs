using System.Text.Json;
using Succinct.Tests.Support;

namespace Succinct.Tests.Gwas;

/// <summary>In 120 genomes, a substitution in fooA and an island with barB each arose many times.</summary>
public sealed class LocusTests : IDisposable
{
    private const string Study = "gwas ~/all.fa --groups ~/t.tsv";
    private const string Genes = "--annotate ~/ref.gff --annotate ~/bar.fa";
    private const int Samples = 120, Codon = 1003 + 270;

    private readonly Sandbox _files = new();
    private readonly string[] _genomes;

    public LocusTests()
    {
        var random = new Random(8);
        string Codons(int count) => string.Concat(Enumerable.Range(0, count).Select(_ => random.Letters("ACG", 1) + random.Letters(Texts.Dna, 2)));
        string ancestor = random.Letters(Texts.Dna, 1003) + "ATG" + Codons(89) + "TCC" + Codons(100) + "TAA" + random.Letters(Texts.Dna, 4000);
        string island = Codons(150);
        (string[] genomes, double[] scores) = Cohorts.Descend(random, ancestor, Samples, 10, kept: (Codon - 100)..(Codon + 100));
        (bool[] mutant, bool[] gained) = (random.GetItems([true, false, false], Samples), random.GetItems([true, false, false], Samples));
        _genomes = [.. genomes.Select((genome, i) => genome.Insert(4500, gained[i] ? island : "").Remove(Codon + 1, 1).Insert(Codon + 1, mutant[i] ? "T" : "C"))
            .Select(genome => random.Pick(genome, Texts.ReverseComplement(genome)))];
        double[] noise = [.. genomes.Select(_ => random.NextDouble())];
        _files.With("ref.gff", $"##gff-version 3\nref\t.\tCDS\t1004\t1579\t.\t+\t0\tgene=fooA\n##FASTA\n>ref\n{ancestor}\n")
            .With("bar.fa", $">barB_1_X00001\n{island}\n")
            .WithStudy(
                _genomes,
                ("resistant", i => mutant[i] != (i % 30 == 0) ? 1 : 0),
                ("level", i => Math.Round(scores[i] + (mutant[i] ? 5 : 0) - (gained[i] ? 4 : 0) + noise[i], 2)),
                ("noise", i => Math.Round(noise[i], 2)),
                ("peaks", i => Math.Round(noise[i], 2) + (mutant[i] ? 8 : 0)),
                ("rare", i => i is 5 or 77 or 101 ? 1 : 0));
    }

    public void Dispose() => _files.Dispose();

    [Theory]
    [InlineData("sampled")]
    [InlineData("parsed")]
    public void APlantedCauseIsOneRowWithItsChange(string form)
    {
        (string, string)[] Found(string flags) =>
            [.. _files.Run($"{Study} {Genes} {flags} --index-form {form}").Rows().Select(row => (row["genes"], row["change"]))];

        Assert.Equal([("fooA", "fooA:p.S91F")], Found("--column resistant"));
        Assert.Equal([("fooA", "fooA:p.F91S")], Found("--column resistant --positive 0"));
        Assert.Equal([("fooA", "fooA:p.S91F"), ("barB", "absent")], Found("--column level"));
    }

    [Fact]
    public void TheChangeIsOneThatGoesWithTheTrait()
    {
        // Three stops share the codon of S91. A synonymous allele there is commoner than each, and has no effect.
        var random = new Random(3);
        string ancestor = File.ReadLines(_files.PathOf("ref.gff")).Last();
        string[] genomes = Cohorts.Descend(random, ancestor, Samples, 10, kept: (Codon - 100)..(Codon + 100)).Genomes;
        string[] codons = random.GetItems<string>([.. Enumerable.Repeat("TCC", 9), "TAA", "TAA", "TAG", "TAG", "TGA", "TGA", "TCT", "TCT", "TCT"], Samples);
        _files.WithStudy(
            genomes.Select((genome, i) => genome.Remove(Codon, 3).Insert(Codon, codons[i])), ("resistant", i => codons[i][1] == 'C' ? 0 : 1));

        Assert.Equal("fooA:p.S91*", _files.Run($"{Study} {Genes}").Rows()[0]["change"]);
    }

    [Fact]
    public void EveryFormatHasTheSameLoci()
    {
        Outcome table = _files.Run($"{Study} --column level --threads 1");
        Dictionary<string, string>[] rows = table.Rows();
        string[] letters = [.. rows.Select(row => _genomes[int.Parse(row["record"][4..], null) - 1][((int)row.Number("start") - 1)..(int)row.Number("end")])];

        Assert.Equal("locus genes change window windows carriers beta se p minus_log10_p r2 document record start end", table.Lines[0].Replace('\t', ' '));
        Assert.Equal(table.Output, _files.Run($"{Study} --column level --threads 4").Output);
        Assert.Equal(letters, _files.Run($"{Study} --column level --format fasta").Lines.Where(line => line[0] != '>'));
        Assert.Equal(
            rows.Select(row => $"{row["record"]} {row.Number("start") - 1} {row["end"]} l{row["locus"]}"),
            _files.Run($"{Study} --column level --format bed").Lines.Select(line => string.Join(' ', line.Split('\t')[..4])));
        Assert.Equal(
            rows.Select(row => row.Number("beta")),
            _files.Run($"{Study} --column level --format jsonl").Lines.Select(line => JsonDocument.Parse(line).RootElement.GetProperty("beta").GetDouble()));
        Assert.All(rows, (row, i) => Assert.True(letters[i].Contains(row["window"]) || letters[i].Contains(Texts.ReverseComplement(row["window"]))));

        double[][] carriers = [.. rows.Select(row => _genomes.Select(genome => Holds(genome, row["window"]) ? 1.0 : 0).ToArray())];
        Assert.Equal(Math.Pow(MathNet.Numerics.Statistics.Correlation.Pearson(carriers[0], carriers[1]), 2), rows[1].Number("r2"), 1e-6);
    }

    [Theory]
    [InlineData(31)]
    [InlineData(6)]
    public void TheHandOffListsEachTestsCarriers(int window)
    {
        string tests = $"{Study} --column resistant --rows tests --max-p 1 --window {window}";
        string[] windows = [.. _files.Run(tests).Rows().Select(row => row["window"])];

        Assert.Equal(
            windows.Select(word => word + string.Concat(_genomes.Select(genome => Holds(genome, word) ? "\t1" : "\t0"))),
            _files.Run(tests + " --format rtab").Lines.Skip(1));
        Assert.Equal(
            windows.Select(word => word + " |" + string.Concat(_genomes.Select((genome, i) => Holds(genome, word) ? $" all_{i + 1}" : ""))),
            _files.Run(tests + " --format pyseer").Lines.Select(line => System.Text.RegularExpressions.Regex.Replace(line, ":[1-9][0-9]*", "")));
    }

    [Fact]
    public void AnEmptyResultGivesTheBestTestAndALimitThatShowsIt()
    {
        Outcome empty = _files.Run($"{Study} --column noise");
        string advice = empty.Error[empty.Error.IndexOf("--max-p", StringComparison.Ordinal)..].Split(" shows")[0];

        Assert.Empty(empty.Rows());
        Assert.Matches(@"120 samples: heritability 0\.\d\d.\nMade [\d,]+ tests .* lambda \d.*\nThe limit on p is .*\nNo test passes.* times the limit",
            empty.Error);
        Assert.DoesNotContain("warning", empty.Error);
        Assert.Contains($"'{_files.Run($"{Study} --column noise --rows tests {advice}").Rows()[0]["window"]}'", empty.Error);
    }

    [Theory]
    [InlineData("--column peaks", "two separate peaks", "--cutoff 8")]
    [InlineData("--column rare --max-p 0.001", "has only 3 samples", "Loci that rest on under 5 samples")]
    [InlineData("--column resistant --model linear", "warning: On two groups", "logistic")]
    public void AWeakModelIsPointedOut(string flags, params string[] words)
    {
        string said = _files.Run($"{Study} {flags} --quiet").Error;

        Assert.All(words, word => Assert.Contains(word, said));
    }

    [Fact]
    public void ATraitOfOneLineageIsPointedOut()
    {
        var random = new Random(1);
        string[] Lineage() => Cohorts.Descend(random, random.Letters(Texts.Dna, 300), 20, 1).Genomes;
        string[] genomes = [.. Lineage().Select(genome => genome + "N" + _genomes[0]), .. Lineage().Select(genome => genome + "N" + _genomes[0])];
        _files.WithFasta("a.fa", genomes[..20]).WithFasta("b.fa", genomes[20..]).WithFasta("c.fa", genomes[0], genomes[0]);

        Assert.Matches("40 samples are few(.|\n)*follows one lineage", _files.Run("gwas ~/a.fa ~/b.fa").Error);
        Assert.Contains("nothing to test", _files.Run("gwas x=~/c.fa y=~/c.fa").Error);
    }

    [Fact]
    public void SignificantWarnsWhereItsBestRowsRestOnFewSamples()
    {
        string Said(string column) => _files.Run($"significant ~/all.fa --groups ~/t.tsv --column {column} --max-p 0.001 --min-length 31").Error;

        Assert.Contains("Under 5 samples lie behind 10 of the best 10 patterns", Said("rare"));
        Assert.DoesNotContain("samples lie behind", Said("resistant"));
        Assert.Contains("gwas", Said("resistant"));
    }

    [Fact]
    public void AResultEndsWithItsPlan()
    {
        var reading = new ReadOptions { Groups = new GroupTable(_files.PathOf("t.tsv"), "resistant") };
        RunPlan<GwasResult> plan = RunPlan.ForGwas([_files.PathOf("all.fa")], reading: reading);
        GwasResult result = plan.Run();
        GwasLocus locus = Assert.Single(result.Loci);

        Assert.Equal((Samples, GwasModel.Logistic, 0.05), (result.Samples, result.Model, Math.Round(result.MaxP * result.TestCount, 9)));
        Assert.Equal((result.Tests[0].Window, locus.Best.Carriers), (locus.Best.Window, locus.Best.Frequencies.Sum()));
        plan.Dispose();
        Assert.Throws<ObjectDisposedException>(() => result.Tests[0]);
    }

    private static bool Holds(string genome, string window) => genome.Contains(window) || genome.Contains(Texts.ReverseComplement(window));
}
