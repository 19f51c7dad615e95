using Succinct.Basics;
using Succinct.Text;

namespace Succinct.Genes;

/// <summary>The codes in which rows and genes are compared: bases, or residues.</summary>
internal sealed class GeneAlphabet
{
    /// <summary>The code of whatever is no letter. It matches nothing, not even itself.</summary>
    public const byte Break = byte.MaxValue;

    private static readonly GeneAlphabet Bases = new([.. "ACGT"u8], leastShared: 20);
    private static readonly GeneAlphabet Residues = new([.. "ABCDEFGHIJKLMNOPQRSTUVWYZ"u8], leastShared: 8);

    private readonly byte[] _codes = new byte[256];

    private GeneAlphabet(byte[] letters, int leastShared)
    {
        (Letters, LeastShared) = (letters, leastShared);
        for (int value = 0; value < _codes.Length; value++)
        {
            int code = Array.IndexOf(letters, (byte)(IsDna && value == 'U' ? 'T' : value));
            _codes[value] = code < 0 ? Break : (byte)code;
        }
    }

    public byte[] Letters { get; }

    /// <summary>How many letters in a row name a gene.</summary>
    public int LeastShared { get; }

    public bool IsDna => Letters.Length == 4;

    /// <summary>The standard genetic code, with the codons in alphabetical order.</summary>
    private static ReadOnlySpan<byte> ResidueOfCodon => "KNKNTTTTRSRSIIMIQHQHPPPPRRRRLLLLEDEDAAAAGGGGVVVV*Y*YSSSS*CWCLFLF"u8;

    /// <exception cref="UsageException">Such rows cannot be compared with these genes.</exception>
    public static GeneAlphabet For(Alphabet rows, IEnumerable<Gene> genes) => rows switch
    {
        Alphabet.Protein => Residues,
        Alphabet.Dna => genes.FirstOrDefault(gene => gene.IsProtein) is { } protein
            ? throw new UsageException($"--annotate: {Wording.Quote(protein.Name)} is a protein, but the input is DNA. Give the genes as DNA.")
            : Bases,
        _ => throw new UsageException("--annotate names genes in DNA or protein, but the input is text. Leave it out."),
    };

    public void Encode(ReadOnlySpan<byte> letters, Span<byte> codes)
    {
        for (int i = 0; i < letters.Length; i++)
        {
            codes[i] = _codes[letters[i]];
        }
    }

    /// <summary>For protein rows a gene's bases are translated, and a gene that does not code has no codes.</summary>
    public byte[] Encode(Gene gene)
    {
        byte[] letters = IsDna || gene.IsProtein ? gene.Letters : gene.IsCoding ? Translate(gene.Letters) : [];
        byte[] codes = new byte[letters.Length];
        Encode(letters, codes);
        return codes;
    }

    private static byte[] Translate(ReadOnlySpan<byte> bases)
    {
        byte[] residues = new byte[bases.Length / 3];
        Span<byte> codon = stackalloc byte[3];
        for (int i = 0; i < residues.Length; i++)
        {
            Bases.Encode(bases.Slice(3 * i, 3), codon);
            residues[i] = codon.Contains(Break) ? (byte)'X' : ResidueOfCodon[(16 * codon[0]) + (4 * codon[1]) + codon[2]];
        }

        return residues;
    }
}
