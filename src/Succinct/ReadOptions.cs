namespace Succinct;

/// <summary>What counts as one document.</summary>
public enum DocumentUnit
{
    /// <summary>A FASTA or FASTQ entry, or a line of text.</summary>
    Record,

    /// <summary>A whole file, such as a genome with all its contigs.</summary>
    File,

    /// <summary>The records whose names share the part before the first <c>#</c>, as in <c>sample#1#contig</c>.</summary>
    Sample,
}

/// <summary>What a named file is.</summary>
public enum InputFormat
{
    /// <summary>FASTA.</summary>
    Fasta,

    /// <summary>FASTQ.</summary>
    Fastq,

    /// <summary>Lines of <c>NAME PATH</c> or <c>PATH</c>.</summary>
    List,

    /// <summary>A record on each line.</summary>
    Lines,
}

/// <summary>What an alignment's <c>-</c> and <c>.</c> do in DNA and protein.</summary>
public enum GapHandling
{
    /// <summary>They break the sequence, so that no pattern spans one.</summary>
    Break,

    /// <summary>They are dropped, and coordinates do not count them.</summary>
    Remove,
}

/// <summary>How to read databases. Options that are left null are detected from the content.</summary>
public sealed record ReadOptions
{
    /// <summary>What the letters are; DNA or protein, as detected, when null.</summary>
    public Alphabet? Alphabet { get; init; }

    /// <summary>Both strands for DNA when null.</summary>
    public Strand? Strand { get; init; }

    /// <summary>When null, the records of a file, and the files of a folder or list.</summary>
    public DocumentUnit? Per { get; init; }

    /// <summary>What the named files are.</summary>
    public InputFormat? Format { get; init; }

    /// <summary>When null, gaps break the sequence, and input that looks aligned draws a warning.</summary>
    public GapHandling? Gaps { get; init; }

    /// <summary>A table that regroups all documents.</summary>
    public GroupTable? Groups { get; init; }

    /// <summary>The threads that read; all cores when null.</summary>
    public int? Threads { get; init; }
}
