namespace Succinct.Changes;

/// <summary>One letter of a sequence that is replaced, or some that are removed, inserted or replaced as a whole.</summary>
/// <param name="Start">The first letter that goes, or the one that an insertion comes before.</param>
/// <param name="Removed">How many go.</param>
/// <param name="Inserted">What takes their place.</param>
internal readonly record struct Difference(int Start, int Removed, byte[] Inserted)
{
    public int End => Start + Removed;

    public int Growth => Inserted.Length - Removed;

    /// <summary>What some differences, in order, make of the letters from <paramref name="start"/> on.</summary>
    public static byte[] Apply(ReadOnlySpan<byte> letters, ReadOnlySpan<Difference> differences, int start = 0)
    {
        List<byte> changed = [];
        foreach (Difference difference in differences)
        {
            changed.AddRange(letters[start..difference.Start]);
            changed.AddRange(difference.Inserted);
            start = difference.End;
        }

        changed.AddRange(letters[start..]);
        return [.. changed];
    }

    /// <summary>The same insertion or deletion as far right as a repeat lets it slide, which is where HGVS puts it.</summary>
    public Difference SlidRight(ReadOnlySpan<byte> letters, int limit)
    {
        Difference slid = this;
        while (slid.End < limit && (Inserted.Length == 0 ? letters[slid.Start] == letters[slid.End] : Removed == 0 && slid.Inserted[0] == letters[slid.End]))
        {
            slid = new Difference(slid.Start + 1, Removed, Inserted.Length == 0 ? [] : [.. slid.Inserted.AsSpan(1), slid.Inserted[0]]);
        }

        return slid;
    }
}
