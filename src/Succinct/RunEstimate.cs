namespace Succinct;

/// <summary>What a run on a <see cref="SequenceSet"/> would index, and the memory that it would take.</summary>
public sealed class RunEstimate
{
    internal RunEstimate(IndexForm form, long memoryBytes, long dictionarySymbols, long parseEntries) =>
        (Form, MemoryBytes, DictionarySymbols, ParseEntries) = (form, memoryBytes, dictionarySymbols, parseEntries);

    /// <inheritdoc cref="RunPlan.Form"/>
    public IndexForm Form { get; }

    /// <summary>The peak in bytes. Where the job cannot fit under the limit, the least limit that would do.</summary>
    public long MemoryBytes { get; }

    /// <summary>The symbols of the distinct phrases, on every strand; zero for the sampled form.</summary>
    public long DictionarySymbols { get; }

    /// <summary>The phrases of the text, repeats included, on every strand; zero for the sampled form.</summary>
    public long ParseEntries { get; }
}
