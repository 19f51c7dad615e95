using MathNet.Numerics.LinearAlgebra;
using Succinct.Algebra;
using Succinct.Basics;
using Succinct.Gwas;
using Succinct.Tests.Support;

namespace Succinct.Tests.Gwas;

public sealed class ModelTests : IDisposable
{
    private const string Study = "gwas ~/all.fa --groups ~/t.tsv";
    private const string AllTests = "--rows tests --max-p 1 --min-frequency 3";
    private const int Samples = 45;

    private readonly Sandbox _files = new();

    public void Dispose() => _files.Dispose();

    [Theory]
    [InlineData("level", 31, Texts.Dna, "--index-form sampled")]
    [InlineData("level", 40, Texts.Dna, "--index-form parsed --trigger-length 5 --phrase-length 8 --covariate age --covariate site")]
    [InlineData("mic", 6, "ACDEFGHIKLMNPQRSTVWY", "--transform log2")]
    [InlineData("status", 20, Texts.Dna, "--index-form parsed")]
    [InlineData("status", 12, Texts.Dna, "--covariate age --covariate site")]
    [InlineData("status", 31, Texts.Dna, "--model linear")]
    public void EveryTestAgreesWithDenseAlgebra(string column, int window, string letters, string flags)
    {
        (string[] genomes, double[] levels) = WriteStudy(letters);
        int[] kept = [.. Enumerable.Range(0, Samples).Where(i => i != 7)];
        Vector<double> Column(Func<int, double> value) => CreateVector.DenseOfEnumerable(kept.Select(value));
        string Strand(string word) => letters == Texts.Dna ? new[] { word, Texts.ReverseComplement(word) }.Min(StringComparer.Ordinal)! : word;
        var sets =
            kept.SelectMany(i => Enumerable.Range(0, genomes[i].Length - window + 1), (i, at) => (Sample: i, Word: Strand(genomes[i].Substring(at, window))))
            .Distinct().GroupBy(found => found.Word, found => found.Sample).Where(word => word.Count() >= 3 && word.Count() <= kept.Length - 3)
            .GroupBy(word => string.Join(' ', word))
            .ToDictionary(set => set.Select(word => word.Key).Min(StringComparer.Ordinal)!,
                set => (Windows: set.Count(), X: Column(i => set.First().Contains(i) ? 1 : 0)));
        Vector<double>[] effects = [Column(_ => 1), Column(i => i * 37 % 50), Column(i => i % 3 == 0 ? 1 : 0), Column(i => i % 3 == 1 ? 1 : 0)];
        Matrix<double> design = CreateMatrix.DenseOfColumnVectors(flags.Contains("--covariate") ? effects : effects[..1]);
        (Matrix<double> kinship, Vector<double> trait) =
            (DenseModels.Kinship(sets.Values.Select(set => set.X)), Column(i => column != "status" ? levels[i] : levels[i] > 0 ? 1 : 0));
        var model = column == "status" && !flags.Contains("linear") ? DenseModels.Logistic(kinship, design, trait) : DenseModels.Linear(kinship, design, trait);

        Outcome outcome = _files.Run($"{Study} --column {column} --window {window} {AllTests} {flags} --threads 3");

        Assert.Equal(sets.Keys.Order(), outcome.Rows().Select(row => row["window"]).Order());
        Assert.All(outcome.Rows(), row =>
        {
            (int windows, Vector<double> x) = sets[row["window"]];
            (double beta, double error, double p) = model(x);
            Assert.Equal((windows, x.Sum()), (row.Number("windows"), row.Number("carriers")));
            Assert.Equal(beta, row.Number("beta"), 1e-3 * error);
            Assert.Equal(error, row.Number("se"), 1e-3 * error);
            Assert.Equal(-Math.Log10(p), row.Number("minus_log10_p"), 1e-2);
        });
        Assert.Equal(outcome.Rows().Select(row => row.Number("p")).Order(), outcome.Rows().Select(row => row.Number("p")));
        Assert.Equal(outcome.Output, _files.Run($"{Study} --column {column} --window {window} {AllTests} {flags} --threads 1").Output);
    }

