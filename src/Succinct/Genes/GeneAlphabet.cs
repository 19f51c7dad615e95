using System.Runtime.CompilerServices;
using Succinct.Bits;

namespace Succinct.Genes;

/// <summary>The codes in which rows and genes are compared, bases or residues, and the lengths that count in them.</summary>
internal sealed class GeneAlphabet
{
    /// <summary>The codes of whatever is no letter. They differ, so that a break matches nothing.</summary>
    public const byte BreakInRow = 0xF0, BreakInTarget = 0xE0;

    private readonly byte[] _codes = new byte[256];

    private GeneAlphabet(ReadOnlySpan<byte> letters)
    {
        for (int value = 0; value < _codes.Length; value++)
        {
            _codes[value] = (byte)letters.IndexOf((byte)(letters.Length == 4 && value == 'U' ? 'T' : value));
        }
    }

    public static GeneAlphabet Bases { get; } = new("ACGT"u8) { IsDna = true, LeastInside = 50, LeastBetweenEnds = 20, BitsPerLetter = 2 };

    /// <summary>A seed keeps four bits of a code. The order gives the same four to residues that often replace each other.</summary>
    public static GeneAlphabet Residues { get; } =
        new("IKDFCGAHLMNPQSTWVREYUOBJZ"u8) { LeastInside = 16, LeastBetweenEnds = 8, BitsPerLetter = 4 };

    public bool IsDna { get; private init; }

    /// <summary>How many letters an alignment needs.</summary>
    public int LeastInside { get; private init; }

    /// <summary>How many it needs if it runs to an end of the row or of the gene on both sides.</summary>
    public int LeastBetweenEnds { get; private init; }

    /// <summary>About how much one matching letter says.</summary>
    public int BitsPerLetter { get; private init; }

    [MethodImpl(Kernel.Loop)]
    public void Encode(ReadOnlySpan<byte> letters, Span<byte> codes, byte breakCode)
    {
        for (int i = 0; i < letters.Length; i++)
        {
            codes[i] = Math.Min(_codes[letters[i]], breakCode);
        }
    }
}
