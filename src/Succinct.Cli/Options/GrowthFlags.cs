using System.CommandLine;
using System.Globalization;

namespace Succinct.Cli.Options;

/// <summary>How frequent a string must be in POSITIVE, and how much rarer in NEGATIVE.</summary>
/// <param name="noun">What the help calls the strings.</param>
internal sealed class GrowthFlags(string noun)
{
    private readonly Option<Threshold?> _minSupport = Flag.MinSupport($"A {noun} must be in at least this many documents of POSITIVE", "100%");

    private readonly Option<Growth> _minGrowth = Flag.Of(
        "--min-growth", "RATIO", $"A {noun}'s share of POSITIVE must be at least RATIO times its share of NEGATIVE; inf means absent from NEGATIVE [default: inf]", ParseGrowth);

    public Option[] Options => [_minSupport, _minGrowth];

    public Threshold? MinSupport(ParseResult parsed) => parsed.GetValue(_minSupport);

    public decimal? MinGrowth(ParseResult parsed) => parsed.GetValue(_minGrowth)?.Ratio;

    private static Growth ParseGrowth(string text) => text.ToUpperInvariant() is "INF" or "INFINITY" ? new Growth(null)
        : decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal growth) ? new Growth(growth)
        : throw new FormatException($"'{text}' is not a ratio. Give a number such as 2 or 1.5, or inf.");

    /// <summary>Wraps the ratio, because null stands for infinity and the parser cannot return null as a value.</summary>
    private sealed record Growth(decimal? Ratio);
}
