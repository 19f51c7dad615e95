using System.Globalization;
using Succinct.Basics;
using Succinct.Mining.Rules;
using Succinct.Text;

namespace Succinct.Mining;

/// <summary>What the summary and the report say of a test, from what its run has learnt so far.</summary>
internal sealed class AssociationRemarks(Association association)
{
    /// <summary>The λ from which inflation is pointed out, and the number of tests that it takes for λ to mean much.</summary>
    private const double Inflated = 1.2;
    private const int EnoughTests = 100;

    private readonly SignificantRule _rule = association.Rule;
    private readonly IReadOnlyList<Database> _databases = association.Corpus.Databases;
    private readonly Strata? _strata = association.Corpus.Strata;

    public string Test => _rule.Test.Name + (_strata is null ? "" : $" within {Wording.Quote(_strata.Column)}");

    public static bool IsInflated(double inflation, long tests) => tests >= EnoughTests && inflation >= Inflated;

    /// <summary>The number of tests and the limit that follows from it, and the direction of the effects.</summary>
    public IEnumerable<string> Notes()
    {
        yield return _rule.Options.Alpha is not null && association.KnownTestCount is { } counted
            ? $"p is from {Test}. Bonferroni's limit for {Wording.Count(counted.Tests, "test")} is {association.SettledRule.Limit}."
            : $"p is from {Test}.";
        if (_databases.Count == 2 && association.Reported is { Patterns: > 0 } reported)
        {
            (string first, string second) = (Figures.NameOf(_databases[0]), Figures.NameOf(_databases[1]));
            yield return $"Enriched in {first}{(_rule.Options.Effect ? " (odds_ratio above 1)" : "")}: {Wording.Number(reported.EnrichedIn[0])}. "
                + $"Enriched in {second}: {Wording.Number(reported.EnrichedIn[1])}.";
        }
    }

    /// <summary>What p does not allow for in this run.</summary>
    public IEnumerable<string> Caveats()
    {
        if (_rule.Options.Alpha is null)
        {
            yield return "The limit on p is not corrected for the number of tests." + (_databases.Count == 2 ? " --alpha corrects it." : "");
        }

        yield return _strata is null
            ? "p ignores population structure, so a pattern may only mark a lineage. gwas allows for relatedness."
            : $"Strata remove only the structure that {Wording.Quote(_strata.Column)} describes. "
                + "Relatedness within a stratum still makes p too small, and gwas allows for it.";
        if (association.KnownTestCount is { Inflation: var inflation } counted && IsInflated(inflation, counted.Tests))
        {
            yield return string.Create(CultureInfo.InvariantCulture, $"The median test has {inflation:F1} times the chi2 that chance would give it, ")
                + "which suggests structure that the test does not allow for. Neither p nor the ranks can be trusted: use gwas.";
        }
    }

    public IEnumerable<string> Warnings()
    {
        if (association.Reported is { WithSmallCounts: > 0 } reported)
        {
            yield return $"Expected counts are too small for chi2 (under {PresenceTest.LeastExpected}) in {Wording.Number(reported.WithSmallCounts)} of "
                + $"{Wording.Count(reported.Patterns, "pattern")}, whose p may be far too small. "
                + (_strata is not null ? "Coarser strata give larger counts." : _databases.Count == 2 ? "--test fisher is exact." : "Compare two databases with --test fisher.");
        }

        if (association.Reported?.BestRestOnFew is { } best && best.Contains(true))
        {
            yield return $"Under {PresenceTest.LeastSupport} samples lie behind {best.Count(isWeak => isWeak)} "
                + $"of the best {Wording.Count(best.Length, "pattern")}. "
                + "Such a pattern may mark only those samples, or errors in them, whatever its p.";
        }
    }

    /// <summary>Why nothing passes. It needs the tests to be counted.</summary>
    public string ExplainEmpty()
    {
        TestCount counted = association.TestCount;
        string tests = Wording.Count(counted.Tests, "test");
        if (counted.BestLog10P is { } best and < 0)
        {
            return $"The smallest p among {tests} is {Figures.PowerOfTen(best)}, and the limit is {association.SettledRule.Limit}. "
                + $"To find some, {_rule.Advice}.";
        }

        return $"Of {tests}, none with the support{(_rule.Options.EnrichedIn is null ? "" : " and direction")} asked for has a p under 1. "
            + (_strata is { MixedSizes: [] } ? "Choose coarser strata." : "Lower --min-support, or widen the limits on length.");
    }
}
