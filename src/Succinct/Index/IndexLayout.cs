namespace Succinct.Index;

/// <summary>One way to build an index, and the memory that it takes beside the text.</summary>
/// <param name="SampleRate">One suffix-array value is kept per this many text positions.</param>
/// <param name="BatchSymbols">The symbols that are added to the transform at a time.</param>
/// <param name="BuildingBytes">The peak while it is built.</param>
/// <param name="FinishedBytes">Its size afterwards.</param>
internal readonly record struct IndexLayout(int SampleRate, int BatchSymbols, long BuildingBytes, long FinishedBytes)
{
    /// <summary>The highest sample rate that is chosen automatically under a tight memory limit.</summary>
    public const int SparsestAutomaticRate = 64;

    public IndexForm Form { get; init; } = IndexForm.Sampled;

    public IndexOptions ToOptions(int threads) => new() { Form = Form, SampleRate = SampleRate, BatchSymbols = BatchSymbols, Threads = threads };
}
