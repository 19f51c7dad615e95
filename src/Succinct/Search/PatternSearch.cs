using Succinct.Index.Sampled;
using Succinct.Text;

namespace Succinct.Search;

/// <summary>The rows of a pattern.</summary>
/// <param name="First">The first.</param>
/// <param name="End">The one after the last.</param>
/// <param name="IsOwnReverse">Whether both strands count and it is its own reverse complement, so that each place has two rows.</param>
/// <param name="HasBreak">Whether it holds a character that breaks sequences, and so can match nothing.</param>
internal readonly record struct PatternRows(long First, long End, bool IsOwnReverse, bool HasBreak)
{
    public long Occurrences => (End - First) / (IsOwnReverse ? 2 : 1);
}

/// <summary>Backward search for users' patterns, which are folded as the indexed sequences were.</summary>
internal sealed class PatternSearch
{
    private const short Absent = 0;
    private const short Break = -1;

    private readonly IBwt _bwt;
    private readonly SegmentMap _segments;
    private readonly short[] _symbols = new short[256];

    public PatternSearch(Alphabet alphabet, SampledIndex index)
    {
        (_bwt, _segments) = (index.Bwt, index.Text.Segments);
        for (int value = 0; value < _symbols.Length; value++)
        {
            char letter = alphabet != Alphabet.Text && char.IsAsciiLetterLower((char)value) ? (char)(value - 32) : (char)value;
            letter = alphabet == Alphabet.Dna && letter == 'U' ? 'T' : letter;
            bool breaks = alphabet == Alphabet.Dna ? letter is not ('A' or 'C' or 'G' or 'T') : alphabet == Alphabet.Protein && letter is < 'A' or > 'Z' or 'X';
            _symbols[value] = breaks ? Break : (short)(index.Text.Letters.IndexOf((byte)letter) + 1);
        }
    }

    public PatternRows Find(byte[] pattern)
    {
        Span<PatternRows> rows = stackalloc PatternRows[1];
        Find([pattern], rows);
        return rows[0];
    }

    /// <summary>Steps all patterns in turn, so that their cache misses overlap.</summary>
    public void Find(ReadOnlySpan<byte[]> patterns, Span<PatternRows> rows)
    {
        Span<int> active = stackalloc int[patterns.Length];
        for (int i = 0; i < patterns.Length; i++)
        {
            active[i] = patterns[i].Length > 0 ? i : throw new UsageException("A pattern is empty. Give at least one letter.");
            rows[i] = new PatternRows(0, _segments.Length, IsOwnReverse(patterns[i]), Array.Exists(patterns[i], value => _symbols[value] == Break));
        }

        for (int step = 1; !active.IsEmpty; step++)
        {
            foreach (int i in active)
            {
                _bwt.Prefetch(rows[i].First);
                _bwt.Prefetch(rows[i].End);
            }

            int kept = 0;
            foreach (int i in active)
            {
                int symbol = _symbols[patterns[i][^step]];
                ref PatternRows found = ref rows[i];
                _bwt.Verify(found.First);
                _bwt.Verify(found.End);
                found = symbol <= Absent
                    ? found with { End = found.First }
                    : found with { First = _bwt.Step(symbol, found.First), End = _bwt.Step(symbol, found.End) };
                active[kept] = i;
                kept += step < patterns[i].Length && found.First < found.End ? 1 : 0;
            }

            active = active[..kept];
        }
    }

    private bool IsOwnReverse(byte[] pattern)
    {
        int agreed = 0;
        while (_segments.BothStrands && agreed < pattern.Length && _symbols[pattern[agreed]] + _symbols[pattern[^(agreed + 1)]] == 5)
        {
            agreed++;
        }

        return agreed == pattern.Length;
    }
}
