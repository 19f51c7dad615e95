using Succinct.Traversal;

namespace Succinct.Mining.Rules;

/// <summary>Which of the strings that pass a rule are wanted.</summary>
internal enum Goal
{
    EveryPattern,
    Longest,
    LongestForEachSupport,
}

/// <summary>A <see cref="Criterion"/> bound to databases: a test of frequencies, with its scores and its wording.</summary>
/// <remarks>A rule is pure. It never changes and knows no index, so any number of threads and runs may share it.</remarks>
internal abstract class Rule : IFrequencyTest
{
    public abstract int MinimumTotal { get; }

    public virtual Goal Goal => Goal.EveryPattern;

    /// <summary>Describes the thresholds as counts, in a phrase that can follow the word "patterns".</summary>
    public abstract string Description { get; }

    /// <summary>What to relax when nothing passes.</summary>
    public abstract string Advice { get; }

    public virtual IReadOnlyList<Score> Scores => [];

    /// <summary>The frequencies that can pass in each database, which mining in parts needs; null where the rule has no such bounds.</summary>
    public virtual IReadOnlyList<FrequencyBounds>? Bounds => null;

    /// <summary>The least ratio of two supports, as a fraction. With <see cref="Bounds"/>, it is all that decides what passes in parts.</summary>
    public virtual (long Numerator, long Denominator) MinGrowth => (0, 1);

    public abstract bool Passes(ReadOnlySpan<int> frequencies);

    public virtual bool MayPassWithMore(ReadOnlySpan<int> frequencies) => true;

    /// <summary>The number that ranks patterns, highest first; null where their length ranks them.</summary>
    public double? MeritOf(in Match match) => Merit(match.Cells);

    /// <summary>
    /// Measures how close failing frequencies are to passing. Higher is closer, and negative infinity means that there is no
    /// measure.
    /// </summary>
    public virtual double Nearness(ReadOnlySpan<int> frequencies) => double.NegativeInfinity;

    /// <summary>A string in fewer documents than this has a lower <see cref="Nearness"/> than the given one.</summary>
    public virtual int FewestDocumentsAsNearAs(double nearness) => 1;

    /// <summary>The options under which such frequencies would pass.</summary>
    public virtual string OptionsFor(ReadOnlySpan<int> frequencies) => "";

    protected virtual double? Merit(ReadOnlySpan<int> frequencies) => null;
}
