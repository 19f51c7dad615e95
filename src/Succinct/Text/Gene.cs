namespace Succinct.Text;

/// <summary>What a gene's letters stand for.</summary>
internal enum GeneKind
{
    /// <summary>Bases that are read as codons from the first one on.</summary>
    Coding,

    /// <summary>The codons of a mature peptide, which is cut from a polyprotein.</summary>
    Peptide,

    /// <summary>Residues.</summary>
    Protein,

    /// <summary>Bases that are not translated, as in an RNA gene.</summary>
    Noncoding,

    /// <summary>A whole gene or transcript, with any introns and untranslated ends, whose product has a feature of its own.</summary>
    Enclosing,
}

/// <summary>A named sequence from an annotation, from 5' to 3' and in upper case.</summary>
internal sealed record Gene(string Name, string? Product, byte[] Letters, GeneKind Kind)
{
    /// <summary>The name that a person would use.</summary>
    public string ShortName { get; init; } = Name;

    public GeneticCode Code { get; init; } = GeneticCode.Standard;

    /// <summary>Where it lies; null for a gene from a FASTA file.</summary>
    public GenePlace? Place { get; init; }

    public bool HasCodons => Kind is GeneKind.Coding or GeneKind.Peptide;
}

/// <summary>A stretch of one of a genome's records, which starts from 0.</summary>
internal sealed record GenePlace(AnnotatedGenome Genome, int Record, long Start, long Length)
{
    public bool Contains(GenePlace? other) =>
        other is not null && ReferenceEquals(other.Genome, Genome) && other.Record == Record
        && other.Start >= Start && other.Start + other.Length <= Start + Length;
}

/// <summary>The records of a file of annotation.</summary>
/// <param name="Name">The file's name.</param>
/// <param name="Records">Their names and lengths.</param>
/// <param name="Sequences">Their letters, in upper case.</param>
internal sealed record AnnotatedGenome(string Name, IReadOnlyList<(string Name, long Length)> Records, IReadOnlyList<byte[]> Sequences);
