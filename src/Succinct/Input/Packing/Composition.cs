namespace Succinct.Input.Packing;

/// <summary>Counts of the letters that tell DNA from protein. N and X are not counted, because both alphabets use them as masks.</summary>
internal struct Composition
{
    /// <summary>A, C, G, T and U.</summary>
    public long Bases;

    /// <summary>The IUPAC codes for several bases, which are amino acids too.</summary>
    public long Ambiguous;

    /// <summary>Letters that no nucleotide code uses: about a third of a typical protein.</summary>
    public long ProteinOnly;

    public readonly long Letters => Bases + Ambiguous + ProteinOnly;

    /// <summary>Whether protein is the better guess, even if there are too few letters to be sure.</summary>
    public readonly bool LeansToProtein => ProteinOnly * 10 > Letters || Bases * 4 < Letters;

    /// <summary>Whether the signs of protein are too many to be typing errors or a degenerate primer.</summary>
    public readonly bool IsClearlyProtein => LeansToProtein && (ProteinOnly >= 3 || Letters >= 100);

    /// <summary>Whether there are enough letters, and nearly all of them bases.</summary>
    public readonly bool IsClearlyDna(int fewestLetters) => ProteinOnly == 0 && Letters >= fewestLetters && Bases * 10 >= Letters * 9;

    public void Add(in Composition other)
    {
        Bases += other.Bases;
        Ambiguous += other.Ambiguous;
        ProteinOnly += other.ProteinOnly;
    }

    public void Add(byte value)
    {
        switch ((char)(value & ~0x20))
        {
            case 'A' or 'C' or 'G' or 'T' or 'U':
                Bases++;
                break;
            case 'B' or 'D' or 'H' or 'K' or 'M' or 'R' or 'S' or 'V' or 'W' or 'Y':
                Ambiguous++;
                break;
            case 'E' or 'F' or 'I' or 'J' or 'L' or 'O' or 'P' or 'Q' or 'Z':
                ProteinOnly++;
                break;
        }
    }
}
