using Succinct.Basics;
using Succinct.Mining.Rules;
using Succinct.Text;

namespace Succinct;

/// <summary>What a string's frequencies must be for it to pass.</summary>
public sealed class Criterion
{
    private readonly Func<IReadOnlyList<Database>, Strata?, Rule> _bind;

    private Criterion(Func<IReadOnlyList<Database>, Strata?, Rule> bind) => _bind = bind;

    private Criterion(Func<IReadOnlyList<Database>, Rule> bind) => _bind = (databases, _) => bind(databases);

    /// <summary>Whether it can be mined part by part, as <see cref="ResourceOptions.Split"/> asks. Its thresholds do not affect this.</summary>
    public bool CanSplit { get; private init; }

    /// <summary>Frequent in the first of two databases, and rare in the second. The score is <c>growth</c>.</summary>
    /// <param name="minSupport">The least frequency in the first; all its documents when null.</param>
    /// <param name="minGrowth">The least ratio of the two supports; when null, the string must be absent from the second.</param>
    public static Criterion Emerging(Threshold? minSupport = null, decimal? minGrowth = null)
    {
        ExactNumber.Check(minGrowth, "--min-growth");
        return new(databases => new EmergingRule(databases, minSupport ?? Threshold.All, minGrowth)) { CanSplit = true };
    }

    /// <summary>Every frequency lies in a range.</summary>
    /// <param name="ranges">One for all databases, or one for each. At least one minimum must be positive.</param>
    public static Criterion Frequent(params IEnumerable<FrequencyRange> ranges)
    {
        FrequencyRange[] listed = [.. ranges];
        FrequentRule.Check(listed, databases: null);
        return new(databases => new FrequentRule(databases, listed)) { CanSplit = true };
    }

    /// <summary>
    /// Pearson's χ² on presence in two or more databases, with no continuity correction. The scores are <c>chi2</c> and
    /// <c>p</c>, which is not corrected for multiple tests. It is a short form of <see cref="Association"/>.
    /// </summary>
    /// <param name="minSupport">The least frequency in some database; 2 when null.</param>
    /// <param name="minChiSquare">A string passes if its χ² is at least this.</param>
    /// <param name="maxP">A string passes if its p is at most this; 5e-8 when neither limit is given.</param>
    public static Criterion Significant(Threshold? minSupport = null, decimal? minChiSquare = null, double? maxP = null) =>
        Association(new AssociationOptions { MinSupport = minSupport, MinChiSquare = minChiSquare, MaxP = maxP });

    /// <summary>
    /// A test of whether presence depends on the database, within <see cref="GroupTable.Strata"/> if the documents were
    /// grouped with them. The scores are <c>chi2</c> and <c>p</c>, and those of <see cref="AssociationOptions.Effect"/>.
    /// </summary>
    /// <param name="options">The test and its limits.</param>
    public static Criterion Association(AssociationOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        options.Check();
        return new((databases, strata) => new SignificantRule(databases, options, strata?.MixedSizes));
    }

    /// <summary>Concentrated in few of two or more databases. The score is <c>entropy</c>, from 0 (in one) to 1 (even).</summary>
    /// <param name="minSupport">The least frequency in some database; all its documents when null.</param>
    /// <param name="maxEntropy">The highest entropy of the normalised supports.</param>
    public static Criterion Entropy(Threshold? minSupport = null, double maxEntropy = 0) => maxEntropy is >= 0 and <= 1
        ? new(databases => new EntropyRule(databases, minSupport ?? Threshold.All, maxEntropy))
        : throw new UsageException("--max-entropy must be from 0 to 1.");

    /// <summary>The longest strings in a number of all the documents, with every tie. The score is <c>min_support</c>.</summary>
    /// <param name="minSupport">That number; all when null.</param>
    public static Criterion LongestCommon(Threshold? minSupport = null) => new(databases => new CommonRule(databases, minSupport ?? Threshold.All));

    /// <summary>For each K from 2 up, the lexicographically first of the longest strings in at least K documents.</summary>
    public static Criterion LongestCommonForEverySupport() => new(databases => new CommonRule(databases, null));

    /// <summary>Your own function of the frequencies, one for each database. It sees only strings that occur.</summary>
    /// <param name="passes">Called by many threads at once, and must give one answer for the same frequencies.</param>
    public static Criterion Where(Func<ReadOnlySpan<int>, bool> passes)
    {
        ArgumentNullException.ThrowIfNull(passes);
        return new(_ => new CustomRule(passes));
    }

    /// <summary>Refuses a criterion that does not suit some databases, as mining would, before an index is built.</summary>
    /// <param name="databases">The databases.</param>
    /// <exception cref="UsageException">Their number is wrong, or a minimum cannot be reached.</exception>
    public void Check(IReadOnlyList<Database> databases) => Bind(databases);

    /// <summary>What the windows of markers pass. Placing them needs every positive document, so it cannot be split.</summary>
    internal static Criterion OfWindows(Threshold? minSupport, decimal? minGrowth)
    {
        ExactNumber.Check(minGrowth, "--min-growth");
        return new(databases => new EmergingRule(databases, minSupport ?? Threshold.All, minGrowth, command: "markers"));
    }

    internal Rule Bind(IReadOnlyList<Database> databases, Strata? strata = null) => _bind(databases, strata);
}
