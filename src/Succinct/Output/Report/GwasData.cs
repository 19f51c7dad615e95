using System.Text.Json.Nodes;
using Succinct.Changes;
using Succinct.Gwas;
using Succinct.Mining.Rules;
using Succinct.Text;
using Succinct.Traversal;
using static Succinct.Output.Report.ReportText;

namespace Succinct.Output.Report;

/// <summary>What the report of a study draws from. Every list has a limit, which bounds the file.</summary>
internal sealed class GwasData(GwasFindings findings)
{
    private const int MostRows = 500, MostInTree = 12, MostGenesTold = 4, MostClades = 1500, QuantileSteps = 300;

    private readonly Study _study = findings.Study;
    private readonly GwasRemarks _remarks = new(findings);

    public JsonObject Describe()
    {
        TraitLocus[] loci = [.. findings.Loci.Take(MostRows)];
        return new()
        {
            ["run"] = Run(),
            ["caveats"] = List(_remarks.Warnings().Concat(findings.Corpus.Report.Warnings).Take(MostNotes), caveat => Name(caveat, SentenceBytes)),
            ["lociCount"] = findings.Loci.Length,
            ["passing"] = findings.Passing.Length,
            ["loci"] = List(loci, Describe),
            ["tests"] = List(findings.Passing.Take(findings.Rows == GwasRows.Tests ? MostRows : 0), Describe),
            ["quantiles"] = List(Quantiles(), point => new JsonArray(Math.Round(point.Expected, 3), Math.Round(point.Observed, 3))),
            ["manhattan"] = findings.Tests.Count == 0 || findings.Corpus.Alphabet.IsText() ? null : Manhattan.Describe(findings, loci),
            ["tree"] = Tree(),
        };
    }

    private JsonObject Run()
    {
        JsonObject run = ReportData.InputOf(findings.Corpus);
        run["trait"] = _study.Column is { } column ? Name((findings.Run.Options.Transform == TraitTransform.Log2 ? "log₂ " : "") + column) : null;
        (run["isMeasurement"], run["model"], run["tests"], run["window"]) = (_study.IsMeasurement, _remarks.Model, findings.Tests.Count, findings.Tests.Window);
        (run["limit"], run["threshold"]) = (Figures.PowerOfTen(findings.Limit.Log10), findings.Limit.MinusLog10);
        (run["heritability"], run["inflation"]) = findings.Tests.Count == 0 ? default((double?, double?)) : (findings.Heritability, findings.Inflation);
        (run["outcome"], run["leastSupport"]) = (Name(_remarks.Notes().Last(), SentenceBytes), PresenceTest.LeastSupport);
        run["notes"] = List(findings.Corpus.Report.Notes.Take(MostNotes), note => Name(note, SentenceBytes));
        return run;
    }

    private JsonObject Describe(int test) => new()
    {
        ["window"] = Name(findings.WindowOf(test)),
        ["windows"] = findings.Tests[test].Windows,
        ["carriers"] = findings.Tests[test].Carriers,
        ["frequencies"] = List(findings.FrequenciesOf(test), frequency => frequency),
        ["beta"] = Math.Round(findings.EffectOf(test).Beta, 3),
        ["p"] = Figures.PowerOfTen(findings.PValueOfTest(test).Log10),
        ["height"] = Math.Round(findings.PValueOfTest(test).MinusLog10, 3),
    };

    /// <summary>The report speaks of the allele that goes with the trait, whose holders may be those that lack the best window.</summary>
    private JsonObject Describe(TraitLocus locus)
    {
        (DocumentSet carriers, bool isRaising, Catalog catalog) =
            (findings.Tests.CarriersOf(locus.Test), findings.EffectOf(locus.Test).Beta >= 0, findings.Corpus.Catalog);
        bool Holds(int place) => carriers.Contains(_study.Documents[place]) == isRaising;
        static string Listed(Change? change) => Name(string.Join(", ", change?.Items ?? []));
        ILookup<bool, double> values = _study.Values.Index().ToLookup(sample => Holds(sample.Index), sample => sample.Item);

        JsonObject row = Describe(locus.Test);
        (row["row"], row["genes"], row["geneCount"]) = (locus.Number, PlaceData.GenesOf(locus.Genes), locus.Genes.Length);
        row["nextGenes"] = List(locus.Genes.Skip(1).Take(MostGenesTold), gene => Name(gene.Name));
        (row["gene"], row["product"]) = (Name(locus.Genes.FirstOrDefault()?.Name ?? ""), Name(locus.Genes.FirstOrDefault()?.Product ?? ""));
        (row["change"], row["bestChange"], row["changeCaveat"]) = (Listed(locus.Change), Listed(locus.BestChange), locus.Change?.Caveat);
        (row["r2"], row["length"], row["support"]) = (Math.Round(locus.R2, 2), locus.Best.Length, _remarks.SupportOf(locus.Test));
        (row["holders"], row["meanWith"], row["meanWithout"]) = (values[true].Count(), values[true].Average(), values[false].Average());
        (row["origins"], row["runs"]) = (findings.Tree.FewestChanges(Holds), locus.Number <= MostInTree ? Runs(Holds) : null);
        row["place"] = PlaceData.Describe(catalog, new RecordPlace(locus.Best.Record, locus.Best.Start, IsReverse: false));
        return row;
    }

    /// <summary>The places where runs of holders start and end, in turn.</summary>
    private JsonArray Runs(Func<int, bool> holds) =>
        List(Enumerable.Range(0, _study.Samples + 1).Where(place => (place > 0 && holds(place - 1)) != (place < _study.Samples && holds(place))),
            place => place);

    /// <summary>Clades are drawn from the root down, as far as a screen can tell them apart.</summary>
    private JsonObject Tree() => new()
    {
        ["names"] = List(_study.Documents, document => Name(findings.Corpus.Catalog.DocumentName(document), NameBytes / 4)),
        ["values"] = List(_study.Values, value => (float)value),
        ["clades"] = List(
            findings.Tree.Clades.OrderBy(clade => clade.End - clade.First).TakeLast(MostClades),
            clade => new JsonArray(clade.First, clade.Middle, clade.End, (float)clade.Height)),
    };

    /// <summary>Observed against expected −log₁₀ p, at ranks that lie evenly along the axis.</summary>
    private IEnumerable<(double Expected, double Observed)> Quantiles()
    {
        float[] statistics = findings.Statistics;
        return Enumerable.Range(0, statistics.Length == 0 ? 0 : QuantileSteps + 1)
            .Select(step => (int)Math.Round(Math.Pow(statistics.Length, 1 - ((double)step / QuantileSteps)))).Distinct()
            .Select(rank => (Math.Log10((statistics.Length + 1.0) / rank), findings.PValueOf(statistics[^rank]).MinusLog10));
    }
}
