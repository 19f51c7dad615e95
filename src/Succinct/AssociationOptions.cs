using Succinct.Basics;

namespace Succinct;

/// <summary>Where the p of <see cref="Criterion.Association"/> comes from.</summary>
public enum SignificanceTest
{
    /// <summary>Pearson's χ², or that of Cochran, Mantel and Haenszel under <see cref="GroupTable.Strata"/>. Neither has a continuity correction.</summary>
    Chi2,

    /// <summary>Fisher's exact test, two-sided. It takes two databases and no strata.</summary>
    Fisher,
}

/// <summary>A test of whether a string's presence depends on the database. With no limit given, p must be at most 5e-8.</summary>
public sealed record AssociationOptions
{
    /// <summary>The least frequency in some database; 2 when null.</summary>
    public Threshold? MinSupport { get; init; }

    /// <summary>A string passes if its χ² is at least this, whatever its p.</summary>
    public decimal? MinChiSquare { get; init; }

    /// <summary>A string passes if its p is at most this.</summary>
    public double? MaxP { get; init; }

    /// <summary>In place of <see cref="MaxP"/>, its base-10 logarithm, for a limit that is too small for a double.</summary>
    public double? MaxLog10P { get; init; }

    /// <summary>In place of the other limits, Bonferroni's: p is at most this over <see cref="MiningResult.CountTests"/>.</summary>
    public double? Alpha { get; init; }

    /// <summary>The test that gives p. Patterns are ranked by it.</summary>
    public SignificanceTest Test { get; init; }

    /// <summary>Adds the scores <c>odds_ratio</c>, of the first of two databases against the second, and <c>minus_log10_p</c>.</summary>
    public bool Effect { get; init; }

    /// <summary>The name of one of two databases. A string passes only if its odds are higher there.</summary>
    public string? EnrichedIn { get; init; }

    /// <summary>The first option given that wants two databases.</summary>
    internal string? OptionForTwo => Alpha is not null ? "--alpha" : Test == SignificanceTest.Fisher ? "--test fisher"
        : Effect ? "--effect" : EnrichedIn is not null ? "--enriched-in" : null;

    internal void Check()
    {
        ExactNumber.Check(MinChiSquare, "--min-chi2");
        string? fault = this switch
        {
            { MaxP: not (null or (> 0 and <= 1)) } or { MaxLog10P: not (null or <= 0) } => "--max-p must be above 0 and at most 1, such as 5e-8.",
            { MaxLog10P: < -1e9 } => "--max-p must be at least 1e-1000000000.",
            { MaxP: not null, MaxLog10P: not null } => $"{nameof(MaxP)} and {nameof(MaxLog10P)} are the same limit. Give one of them.",
            { Alpha: not (null or (> 0 and <= 1)) } => "--alpha must be above 0 and at most 1, such as 0.05.",
            { Alpha: not null } and not { MaxP: null, MaxLog10P: null, MinChiSquare: null } =>
                "--alpha sets the limit from the number of tests. Leave it out, or leave out --max-p and --min-chi2.",
            _ => Enum.IsDefined(Test) ? null : "--test must be chi2 or fisher.",
        };
        if (fault is not null)
        {
            throw new UsageException(fault);
        }
    }
}
