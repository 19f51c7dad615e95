using Succinct.Mining.Rules;

namespace Succinct;

/// <summary>What a string's frequencies must be for it to pass.</summary>
public sealed class Criterion
{
    private readonly Func<IReadOnlyList<Database>, Rule> _bind;

    private Criterion(Func<IReadOnlyList<Database>, Rule> bind) => _bind = bind;

    /// <summary>Frequent in the first of two databases, and rare in the second. The score is <c>growth</c>.</summary>
    /// <param name="minSupport">The least frequency in the first; all its documents when null.</param>
    /// <param name="minGrowth">The least ratio of the two supports; when null, the string must be absent from the second.</param>
    public static Criterion Emerging(Threshold? minSupport = null, decimal? minGrowth = null)
    {
        ExactNumber.Check(minGrowth, "--min-growth");
        return new(databases => new EmergingRule(databases, minSupport ?? Threshold.All, minGrowth));
    }

    /// <summary>Every frequency lies in a range.</summary>
    /// <param name="ranges">One for all databases, or one for each. At least one minimum must be positive.</param>
    public static Criterion Frequent(params IEnumerable<FrequencyRange> ranges)
    {
        FrequencyRange[] listed = [.. ranges];
        FrequentRule.Check(listed, databases: null);
        return new(databases => new FrequentRule(databases, listed));
    }

    /// <summary>Refuses a criterion that does not suit some databases, as mining would, before an index is built.</summary>
    /// <param name="databases">The databases.</param>
    /// <exception cref="UsageException">Their number is wrong, or a minimum cannot be reached.</exception>
    public void Check(IReadOnlyList<Database> databases) => Bind(databases);

    internal Rule Bind(IReadOnlyList<Database> databases) => _bind(databases);
}
