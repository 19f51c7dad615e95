namespace Succinct;

/// <summary>A share of a run that one process can do alone.</summary>
/// <param name="Symbols">The symbols that it indexes. Where characters or words are split into parts, it is an estimate.</param>
/// <param name="SampleRate">Its sample rate.</param>
/// <param name="MemoryBytes">Its peak resident memory.</param>
public sealed record PlannedPart(long Symbols, int SampleRate, long MemoryBytes);
