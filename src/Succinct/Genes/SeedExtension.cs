using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Succinct.Bits;

namespace Succinct.Genes;

/// <summary>Grows a seed into an alignment, through mismatches and small gaps.</summary>
/// <remarks>
/// It follows a diagonal until the score has dropped well below its best, as BLAST does, and with BLASTN's scores. From the best point
/// it then tries each nearby diagonal, and goes on along the one that gains most after paying for the gap. An end of either sequence
/// is worth a few mismatches, so a difference in a row's last letters does not cut the alignment short.
/// </remarks>
internal readonly ref struct SeedExtension(ReadOnlySpan<byte> row, ReadOnlySpan<byte> target)
{
    public const int Match = 2, Mismatch = -3;

    private const int GapOpening = 5, GapLetter = 1, LongestGap = 30;
    private const int Drop = 24;
    private const int EndBonus = 8;

    /// <summary>Among sixty diagonals, some gain less than this by chance.</summary>
    private const int LeastGain = 8;

    private readonly ReadOnlySpan<byte> _row = row, _target = target;

    /// <summary>Whether two thirds of the letters around a pair match. It rules out most seeds that match by chance, with no loop.</summary>
    /// <param name="inRow">A letter of the row.</param>
    /// <param name="inTarget">The letter that it faces.</param>
    /// <param name="letters">How many to compare, from 16 to 32.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsPromising(int inRow, int inTarget, int letters)
    {
        const int Half = 16, LeastMatches = 22;
        (int before, int after) = (Room(inRow, inTarget, -1), Room(inRow, inTarget, 1));
        int first = Math.Max(-before, Math.Min(-letters / 2, after - letters)), second = Math.Min(first + letters, after) - Half;
        return before + after < Half || MatchesFrom(inRow + first, inTarget + first) + MatchesFrom(inRow + second, inTarget + second) >= LeastMatches;
    }

    /// <summary>The best stretch without gaps around a pair of letters, and its score.</summary>
    public (AlignedBlock Block, int Score) Ungapped(int inRow, int inTarget)
    {
        (Reach left, Reach right) = (Follow(inRow, inTarget, -1), Follow(inRow, inTarget, 1));
        return (new AlignedBlock(inRow - left.Length, inTarget - left.Length, left.Length + right.Length), left.Score + right.Score);
    }

    /// <summary>Fills a list with a block and those that follow it on both sides, from left to right.</summary>
    public void Gapped(AlignedBlock block, List<AlignedBlock> blocks)
    {
        blocks.Clear();
        blocks.Add(block);
        while (AfterGap(blocks[^1].InRow, blocks[^1].InTarget, -1) is { } before)
        {
            blocks.Add(before);
        }

        blocks.Reverse();
        while (AfterGap(blocks[^1].RowEnd, blocks[^1].TargetEnd, 1) is { } after)
        {
            blocks.Add(after);
        }
    }

    private AlignedBlock? AfterGap(int inRow, int inTarget, int step)
    {
        AlignedBlock? best = null;
        int mostGain = LeastGain;
        for (int gap = -LongestGap; gap <= LongestGap && Room(inRow, inTarget, step) > 0; gap++)
        {
            (int fromRow, int fromTarget) = gap < 0 ? (inRow - (step * gap), inTarget) : (inRow, inTarget + (step * gap));
            Reach reach = Follow(fromRow, fromTarget, step);
            int gain = reach.Score - GapOpening - (GapLetter * Math.Abs(gap));
            if (gain > mostGain)
            {
                int back = step < 0 ? reach.Length : 0;
                (best, mostGain) = (new AlignedBlock(fromRow - back, fromTarget - back, reach.Length), gain);
            }
        }

        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int MatchesFrom(int inRow, int inTarget) =>
        BitOperations.PopCount(Vector128.Equals(Vector128.Create(_row[inRow..]), Vector128.Create(_target[inTarget..])).ExtractMostSignificantBits());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Room(int inRow, int inTarget, int step) =>
        step < 0 ? Math.Min(inRow, inTarget) : Math.Min(_row.Length - inRow, _target.Length - inTarget);

    /// <summary>Follows a diagonal from a boundary between letters: to the right for a step of 1, and to the left for -1.</summary>
    [MethodImpl(Kernel.Loop)]
    private Reach Follow(int inRow, int inTarget, int step)
    {
        const int LongMatch = 32;
        int room = Room(inRow, inTarget, step), first = step < 0 ? -1 : 0, length = 0, score = 0;

        // The score is in the high half and the length in the low, so that one maximum without a branch keeps both.
        long best = 0;
        while (length < room && score > (int)(best >> 32) - Drop)
        {
            int offset = first + (step * length++);
            score += Mismatch + ((Match - Mismatch) * Unsafe.BitCast<bool, byte>(_row[inRow + offset] == _target[inTarget + offset]));
            if (score >= LongMatch && length % LongMatch == 0 && step > 0)
            {
                int same = _row[(inRow + length)..].CommonPrefixLength(_target[(inTarget + length)..]);
                (length, score) = (length + same, score + (Match * same));
            }

            best = Math.Max(best, ((long)score << 32) | (uint)length);
        }

        return length == room && score + EndBonus >= (int)(best >> 32) ? new Reach(length, score) : new Reach((int)best, (int)(best >> 32));
    }

    private readonly record struct Reach(int Length, int Score);
}
