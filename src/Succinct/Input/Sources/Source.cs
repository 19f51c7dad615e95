namespace Succinct.Input.Sources;

/// <summary>Files that make one named document, or with no name, whose records are the documents.</summary>
internal sealed record Source(string? Name, int Database, List<InputFile> Files)
{
    /// <summary>The first and the end of each range of records to keep, ascending; all when null.</summary>
    public long[]? Records { get; init; }
}
