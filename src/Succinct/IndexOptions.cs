namespace Succinct;

/// <summary>How an index trades time for space. No choice changes an answer.</summary>
public sealed record IndexOptions
{
    /// <summary>The largest <see cref="SampleRate"/>.</summary>
    public static int LargestSampleRate => 1024;

    /// <summary>The largest <see cref="TriggerLength"/>.</summary>
    public static int LongestTrigger => 1024;

    /// <summary>One suffix-array value is kept per this many text positions. When null, it is chosen from the alphabet and the size.</summary>
    public int? SampleRate { get; init; }

    /// <summary>What the index is built over.</summary>
    public IndexForm Form { get; init; }

    /// <summary>The parsed form's mean distance between triggers, from 2 up; 64 when null. Longer phrases make a shorter parse and a larger dictionary.</summary>
    public int? PhraseLength { get; init; }

    /// <summary>The parsed form's overlap between phrases, from 2 to <see cref="LongestTrigger"/>; 20 when null.</summary>
    public int? TriggerLength { get; init; }

    /// <summary>The threads that build; all cores when null.</summary>
    public int? Threads { get; init; }

    /// <summary>The symbols that are added to the transform at a time; as many as the finished index leaves room for when null.</summary>
    internal int? BatchSymbols { get; init; }

    /// <summary>Whether the sampled form's LCP array waits for the first traversal, whose thresholds may make it needless.</summary>
    internal bool DefersLcp { get; init; }

    /// <summary>Whether the parsed form serves one question, and so need hold only the half that is being read.</summary>
    internal bool IsMinedOnce { get; init; }
}
