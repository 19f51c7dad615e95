using System.Globalization;
using System.Text;
using Succinct.Basics;
using Succinct.Mining;
using Succinct.Mining.Rules;

namespace Succinct.Gwas;

/// <summary>What the summary and the report say of a study: its figures, and where its model is known to be weak.</summary>
internal sealed class GwasRemarks(GwasFindings findings)
{
    private const int FewSamples = 100, SmallGroup = 10, RowsChecked = 20;

    /// <summary>
    /// The shares of a trait's variance that one clade, or one cut through its values, must explain. A cut through a flat spread explains 75%.
    /// </summary>
    private const double FollowsClade = 0.7, HasTwoPeaks = 0.8;

    private readonly Study _study = findings.Study;
    private readonly GwasOptions _options = findings.Run.Options;
    private readonly GwasRows _rows = findings.Rows;

    public string Model => $"{(_study.Model == GwasModel.Linear ? "linear" : "logistic")} mixed model";

    /// <summary>The study in figures.</summary>
    public IEnumerable<string> Notes()
    {
        string subject = _study.Column is null ? "" : $" of {(_options.Transform == TraitTransform.Log2 ? "log2 " : "")}{Wording.Quote(_study.Column)}";
        string windows = $"windows of length {findings.Tests.Window} in {findings.LeastCarriers} to {_study.Samples - findings.LeastCarriers} samples";
        if (findings.Tests.Count == 0)
        {
            yield return $"There is nothing to test, since there are no {windows}. Lower --min-frequency, or shorten --window.";
            yield break;
        }

        yield return $"Fitted a {Model}{subject} to {Wording.Count(_study.Samples, "sample")}: heritability {Fixed(findings.Heritability)}.";
        yield return $"Made {Wording.Count(findings.Tests.Count, "test")} from {windows}: lambda {Fixed(findings.Inflation)}.";
        yield return $"The limit on p is {Figures.PowerOfTen(findings.Limit.Log10)}"
            + (findings.Alpha is double alpha ? $", which is {Figures.Exact(alpha)} over the number of tests." : ".");
        yield return findings.Passing.Length == 0 ? ExplainEmpty()
            : $"{Wording.Count(findings.Passing.Length, "test")} {(findings.Passing.Length == 1 ? "passes" : "pass")}"
                + (_rows == GwasRows.Tests ? "." : $", in {Wording.Number(findings.Loci.Length)} {(findings.Loci.Length == 1 ? "locus" : "loci")}.");
    }

    public IEnumerable<string> Warnings() => new[] { OfSize(), OfGroups(), OfLineage(), OfPeaks(), OfModel(), OfInflation(), OfSupport() }.OfType<string>();

    /// <summary>How many samples a test rests on. For a measurement, those are its carriers or the others.</summary>
    public int SupportOf(int test) => _study.IsMeasurement ? Math.Min(findings.Tests[test].Carriers, _study.Samples - findings.Tests[test].Carriers)
        : PresenceTest.Support(findings.FrequenciesOf(test), [.. findings.Corpus.Databases.Select(group => group.Documents)],
            findings.EffectOf(test).Beta >= 0 ? 0 : 1);

    private static string Fixed(double number) => number.ToString("F2", CultureInfo.InvariantCulture);

    private static string Percent(double share) => $"{Math.Floor((100 * share) + 1e-9).ToString(CultureInfo.InvariantCulture)}%";

    /// <summary>Gives the share of the variance of some values that is explained by parting a stretch of them from the rest.</summary>
    private static Func<int, int, double> ExplainedShares(double[] values)
    {
        (double mean, double sum) = (values.Average(), 0);
        double[] sums = [0, .. values.Select(value => sum += value - mean)];
        double total = values.Sum(value => Math.Pow(value - mean, 2));
        return (first, end) => end - first == values.Length ? 0
            : Math.Pow(sums[end] - sums[first], 2) * values.Length / (end - first) / (values.Length - end + first) / total;
    }

