using Succinct.Mining.Rules;

namespace Succinct.Output.Report;

/// <summary>The height at which a row is drawn along a genome: the first figure in the order of the rows that tells them apart.</summary>
/// <param name="Title">What the height is.</param>
/// <param name="HeightOf">A row's height, which may be infinite.</param>
internal sealed record ScoreAxis(string Title, Func<Numbered, double> HeightOf)
{
    /// <summary>Whether the rows' scores are all alike, so that the height says little about which is better.</summary>
    public bool IsLength { get; private init; }

    public static ScoreAxis For(Rule rule, IReadOnlyList<Numbered> rows)
    {
        if (rows is [{ Region: not null }, ..])
        {
            return new("specific letters", row => row.Region!.Specific);
        }

        IEnumerable<ScoreAxis?> candidates = rule.Scores.Select(score => score switch
        {
            PScore p => new ScoreAxis("−log₁₀ p", row => p.Of(row.Match).MinusLog10),
            { Name: "growth" } => new ScoreAxis("growth", row => score.ValueOf(row.Match)),
            { Name: "entropy" } => new ScoreAxis("1 − entropy", row => 1 - score.ValueOf(row.Match)),
            _ => null,
        });
        return candidates.FirstOrDefault(axis => axis is not null && rows.Select(axis.HeightOf).Distinct().Skip(1).Any())
            ?? new("length", row => row.Length) { IsLength = true };
    }
}
