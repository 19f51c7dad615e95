namespace Succinct.Input.Sources;

/// <summary>Files that are read together. With a name, they form one document. Without one, each record is a document.</summary>
internal sealed record Source(string? Name, int Database, List<InputFile> Files)
{
    /// <summary>Whether it is a file that was named as a database by its path alone, as a shell's wildcard names it.</summary>
    public bool IsBareArgument { get; init; }

    /// <summary>Whether its name comes from its files, and not from the user.</summary>
    public bool IsNamedByPath { get; init; }

    /// <summary>The records to keep, as ascending pairs of an inclusive start and an exclusive end. Null keeps all.</summary>
    public long[]? Records { get; init; }

    /// <summary>The samples or the records to keep by name, where those are the documents. Null keeps all.</summary>
    public HashSet<string>? Samples { get; init; }

    /// <summary>For a scan of one plain FASTA file, the bytes in which the records to keep start. Null keeps all.</summary>
    public (long Start, long End)? Bytes { get; init; }
}
