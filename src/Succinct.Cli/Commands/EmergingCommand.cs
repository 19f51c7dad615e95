using System.CommandLine;
using System.Globalization;
using Succinct.Cli.Options;

namespace Succinct.Cli.Commands;

internal sealed class EmergingCommand : MiningCommand
{
    private readonly Option<Threshold?> _minSupport = Flag.MinSupport("Least documents of POSITIVE that hold a pattern", "100%");

    private readonly Option<Growth> _minGrowth = Flag.Of(
        "--min-growth", "RATIO", "Least support in POSITIVE over that in NEGATIVE; inf means absent from NEGATIVE [default: inf]", ParseGrowth);

    public EmergingCommand()
        : base("emerging", "Find substrings that are frequent in one database and rare in another.") =>
        Declare(Criterion.Emerging(), "POSITIVE and NEGATIVE", _minSupport, _minGrowth);

    public override IReadOnlyList<string> Examples =>
    [
        "emerging genomes/mrsa genomes/mssa --top 10",
        "emerging human.fa mouse.fa --min-support 20 --min-growth 2 -o motifs.tsv",
        "emerging assemblies --groups phenotypes.tsv --min-support 90% --min-growth 20 --min-length 30",
    ];

    protected override bool NeedsPositive => true;

    protected override Criterion MakeCriterion(ParseResult parsed) => Criterion.Emerging(parsed.GetValue(_minSupport), parsed.GetValue(_minGrowth)?.Ratio);

    private static Growth ParseGrowth(string text) => text.ToUpperInvariant() is "INF" or "INFINITY" ? new Growth(null)
        : decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal growth) ? new Growth(growth)
        : throw new FormatException($"'{text}' is not a ratio. Give a number such as 2 or 1.5, or inf.");

    /// <summary>Wraps the ratio, because null stands for infinity and the parser cannot return null as a value.</summary>
    private sealed record Growth(decimal? Ratio);
}
