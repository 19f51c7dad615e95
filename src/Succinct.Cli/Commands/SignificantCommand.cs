using System.CommandLine;
using System.Globalization;
using Succinct.Cli.Options;

namespace Succinct.Cli.Commands;

internal sealed class SignificantCommand : MiningCommand
{
    private readonly Option<Threshold?> _minSupport = Flag.MinSupport("A pattern must be in at least this many documents of one database", "2");
    private readonly Option<decimal?> _minChiSquare = Flag.Real<decimal>("--min-chi2", "X", "Keep patterns with at least this chi-squared, whatever their p");
    private readonly Option<(double? P, double? Log10P)> _maxP = Flag.Of(
        "--max-p", "P", "Keep patterns with at most this p [default: 5e-8, unless --min-chi2 or --alpha is given]", ParseP);

    private readonly Option<double?> _alpha = Flag.Real<double>("--alpha", "A", "Keep patterns whose p is at most A divided by the number of tests (Bonferroni)");
    private readonly Option<string?> _strata = Flag.Text("--strata", "COLUMN", "Compare only within the lineages, or other strata, in this column of --groups (Cochran-Mantel-Haenszel)");
    private readonly Option<SignificanceTest?> _test = Flag.Choice<SignificanceTest>("--test", "The test that gives p. Fisher's is exact, and suits small counts [default: chi2]");
    private readonly Option<bool> _effect = Flag.Switch("--effect", "Add the columns odds_ratio, of the first database against the second, and minus_log10_p");
    private readonly Option<string?> _enrichedIn = Flag.Text("--enriched-in", "DATABASE", "Keep only the patterns whose odds are higher in this database");

    public SignificantCommand()
        : base("significant", "Find the strings that are associated with a trait, by chi-squared or Fisher's exact test.") =>
        Declare(Criterion.Significant(), "Two or more", _minSupport, _minChiSquare, _maxP, _alpha, _strata, _test, _effect, _enrichedIn);

    public override IReadOnlyList<string> Examples =>
    [
        "significant cohort.sidx --groups phenotypes.tsv --strata lineage --alpha 0.05 --effect --min-length 30",
        "significant genomes/mrsa genomes/mssa --test fisher --max-p 0.1 --enriched-in mrsa --top 10",
    ];

    protected override Criterion MakeCriterion(ParseResult parsed) => Criterion.Association(new AssociationOptions
    {
        MinSupport = parsed.GetValue(_minSupport),
        MinChiSquare = parsed.GetValue(_minChiSquare),
        MaxP = parsed.GetValue(_maxP).P,
        MaxLog10P = parsed.GetValue(_maxP).Log10P,
        Alpha = parsed.GetValue(_alpha),
        Test = parsed.GetValue(_test) ?? SignificanceTest.Chi2,
        Effect = parsed.GetValue(_effect),
        EnrichedIn = parsed.GetValue(_enrichedIn),
    });

    protected override ReadOptions AdjustReading(ReadOptions reading, ParseResult parsed) => (parsed.GetValue(_strata), reading.Groups) switch
    {
        (null, _) => reading,
        (_, null) => throw new UsageException("--strata names a column of a table. Name the table with --groups."),
        var (column, table) => reading with { Groups = table with { Strata = column } },
    };

    /// <summary>A p that is too small for a double is given as its logarithm, from its digits and its exponent.</summary>
    private static (double? P, double? Log10P) ParseP(string text)
    {
        static double? Number(string digits) => double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? number : null;

        double p = Number(text) ?? throw new FormatException($"'{text}' is not a number such as 0.05 or 1e-6.");
        return p < 1e-300 && text.Split('e', 'E') is [var digits, var exponent] && Number(digits) is > 0 and var mantissa
            ? (null, Math.Log10(mantissa) + Number(exponent))
            : (p, null);
    }
}
