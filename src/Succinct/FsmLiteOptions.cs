namespace Succinct;

/// <summary>The thresholds of fsm-lite, with its defaults. A sample is a document.</summary>
public sealed record FsmLiteOptions
{
    /// <summary>The shortest repeat (<c>-m</c>).</summary>
    public int MinLength { get; init; } = 9;

    /// <summary>The longest repeat (<c>-M</c>). Every repeated string of exactly this length counts.</summary>
    public int MaxLength { get; init; } = 100;

    /// <summary>The occurrences that a sample needs to be listed (<c>-f</c>).</summary>
    public int MinOccurrences { get; init; } = 1;

    /// <summary>The fewest samples that must be listed (<c>-s</c>).</summary>
    public int MinSamples { get; init; } = 2;

    /// <summary>The most samples that may hold a repeat, listed or not (<c>-S</c>).</summary>
    public int MaxSamples { get; init; } = int.MaxValue;

    /// <summary>The threads that mine and write; all cores when null.</summary>
    public int? Threads { get; init; }

    /// <summary>Refuses thresholds that nothing could pass, as writing would, before an index is built.</summary>
    /// <exception cref="UsageException">A minimum is below 1 or above its maximum.</exception>
    public void Check()
    {
        if (MinLength < 1 || MinOccurrences < 1 || MinSamples < 1)
        {
            throw new UsageException("-m, -f and -s must be at least 1.");
        }

        if (MinLength > MaxLength || MinSamples > MaxSamples)
        {
            string conflict = MinLength > MaxLength ? $"-m {MinLength} is more than -M {MaxLength}" : $"-s {MinSamples} is more than -S {MaxSamples}";
            throw new UsageException($"{conflict}, so nothing could pass. Change one of them.");
        }
    }
}
