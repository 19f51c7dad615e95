namespace Succinct.Sequences;

internal enum Alphabet
{
    Dna,
    Protein,
    Text,
}

/// <summary>Whether a DNA pattern and its reverse complement are one.</summary>
internal enum Strand
{
    Both,
    Forward,
}