    private string ExplainEmpty()
    {
        int best = findings.Best;
        double logarithm = findings.PValueOfTest(best).Log10, shortfall = Math.Pow(10, Math.Min(300, logarithm - findings.Limit.Log10));
        return $"No test passes. The best is {Wording.Quote(Encoding.UTF8.GetString(findings.WindowOf(best)))}, "
            + $"in {Wording.Count(findings.Tests[best].Carriers, "sample")}. "
            + $"Its p of {Figures.PowerOfTen(logarithm)} "
            + $"is {shortfall.ToString(shortfall < 100 ? "0.#" : "0e0", CultureInfo.InvariantCulture)} times the limit. "
            + $"--max-p {Figures.PowerOfTen(Math.Min(0, logarithm + 0.005))} shows it, but chance could give as much.";
    }

    private string? OfSize() => _study.Samples >= FewSamples ? null
        : $"{Wording.Count(_study.Samples, "sample")} are few for a mixed model: it may miss even a strong cause, and p is rough. "
            + "markers lists what one group has and the other lacks.";

    private string? OfGroups() =>
        _study.IsMeasurement || findings.Corpus.Databases.MinBy(group => group.Documents) is not { Documents: < SmallGroup } small ? null
        : $"The group {Wording.Quote(small.Name)} has only {Wording.Count(small.Documents, "sample")}. "
        + "Whatever those alone share gets a p that is far too small.";

    private string? OfLineage()
    {
        Func<int, int, double> explained = ExplainedShares(_study.Values);
        (double share, int size) = findings.Tree.Clades.Max(clade => (explained(clade.First, clade.End), clade.End - clade.First));
        return share < FollowsClade || findings.Tests.Count == 0 ? null
            : $"The trait follows one lineage of {Wording.Count(size, "sample")}, which explains {Percent(share)} of its variance. "
                + "No test can tell a cause from the rest of what that lineage inherited.";
    }

    private string? OfPeaks()
    {
        double[] sorted = [.. _study.Values.Order()];
        Func<int, int, double> explained = ExplainedShares(sorted);
        (double share, int lower) = Enumerable.Range(1, sorted.Length - 1).Max(end => (explained(0, end), end));
        double cutoff = _options.Transform == TraitTransform.Log2 ? Math.Pow(2, sorted[lower]) : sorted[lower];
        return !_study.IsMeasurement || share < HasTwoPeaks ? null
            : $"The measurement has two separate peaks, of {Wording.Number(lower)} and {Wording.Count(sorted.Length - lower, "sample")}. "
                + $"The linear model may then rank false loci first. Compare the peaks as groups with --cutoff {Score.Format(cutoff)}"
                + (_options.Transform == TraitTransform.None ? "." : ", and no --transform.");
    }

    private string? OfModel() => _study is { IsMeasurement: false, Model: GwasModel.Linear }
        ? "On two groups, the linear model lets a few close relatives that differ outweigh all else. The logistic model does not."
        : null;

    private string? OfInflation() => !AssociationRemarks.IsInflated(findings.Inflation, findings.Tests.Count) ? null
        : $"The median test has {Fixed(findings.Inflation)} times the statistic that chance would give it, so p is too small. "
            + "A batch, a site or a lineage may need a --covariate.";

    private string? OfSupport()
    {
        IEnumerable<int> tests = _rows == GwasRows.Loci ? findings.Loci.Select(locus => locus.Test) : findings.Passing.Take(RowsChecked);
        string[] weak = [.. tests.Index().Where(row => SupportOf(row.Item) < PresenceTest.LeastSupport).Select(row => Wording.Number(row.Index + 1))];
        return weak.Length == 0 ? null
            : $"{(_rows == GwasRows.Loci ? "Loci" : "Best rows")} that rest on under {PresenceTest.LeastSupport} samples, "
                + $"and may be chance or errors in those: {Wording.Some(weak, 10)}.";
    }
}
