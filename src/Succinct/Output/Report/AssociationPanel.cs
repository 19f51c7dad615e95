using System.Text.Json.Nodes;
using Succinct.Mining;
using Succinct.Mining.Rules;

namespace Succinct.Output.Report;

/// <summary>What the report shows of a test of association: its limit, its caveats, a QQ plot of all tests, and the best patterns' effects.</summary>
internal static class AssociationPanel
{
    /// <summary>Points of the QQ plot that are closer than this share of both axes would be drawn over each other.</summary>
    private const double Resolution = 1.0 / 200;

    /// <param name="association">A run whose patterns have been enumerated.</param>
    /// <param name="best">The patterns of the table, in its order.</param>
    public static JsonObject Describe(Association association, IEnumerable<Match> best)
    {
        TestCount counted = association.TestCount;
        SignificantRule rule = association.SettledRule;
        var remarks = new AssociationRemarks(association);
        bool hasTwo = association.Corpus.Databases.Count == 2;
        return new JsonObject
        {
            ["test"] = remarks.Test,
            ["tests"] = counted.Tests,
            ["alpha"] = rule.Options.Alpha,
            ["limit"] = rule.Limit,
            ["threshold"] = Math.Abs(rule.Log10Threshold),
            ["inflation"] = counted.Tests > 0 ? Math.Round(counted.Inflation, 2) : null,
            ["caveats"] = new JsonArray([.. remarks.Warnings().Concat(remarks.Caveats()).Select(sentence => (JsonNode)sentence)]),
            ["quantiles"] = new JsonArray([.. Quantiles(counted).Select(point => new JsonArray(Math.Round(point.Expected, 3), Math.Round(point.Observed, 3)))]),
            ["enriched"] = hasTwo ? new JsonArray([.. association.Reported!.EnrichedIn.Select(count => (JsonNode)count)]) : null,
            ["effects"] = hasTwo ? new JsonArray([.. best.Select(match => Effect(rule.Test, match))]) : null,
        };
    }

    private static JsonObject Effect(PresenceTest test, Match match) => new()
    {
        ["oddsRatio"] = Score.Format(test.OddsRatio(match.Cells)),
        ["minusLog10P"] = Math.Round(Math.Abs(test.Log10P(match.Cells)), 3),
    };

    /// <summary>Observed against expected −log₁₀ p. Tests with nearly the same p make a level stretch, of which both ends are given.</summary>
    private static IEnumerable<(double Expected, double Observed)> Quantiles(TestCount counted)
    {
        (double MinusLog10P, long Tests)[] bins = [.. counted.Bins];
        (double Expected, double Observed) latest = (double.NegativeInfinity, 0);
        double ExpectedAt(long rank) => Math.Log10((counted.Tests + 1.0) / rank);
        long rank = counted.Tests;
        foreach ((double observed, long tests) in bins)
        {
            foreach (long end in tests > 1 ? [rank, rank - tests + 1] : (long[])[rank])
            {
                if (end == 1 || ExpectedAt(end) - latest.Expected > Resolution * ExpectedAt(1) || observed - latest.Observed > Resolution * bins[^1].MinusLog10P)
                {
                    yield return latest = (ExpectedAt(end), observed);
                }
            }

            rank -= tests;
        }
    }
}
