using Succinct.Markers;
using Succinct.Mining;
using Succinct.Text;

namespace Succinct.Output;

/// <summary>A pattern with its row number in every other format. For a region, the pattern is its typical window.</summary>
internal readonly record struct Numbered(Match Match, long Row)
{
    /// <summary>Null where there is no annotation.</summary>
    public Gene[]? Genes { get; init; }

    public Region? Region { get; init; }

    public int Length => Region?.Length ?? Match.Length;

    /// <summary>Its place in the order of <c>--top</c>. Regions, and patterns under that option, come best first already.</summary>
    public Standing StandingAmong(Findings findings) => findings.Options.Top is null && Region is null
        ? Standing.Of(Match, findings.Rule.MeritOf(Match), findings.Options.Patterns, Row)
        : new Standing(0, 0, 0, -Row);
}