    [Fact]
    public void ASavedIndexAndTwoDatabasesGiveTheSameRows()
    {
        (string[] genomes, double[] levels) = WriteStudy();
        string expected = _files.Run($"{Study} --column status {AllTests}").Output;
        _files.WithFasta("1.fa", genomes.Where((_, i) => i != 7 && levels[i] > 0)).WithFasta("0.fa", genomes.Where((_, i) => i != 7 && levels[i] <= 0));
        Assert.Empty(_files.Run("index ~/all.fa --index-form parsed -o ~/all.sidx").Lines);

        Assert.Equal(expected, _files.Run($"gwas ~/all.sidx --groups ~/t.tsv --column status {AllTests}").Output);
        Assert.Equal(expected, _files.Run($"gwas ~/1.fa ~/0.fa {AllTests}").Output);
    }

    [Fact]
    public void TheKinshipOfTheTestsGivesTheSameRowsFromATable()
    {
        WriteStudy();
        Outcome own = _files.Run($"{Study} --column level {AllTests}");
        string[] table = _files.Run($"{Study} --column level {AllTests} --format kinship").Lines;

        // As R writes it: with commas, no corner, and the rows in another order.
        _files.With("k.tsv", string.Join('\n', table)).With("k.csv", string.Join('\n', [table[0][1..], .. table.Skip(1).Reverse()]).Replace('\t', ','));

        Assert.Equal(own.Lines, _files.Run($"{Study} --column level {AllTests} --kinship ~/k.tsv").Lines);
        Assert.Equal(own.Lines, _files.Run($"{Study} --column level {AllTests} --kinship ~/k.csv").Lines);
    }

    [Fact]
    public void ABadKinshipTableIsRefusedWithItsPlace()
    {
        WriteStudy();
        string[] table = _files.Run($"{Study} --column level {AllTests} --format kinship").Lines;
        Outcome With(params IEnumerable<string> lines) => _files.With("k.tsv", string.Join('\n', lines)).Run($"{Study} --column level --kinship ~/k.tsv");

        With(table.SkipLast(1)).AssertRefused(1, "k.tsv", "no row", "all_45");
        With(table.Select(line => line.Replace("all_2\t", "other\t"))).AssertRefused(1, "k.tsv, line 1", "no column", "all_2");
        With([.. table, table[1]]).AssertRefused(1, "line 46", "second row");
        With([.. table.SkipLast(1), table[^1] + "x"]).AssertRefused(1, "line 45", "all_45", "number");
        With([table[0], table[1] + "9", .. table.Skip(2)]).AssertRefused(1, "line 45", "symmetric");
        With([table[0], .. table.Skip(1).Select((line, i) => line.Split('\t')[0] + string.Concat(table.Skip(1).Select((_, j) => $"\t{Math.Abs(i - j)}")))])
            .AssertRefused(1, "k.tsv", "distances");
    }

    [Theory]
    [InlineData("--column same", 1, "every matched sample")]
    [InlineData("--column level --covariate same", 1, "'same' is the same")]
    [InlineData("--column level --covariate age --covariate months", 1, "'months' is collinear with 'age'")]
    [InlineData("--column age --covariate months", 1, "follows wholly from the covariates")]
    [InlineData("--column level --covariate id", 1, "needs at least 46")]
    [InlineData("--column level --transform log2", 1, "no logarithm")]
    [InlineData("--column level --model logistic", 2, "--cutoff")]
    [InlineData("--column status --transform log2", 2, "two groups")]
    [InlineData("--column site", 2, "--positive")]
    [InlineData("--column status --min-frequency 60%", 2, "--min-frequency")]
    [InlineData("--column status --alpha 0.1 --max-p 0.1", 2, "only one")]
    [InlineData("--column status --max-p 0", 2, "above 0")]
    [InlineData("--column status --format rtab", 2, "--rows tests")]
    [InlineData("--column status --max-memory 20M", 1, "--max-memory")]
    public void WhatCannotBeModelledIsRefused(string flags, int exitCode, string words)
    {
        WriteStudy();

        _files.Run($"{Study} {flags}").AssertRefused(exitCode, words);
    }

