using System.CommandLine;
using Succinct.Cli.Options;

namespace Succinct.Cli.Commands;

internal sealed class SignificantCommand : MiningCommand
{
    private readonly Option<Threshold?> _minSupport = Flag.MinSupport("Least documents that hold a pattern, in some database", "2");
    private readonly Option<decimal?> _minChiSquare = Flag.Real<decimal>("--min-chi2", "X", "A pattern passes with at least this chi-squared");
    private readonly Option<double?> _maxP = Flag.Real<double>(
        "--max-p", "P", "A pattern passes with at most this p [default: 5e-8, unless --min-chi2 is given]");

    public SignificantCommand()
        : base("significant", "Find substrings whose presence depends on the database, by Pearson's chi-squared.") =>
        Declare(Criterion.Significant(), "Two or more", _minSupport, _minChiSquare, _maxP);

    public override IReadOnlyList<string> Examples =>
    [
        "significant cohort.sidx --groups phenotypes.tsv --min-length 30 --top 100",
        "significant genomes/mrsa genomes/mssa --max-p 0.05 --top 10",
    ];

    protected override string Caveat =>
        "p is not corrected for multiple tests and ignores population structure. For an association test, give pyseer the output of --format pyseer.";

    protected override Criterion MakeCriterion(ParseResult parsed) =>
        Criterion.Significant(parsed.GetValue(_minSupport), parsed.GetValue(_minChiSquare), parsed.GetValue(_maxP));
}
