namespace Succinct.Text;

/// <summary>What a text is made of.</summary>
/// <param name="Alphabet">What the letters are.</param>
/// <param name="Letters">How many different ones occur.</param>
/// <param name="BothStrands">Whether reverse complements count.</param>
internal readonly record struct TextKind(Alphabet Alphabet, int Letters, bool BothStrands)
{
    public int Strands => BothStrands ? 2 : 1;

    public Strand Strand => BothStrands ? Strand.Both : Strand.Forward;
}
