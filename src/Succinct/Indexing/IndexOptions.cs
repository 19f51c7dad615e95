namespace Succinct.Indexing;

/// <summary>How an index trades time for space. No choice changes an answer.</summary>
internal sealed record IndexOptions
{
    public const int LargestSampleRate = 1024;

    /// <summary>Every how many positions a suffix-array value is kept; by the alphabet when null.</summary>
    public int? SampleRate { get; init; }

    /// <summary>The symbols that one thread sorts at a time; as many as the finished index leaves room for when null.</summary>
    public int? BatchSymbols { get; init; }
}
