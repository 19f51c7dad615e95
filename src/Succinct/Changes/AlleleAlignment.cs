using System.Runtime.CompilerServices;
using Succinct.Bits;

namespace Succinct.Changes;

/// <summary>Aligns two alleles from end to end, and lists their differences.</summary>
/// <remarks>
/// It walks both until they differ, and finds the nearest word at which they agree again. Only the pieces between such words are
/// aligned letter by letter, by Gotoh's algorithm, so a long allele with few differences costs little more than reading it.
/// </remarks>
/// <param name="wordLength">The letters that show two alleles to agree again.</param>
/// <param name="leastStretch">A piece that one side has this much more of, or that is this long and unrelated, is one difference.</param>
internal sealed class AlleleAlignment(int wordLength, int leastStretch)
{
    private const int Match = 2, Mismatch = -3, GapOpening = -6, GapLetter = -1;
    private const int MostCells = 1 << 20;

    /// <summary>Unrelated DNA can be made to match in about half its letters.</summary>
    private const double RelatedShare = 0.6;

    [Flags]
    private enum Steps : byte
    {
        Pair = 0,
        Removal = 1,
        Insertion = 2,
        RemovalGoesOn = 4,
        InsertionGoesOn = 8,
    }

    /// <summary>The differences that turn one allele into the other, from left to right.</summary>
    public List<Difference> Compare(ReadOnlySpan<byte> own, ReadOnlySpan<byte> other)
    {
        List<Difference> differences = [];
        int at = own.CommonPrefixLength(other), inOther = at, suffix = CommonSuffixLength(own[at..], other[at..]);
        own = own[..^suffix];
        other = other[..^suffix];
        long[] words = new long[Math.Max(0, own.Length - wordLength + 1 - at)];
        for (int i = 0; i < words.Length; i++)
        {
            words[i] = KeyOf(own[(at + i)..], at + i);
        }

        Array.Sort(words);
        while (at < own.Length || inOther < other.Length)
        {
            (int end, int endInOther) = NextAgreement(words, own, at, other, inOther);
            int slack = CommonSuffixLength(own[at..end], other[inOther..endInOther]), same = own[end..].CommonPrefixLength(other[endInOther..]);
            AlignPiece(own[at..(end - slack)], other[inOther..(endInOther - slack)], at, differences);
            (at, inOther) = (end + same, endInOther + same);
        }

        return differences;
    }

    private static int CommonSuffixLength(ReadOnlySpan<byte> first, ReadOnlySpan<byte> second)
    {
        int length = 0;
        while (length < Math.Min(first.Length, second.Length) && first[^(length + 1)] == second[^(length + 1)])
        {
            length++;
        }

        return length;
    }

    /// <summary>For each pair of prefixes, the last step of their best alignment, and whether their best gaps are longer than one.</summary>
    [MethodImpl(Kernel.Loop)]
    private static Steps[] BestSteps(ReadOnlySpan<byte> own, ReadOnlySpan<byte> other)
    {
        const int Never = int.MinValue / 2;
        int width = other.Length + 1;
        var steps = new Steps[(own.Length + 1) * width];
        int[] best = new int[width], removal = new int[width];
        Array.Fill(best, Never);
        Array.Fill(removal, Never);
        for (int i = 0; i <= own.Length; i++)
        {
            for (int j = 0, diagonal = Never, left = Never, insertion = Never; j < width; j++)
            {
                Steps step = (removal[j] >= best[j] + GapOpening ? Steps.RemovalGoesOn : 0) | (insertion >= left + GapOpening ? Steps.InsertionGoesOn : 0);
                removal[j] = Math.Max(removal[j], best[j] + GapOpening) + GapLetter;
                insertion = Math.Max(insertion, left + GapOpening) + GapLetter;
                int pair = i > 0 && j > 0 ? diagonal + (own[i - 1] == other[j - 1] ? Match : Mismatch) : i + j == 0 ? 0 : Never;
                (diagonal, left) = (best[j], Math.Max(pair, Math.Max(removal[j], insertion)));
                best[j] = left;
                steps[(i * width) + j] = step | (left == pair ? Steps.Pair : left == insertion ? Steps.Insertion : Steps.Removal);
            }
        }

        return steps;
    }

    /// <summary>A word's hash above its place, so that sorted keys list each word's places in order.</summary>
    private long KeyOf(ReadOnlySpan<byte> letters, int place)
    {
        var hash = default(HashCode);
        hash.AddBytes(letters[..wordLength]);
        return ((long)hash.ToHashCode() << 32) | (uint)place;
    }

    /// <summary>The shared word that skips least of either allele, or else their ends.</summary>
    private (int InOwn, int InOther) NextAgreement(long[] words, ReadOnlySpan<byte> own, int at, ReadOnlySpan<byte> other, int inOther)
    {
        (int InOwn, int InOther) best = (own.Length, other.Length);
        int Skipped((int InOwn, int InOther) place) => Math.Max(place.InOwn - at, place.InOther - inOther);
        for (int next = inOther; next + wordLength <= other.Length && next - inOther < Skipped(best) && words.Length > 0; next++)
        {
            long key = KeyOf(other[next..], at);
            int found = Array.BinarySearch(words, key) is var index && index < 0 ? ~index : index;
            for (; found < words.Length && words[found] >> 32 == key >> 32 && Skipped(((int)words[found], next)) < Skipped(best); found++)
            {
                best = own[(int)words[found]..].StartsWith(other.Slice(next, wordLength)) ? ((int)words[found], next) : best;
            }
        }

        return best;
    }

    private void AlignPiece(ReadOnlySpan<byte> own, ReadOnlySpan<byte> other, int start, List<Difference> differences)
    {
        int shorter = Math.Min(own.Length, other.Length), first = differences.Count, matches = 0;
        if (shorter == 0 || Math.Abs(own.Length - other.Length) >= leastStretch || (long)own.Length * other.Length > MostCells)
        {
            differences.Add(new Difference(start, own.Length, other.ToArray()));
            return;
        }

        Steps[] steps = BestSteps(own, other);
        for (int i = own.Length, j = other.Length, width = j + 1; i > 0 || j > 0;)
        {
            (int end, int endInOther) = (i, j);
            if (steps[(i * width) + j].HasFlag(Steps.Removal))
            {
                while (steps[(i-- * width) + j].HasFlag(Steps.RemovalGoesOn) && i > 0)
                {
                }
            }
            else if (steps[(i * width) + j].HasFlag(Steps.Insertion))
            {
                while (steps[(i * width) + j--].HasFlag(Steps.InsertionGoesOn) && j > 0)
                {
                }
            }
            else if (own[--i] == other[--j])
            {
                matches++;
                continue;
            }

            differences.Add(new Difference(start + i, end - i, other[j..endInOther].ToArray()));
        }

        differences.Reverse(first, differences.Count - first);
        if (shorter >= leastStretch && matches < RelatedShare * shorter)
        {
            differences.RemoveRange(first, differences.Count - first);
            differences.Add(new Difference(start, own.Length, other.ToArray()));
        }
    }
}
