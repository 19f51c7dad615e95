namespace Succinct;

/// <summary>What the letters of a sequence are.</summary>
public enum Alphabet
{
    /// <summary>A, C, G and T. Case is folded, U reads as T, and any other letter breaks the sequence.</summary>
    Dna,

    /// <summary>A to Z. Case is folded, and X, <c>*</c> and gaps break the sequence.</summary>
    Protein,

    /// <summary>Bytes as they are.</summary>
    Text,
}

/// <summary>Whether a DNA pattern and its reverse complement count as the same pattern.</summary>
public enum Strand
{
    /// <summary>They count as the same, and the lexicographically smaller one is reported.</summary>
    Both,

    /// <summary>Sequences are read only as given.</summary>
    Forward,
}
