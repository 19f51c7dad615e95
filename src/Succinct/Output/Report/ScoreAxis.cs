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
        List<string> names = [.. rule.ScoreNames];
        double Score(Numbered row, string name)
        {
            double[] scores = new double[names.Count];
            rule.Score(row.Match, scores);
            return scores[names.IndexOf(name)];
        }

        if (rows is [{ Region: not null }, ..])
        {
            return new("specific letters", row => row.Region!.Specific);
        }

        // A p that is too small for a double comes as its logarithm.
        ScoreAxis[] candidates =
        [
            .. names.Contains("p") ? [new("−log₁₀ p", row => Score(row, "p") is > 0 and var p ? -Math.Log10(p) : -Score(row, "p"))] : Array.Empty<ScoreAxis>(),
            .. names.Contains("growth") ? [new("growth", row => Score(row, "growth"))] : Array.Empty<ScoreAxis>(),
            .. names.Contains("entropy") ? [new("1 − entropy", row => 1 - Score(row, "entropy"))] : Array.Empty<ScoreAxis>(),
        ];
        return Array.Find(candidates, axis => rows.Select(axis.HeightOf).Distinct().Skip(1).Any()) ?? new("length", row => row.Length) { IsLength = true };
    }
}
