namespace Succinct.Text;

/// <summary>A named sequence from an annotation, from 5' to 3' and in upper case.</summary>
internal sealed record Gene(string Name, string? Product, byte[] Letters)
{
    /// <summary>Whether its letters are residues.</summary>
    public bool IsProtein { get; init; }

    /// <summary>Whether its bases can be translated from the first one on.</summary>
    public bool IsCoding { get; init; }

    /// <summary>Where it lies; null for a gene from a FASTA file.</summary>
    public GenePlace? Place { get; init; }
}

/// <summary>A stretch of one of a genome's records, which starts from 0.</summary>
internal sealed record GenePlace(AnnotatedGenome Genome, int Record, long Start, long Length);

/// <summary>The records of a file of annotation.</summary>
internal sealed record AnnotatedGenome(string Name, IReadOnlyList<(string Name, long Length)> Records);
