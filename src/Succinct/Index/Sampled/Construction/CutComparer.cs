using System.Diagnostics;
using Succinct.Text;

namespace Succinct.Index.Sampled.Construction;

/// <summary>Compares suffixes, in text order, with the one that starts where a batch is cut off.</summary>
/// <remarks>
/// The Z algorithm keeps the total time linear on tandem repeats. Its table is filled only as far as matches overlap, so on
/// other text it stays almost empty. Positions must be given in ascending order.
/// </remarks>
/// <param name="text">The text.</param>
/// <param name="cut">The position of the suffix that the others are compared with.</param>
/// <param name="selfMatches">Room for the table: a slot for each position that will be compared.</param>
internal sealed unsafe class CutComparer(PackedText text, long cut, int* selfMatches)
{
    private readonly int _cutLetters = text.Segments.LettersFrom(cut);
    private (long Start, long End) _match;
    private (long Start, long End) _selfMatch;
    private long _filled;

    /// <summary>Whether a suffix is larger than the one at the cut. If their letters are equal it is not, because its end mark is smaller.</summary>
    public bool IsAfterCut(long position)
    {
        Debug.Assert(position >= _match.Start && position < cut);
        int letters = text.Segments.LettersFrom(position);
        int agreed = Agreement(position, ref _match);
        bool lettersDiffer = agreed < Math.Min(letters, _cutLetters);
        return lettersDiffer ? text.CodeAt(position + agreed) > text.CodeAt(cut + agreed) : letters > _cutLetters;
    }

    /// <summary>The letters that a suffix shares with the one at the cut. <paramref name="match"/> is the match that reaches furthest so far.</summary>
    private int Agreement(long position, ref (long Start, long End) match)
    {
        int agreed = 0;
        if (position < match.End)
        {
            agreed = (int)Math.Min(SelfMatch(position - match.Start), match.End - position);
            if (position + agreed < match.End)
            {
                return agreed;
            }
        }

        int limit = Math.Min(text.Segments.LettersFrom(position), _cutLetters);
        agreed += text.CommonPrefix(position + agreed, cut + agreed, limit - agreed);
        match = (position, position + agreed);
        return agreed;
    }

    private int SelfMatch(long shift)
    {
        while (_filled < shift)
        {
            long next = ++_filled;
            selfMatches[next] = Agreement(cut + next, ref _selfMatch);
        }

        return selfMatches[shift];
    }
}