    [Fact]
    public void ATraitIsNeeded()
    {
        WriteStudy();

        _files.Run("gwas ~/all.fa").AssertRefused(2, "--groups");
        _files.Run("gwas ~/all.fa ~/all.fa --covariate age").AssertRefused(2, "--groups");
    }

    [Fact]
    public void TooManySamplesAreRefusedBeforeTheirFilesAreRead()
    {
        _files.With("broken.fa", ">a\nACGT\n\0\0\0").WithFasta("a.fa", "ACGT")
            .With("many.list", string.Concat(Enumerable.Range(0, GwasOptions.MostSamples).Select(i => $"s{i} a.fa\n"))).With("one.list", "x broken.fa\n");

        _files.Run("gwas ~/many.list ~/one.list --alphabet dna").AssertRefused(2, "at most 20,000 samples", "20,001");
    }

    [Fact]
    public void AFitThatDoesNotConvergeSaysWhatToTry()
    {
        var study = new Study([0, 1, 2, 3], [1, 1, 0, 0], [[0.5, 0.5, 0.5, 0.5]]);
        using var kinship = new SymmetricMatrix(4);
        (kinship[0, 0], kinship[0, 1], kinship[1, 1]) = (1, 1, 1);
        using var projection = new Projection(kinship, study.Fixed, new Job(1));

        Assert.Contains("--model linear", Assert.Throws<InputException>(() => LogisticModel.Fit(study, kinship, projection, new Job(1), mostSteps: 2)).Message);
    }

    [Fact]
    public void ATestThatRepeatsACovariateHasAPOfOne()
    {
        (string[] genomes, double[] levels) = WriteStudy();
        _files.WithStudy(genomes.Select((genome, i) => i % 2 == 0 ? genome + "N" + new string('A', 31) : genome),
            ("level", i => levels[i]), ("even", i => i % 2));

        Dictionary<string, string> last = _files.Run($"{Study} --column level --covariate even {AllTests}").Rows()[^1];

        Assert.Equal((new string('A', 31), "0", "inf", "1"), (last["window"], last["beta"], last["se"], last["p"]));
    }

    [Fact]
    public void ALabelThatOnlyOneGroupHasDoesNotStopTheFit()
    {
        (string[] genomes, double[] levels) = WriteStudy();
        _files.WithStudy(genomes, ("status", i => levels[i] > 0 ? 1 : 0), ("ward", i => levels[i] > 0 && i % 3 == 0 ? "east" : "west"));

        Assert.NotEmpty(_files.Run($"{Study} --column status --covariate ward {AllTests}").Rows());
    }

    [Fact]
    public void TextHasTestsButNoLoci()
    {
        string Lines(string verdict) => string.Concat(Enumerable.Range(0, 30).Select(i => $"film {i % 5} was very {verdict} said critic {i % 7}\n"));
        _files.With("good.txt", Lines("fine")).With("bad.txt", Lines("poor"));

        Assert.Equal("fine said", _files.Run("gwas ~/good.txt ~/bad.txt --alphabet words --window 2 --max-p 1").Rows()[0]["window"]);
        _files.Run("gwas ~/good.txt ~/bad.txt --alphabet words --rows loci").AssertRefused(2, "--rows tests");
    }

    /// <summary>One sample lacks its values.</summary>
    private (string[] Genomes, double[] Levels) WriteStudy(string letters = Texts.Dna)
    {
        var random = new Random(3);
        (string[] genomes, double[] scores) = Cohorts.Descend(random, random.Letters(letters, 500), Samples, 3, letters: letters);
        double[] levels = Array.ConvertAll(scores, score => Math.Round(score - scores.Average() + (2 * random.NextDouble()) - 1, 3));
        Func<int, object> Unless(Func<int, object> value) => i => i == 7 ? "NA" : value(i);
        _files.WithStudy(
            genomes,
            ("level", Unless(i => levels[i])),
            ("mic", Unless(i => Math.Round(Math.Pow(2, levels[i]), 9))),
            ("status", Unless(i => levels[i] > 0 ? 1 : 0)),
            ("age", i => i * 37 % 50),
            ("months", i => 12 * (i * 37 % 50)),
            ("site", i => $"site{i % 3}"),
            ("id", i => $"n{i}"),
            ("same", _ => 1));
        return (genomes, levels);
    }
}
