namespace Succinct.Sequences;

/// <summary>What counts as one document.</summary>
internal enum DocumentUnit
{
    Record,
    File,
}

internal enum InputFormat
{
    Fasta,
    Fastq,
    List,
    Lines,
}

/// <summary>A phenotype table that sorts documents into databases.</summary>
/// <param name="Path">The table's file.</param>
/// <param name="Column">The column of labels; the last when null.</param>
/// <param name="Positive">The label of the first database; worked out when null.</param>
internal sealed record GroupTable(string Path, string? Column = null, string? Positive = null);

/// <summary>How to read databases. What is left null is decided by the content.</summary>
internal sealed record ReadOptions
{
    public Alphabet? Alphabet { get; init; }

    public Strand? Strand { get; init; }

    public DocumentUnit? Per { get; init; }

    public InputFormat? Format { get; init; }

    public GroupTable? Groups { get; init; }

    /// <summary>Whether it matters which group comes first, so that a doubtful positive label must be refused.</summary>
    public bool NeedsPositive { get; init; }
}
