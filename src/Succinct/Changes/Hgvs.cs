using System.Text;
using Succinct.Text;

namespace Succinct.Changes;

/// <summary>Writes a difference as the Human Genome Variation Society's nomenclature does, with one letter for each residue.</summary>
/// <remarks>A duplication is written as the insertion that it is.</remarks>
internal static class Hgvs
{
    /// <summary>Such as <c>450G&gt;A</c>, <c>-15_-14del</c> or <c>7_8insAC</c>.</summary>
    /// <param name="before">The letters that the difference applies to.</param>
    /// <param name="difference">The difference.</param>
    /// <param name="offset">How far its start is from the letter that has the number 1. The letter before that has -1.</param>
    public static string OfBases(ReadOnlySpan<byte> before, Difference difference, long offset)
    {
        static long Number(long offset) => offset < 0 ? offset : offset + 1;
        string inserted = Encoding.ASCII.GetString(difference.Inserted);
        string range = difference.Removed == 1 ? $"{Number(offset)}" : $"{Number(offset)}_{Number(offset + difference.Removed - 1)}";
        return (difference.Removed, inserted.Length) switch
        {
            (1, 1) => $"{range}{(char)before[difference.Start]}>{inserted}",
            (0, _) => $"{Number(offset - 1)}_{Number(offset)}ins{inserted}",
            (_, 0) => $"{range}del",
            _ => $"{range}delins{inserted}",
        };
    }

    /// <summary>Such as <c>S91F</c>, <c>K200del</c> or <c>S61_Y62insRP</c>; null where the protein stays the same, or loses its stop.</summary>
    /// <param name="before">Residues from a little before the difference on.</param>
    /// <param name="after">What they become.</param>
    /// <param name="firstNumber">The number of their first residue.</param>
    /// <param name="shiftsFrame">Whether all that follows is read in another frame.</param>
    public static string? OfResidues(byte[] before, byte[] after, long firstNumber, bool shiftsFrame)
    {
        int start = before.AsSpan().CommonPrefixLength(after), suffix = 0;
        if (start == before.Length || (shiftsFrame && start == after.Length) || before.AsSpan(0, start).Contains(GeneticCode.Stop))
        {
            return null;
        }

        string Residue(int at) => $"{(char)before[at]}{firstNumber + at}";
        if (start < after.Length && after[start] == GeneticCode.Stop && (shiftsFrame || after.Length >= before.Length))
        {
            return $"{Residue(start)}*";
        }

        if (shiftsFrame)
        {
            return $"{Residue(start)}fs";
        }

        while (start + suffix < Math.Min(before.Length, after.Length) && before[^(suffix + 1)] == after[^(suffix + 1)])
        {
            suffix++;
        }

        int removed = before.Length - suffix - start;
        if (before.AsSpan(start, removed).Contains(GeneticCode.Stop) && (removed > 1 || after.Length < before.Length))
        {
            return null;
        }

        string inserted = Encoding.ASCII.GetString(after.AsSpan(start..^suffix));
        inserted = inserted.IndexOf((char)GeneticCode.Stop) is >= 0 and int stop ? inserted[..(stop + 1)] : inserted;
        string range = removed <= 1 ? Residue(start) : $"{Residue(start)}_{Residue(start + removed - 1)}";
        return (removed, inserted.Length) switch
        {
            (1, 1) => range + inserted,
            (0, _) => start == 0 ? $"{range}delins{inserted}{(char)before[0]}" : $"{Residue(start - 1)}_{range}ins{inserted}",
            (_, 0) => $"{range}del",
            _ => $"{range}delins{inserted}",
        };
    }
}
