using Succinct.Index;
using Succinct.Text;

namespace Succinct.Search;

/// <summary>What a search found for one pattern.</summary>
/// <param name="Locus">The pattern in the index.</param>
/// <param name="IsOwnReverse">Whether both strands count and it is its own reverse complement, so that each place is two occurrences.</param>
/// <param name="HasBreak">Whether it holds a character that breaks sequences, and so can match nothing.</param>
internal readonly record struct SearchHit(Locus Locus, bool IsOwnReverse, bool HasBreak)
{
    public long Places => Locus.Occurrences / (IsOwnReverse ? 2 : 1);
}

/// <summary>Searches for users' patterns, which it folds as the indexed sequences were folded.</summary>
internal sealed class PatternSearch
{
    private const short Absent = -1;
    private const short Break = -2;

    private readonly Alphabet _alphabet;
    private readonly IIndex _index;
    private readonly short[] _codes = new short[256];

    public PatternSearch(Alphabet alphabet, IIndex index)
    {
        (_alphabet, _index) = (alphabet, index);
        for (int value = 0; value < _codes.Length; value++)
        {
            char letter = !alphabet.IsText() && char.IsAsciiLetterLower((char)value) ? (char)(value - 32) : (char)value;
            letter = alphabet == Alphabet.Dna && letter == 'U' ? 'T' : letter;
            bool breaks = alphabet == Alphabet.Dna ? letter is not ('A' or 'C' or 'G' or 'T') : alphabet == Alphabet.Protein && letter is < 'A' or > 'Z' or 'X';
            int code = index.Text.Letters.IndexOf((byte)letter);
            _codes[value] = breaks ? Break : code < 0 ? Absent : (short)code;
        }
    }

    /// <summary>The code of a pattern's letter, which is negative where the text has no such letter.</summary>
    public int CodeOf(byte value) => _codes[value];

    public bool IsBreak(byte value) => _codes[value] == Break;

    public SearchHit FindCodes(byte[] codes)
    {
        var found = new Locus[1];
        _index.Find([codes], found);
        return new SearchHit(found[0], IsOwnReverse(codes), HasBreak: false);
    }

    public SearchHit Find(byte[] pattern)
    {
        var hits = new SearchHit[1];
        Find([pattern], hits);
        return hits[0];
    }

    public void Find(ReadOnlySpan<byte[]> patterns, Span<SearchHit> hits)
    {
        byte[][] coded = new byte[patterns.Length][];
        int[] lengths = new int[patterns.Length];
        for (int i = 0; i < patterns.Length; i++)
        {
            (byte[] letters, lengths[i]) = patterns[i].Length > 0 ? Spell(patterns[i]) : throw new UsageException("A pattern is empty. Give at least one letter.");
            coded[i] = lengths[i] > 0 ? Encode(letters) : [];
        }

        var loci = new Locus[patterns.Length];
        _index.Find(coded, loci);
        for (int i = 0; i < patterns.Length; i++)
        {
            bool hasBreak = coded[i].Length == 0 && (lengths[i] == 0 || Array.Exists(patterns[i], IsBreak));
            hits[i] = new SearchHit(loci[i] with { Length = lengths[i] }, IsOwnReverse(coded[i]), hasBreak);
        }
    }

    /// <summary>A pattern's letters in the index, and its symbols. A pattern of words may have none.</summary>
    public (byte[] Letters, int Symbols) Spell(byte[] pattern) =>
        _alphabet.IsDecoded() && Speller.Spell(_alphabet, pattern) is var (letters, starts) ? (letters, starts.Length - 1) : (pattern, pattern.Length);

    /// <returns>Nothing where some letter is not in the text.</returns>
    private byte[] Encode(byte[] pattern)
    {
        byte[] codes = new byte[pattern.Length];
        for (int i = 0; i < codes.Length; i++)
        {
            if (_codes[pattern[i]] is Absent or Break)
            {
                return [];
            }

            codes[i] = (byte)_codes[pattern[i]];
        }

        return codes;
    }

    private bool IsOwnReverse(byte[] codes)
    {
        // The codes of two complementary bases add up to 3.
        int agreed = 0;
        while (_index.Text.Segments.BothStrands && agreed < codes.Length && codes[agreed] + codes[^(agreed + 1)] == 3)
        {
            agreed++;
        }

        return agreed == codes.Length;
    }
}
