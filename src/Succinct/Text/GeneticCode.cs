namespace Succinct.Text;

/// <summary>One of the INSDC's translation tables.</summary>
internal sealed class GeneticCode
{
    public const byte Stop = (byte)'*';

    /// <summary>The standard code, with the codons in alphabetical order.</summary>
    private const string StandardResidues = "KNKNTTTTRSRSIIMIQHQHPPPPRRRRLLLLEDEDAAAAGGGGVVVV*Y*YSSSS*CWCLFLF";

    /// <summary>Each table by its number, as the codons whose meaning is not the standard one.</summary>
    private static readonly Dictionary<int, GeneticCode> Tables = new()
    {
        [1] = new(),
        [2] = new("AGA=*", "AGG=*", "ATA=M", "TGA=W"),
        [3] = new("ATA=M", "CTA=T", "CTC=T", "CTG=T", "CTT=T", "TGA=W"),
        [4] = new("TGA=W"),
        [5] = new("AGA=S", "AGG=S", "ATA=M", "TGA=W"),
        [6] = new("TAA=Q", "TAG=Q"),
        [9] = new("AAA=N", "AGA=S", "AGG=S", "TGA=W"),
        [10] = new("TGA=C"),
        [11] = new(),
        [12] = new("CTG=S"),
        [13] = new("AGA=G", "AGG=G", "ATA=M", "TGA=W"),
        [14] = new("AAA=N", "AGA=S", "AGG=S", "TAA=Y", "TGA=W"),
        [15] = new("TAG=Q"),
        [16] = new("TAG=L"),
        [21] = new("AAA=N", "AGA=S", "AGG=S", "ATA=M", "TGA=W"),
        [22] = new("TAG=L", "TCA=*"),
        [23] = new("TTA=*"),
        [24] = new("AGA=S", "AGG=K", "TGA=W"),
        [25] = new("TGA=G"),
        [26] = new("CTG=A"),
        [27] = new("TAA=Q", "TAG=Q", "TGA=W"),
        [28] = new("TAA=Q", "TAG=Q", "TGA=W"),
        [29] = new("TAA=Y", "TAG=Y"),
        [30] = new("TAA=E", "TAG=E"),
        [31] = new("TAA=E", "TAG=E", "TGA=W"),
        [32] = new("TAG=W"),
        [33] = new("AGA=S", "AGG=K", "TAA=Y", "TGA=W"),
    };

    private readonly byte[] _residues = [.. StandardResidues.Select(residue => (byte)residue)];

    private GeneticCode(params string[] exceptions)
    {
        foreach (string exception in exceptions)
        {
            _residues[NumberOf([(byte)exception[0], (byte)exception[1], (byte)exception[2]])] = (byte)exception[4];
        }
    }

    public static GeneticCode Standard => Tables[1];

    /// <summary>Null where there is no such table.</summary>
    public static GeneticCode? Numbered(int table) => Tables.GetValueOrDefault(table);

    /// <summary>The other strand of some capital letters. Whatever is no base becomes N.</summary>
    public static byte[] ReverseComplement(ReadOnlySpan<byte> bases)
    {
        byte[] opposite = new byte[bases.Length];
        for (int i = 0; i < bases.Length; i++)
        {
            opposite[^(i + 1)] = "NTGCA"u8[CodeOf(bases[i]) + 1];
        }

        return opposite;
    }

    /// <summary>A residue for each whole codon, which is X where the codon has a letter that is no base.</summary>
    /// <param name="bases">Capital letters.</param>
    /// <param name="fromStartCodon">Whether the first codon starts a protein, where GTG and TTG also stand for methionine.</param>
    public byte[] Translate(ReadOnlySpan<byte> bases, bool fromStartCodon = false)
    {
        byte[] residues = new byte[bases.Length / 3];
        for (int i = 0; i < residues.Length; i++)
        {
            residues[i] = NumberOf(bases.Slice(3 * i, 3)) is >= 0 and int codon ? _residues[codon] : (byte)'X';
        }

        if (fromStartCodon && (bases.StartsWith("GTG"u8) || bases.StartsWith("TTG"u8)))
        {
            residues[0] = (byte)'M';
        }

        return residues;
    }

    /// <summary>It is negative where a letter is no base.</summary>
    private static int NumberOf(ReadOnlySpan<byte> codon) => (CodeOf(codon[0]) << 4) | (CodeOf(codon[1]) << 2) | CodeOf(codon[2]);

    /// <summary>A, C, G and T or U are 0 to 3, and all else is -1. A table spares the branches that random bases would mispredict.</summary>
    private static int CodeOf(byte letter) => (uint)(letter - 'A') <= 'U' - 'A' ? "102000300000000000044"u8[letter - 'A'] - '1' : -1;
}
