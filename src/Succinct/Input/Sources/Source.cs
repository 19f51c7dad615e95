namespace Succinct.Input.Sources;

/// <summary>Files that are read together. With a name, they form one document. Without one, each record is a document.</summary>
internal sealed record Source(string? Name, int Database, List<InputFile> Files)
{
    /// <summary>The records to keep, as ascending pairs of an inclusive start and an exclusive end. Null keeps all.</summary>
    public long[]? Records { get; init; }
}
