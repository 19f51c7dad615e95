namespace Succinct.Changes;

/// <summary>One strand of the allele that is replaced, with its differences in order and each slid towards the 3' end.</summary>
internal sealed class AlleleStrand
{
    public AlleleStrand(byte[] letters, Difference[] differences)
    {
        (Letters, Differences) = (letters, [.. differences]);
        for (int i = Differences.Length - 1, limit = letters.Length; i >= 0; limit = Differences[i--].Start)
        {
            Differences[i] = Differences[i].SlidRight(letters, limit);
        }
    }

    public byte[] Letters { get; }

    public Difference[] Differences { get; }

    /// <summary>Words a difference where the letters are residues, given how far it is from the first of the protein.</summary>
    public string InResidues(Difference difference, long offset)
    {
        int start = Math.Max(0, difference.Start - 1);
        return Hgvs.OfResidues(Letters[start..], Difference.Apply(Letters, [difference], start), offset + 1 - (difference.Start - start), shiftsFrame: false)
            ?? $"{(char)Letters[^1]}{offset}ext{System.Text.Encoding.ASCII.GetString(difference.Inserted)}";
    }
}
