namespace Succinct.Mining.Rules;

/// <summary>A predicate on a string's frequencies, one per database, with the scores that go with it.</summary>
/// <remarks>Many threads call one at once.</remarks>
internal abstract class Rule
{
    /// <summary>No string in fewer documents than this passes, which spares most nodes the call. At least one.</summary>
    public abstract int MinimumTotal { get; }

    /// <summary>The thresholds as counts, in words that follow "patterns".</summary>
    public abstract string Description { get; }

    /// <summary>What to relax when nothing passes.</summary>
    public abstract string Advice { get; }

    public virtual IReadOnlyList<string> ScoreNames => [];

    public abstract bool Passes(ReadOnlySpan<int> frequencies);

    /// <summary>Writes one score for each of <see cref="ScoreNames"/>.</summary>
    public virtual void Score(in Match match, Span<double> scores)
    {
    }

    /// <summary>What ranks patterns, the highest first; null where length ranks them.</summary>
    public virtual double? Merit(ReadOnlySpan<int> frequencies) => null;
}
