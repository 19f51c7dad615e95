namespace Succinct.Text;

/// <summary>The sizes that, with the alphabet, determine how much memory some documents need.</summary>
/// <param name="Documents">The documents.</param>
/// <param name="Records">Their records.</param>
/// <param name="NameBytes">The bytes of all names, as they are stored.</param>
/// <param name="Segments">The unbroken stretches, on one strand.</param>
/// <param name="Slots">The letters and end marks, on one strand.</param>
/// <param name="Tandems">The long tandem repeats.</param>
internal readonly record struct TextShape(long Documents, long Records, long NameBytes, long Segments, long Slots, Tandems Tandems)
{
    public static TextShape operator +(TextShape first, TextShape second) => new(
        first.Documents + second.Documents,
        first.Records + second.Records,
        first.NameBytes + second.NameBytes,
        first.Segments + second.Segments,
        first.Slots + second.Slots,
        first.Tandems + second.Tandems);

    public static TextShape Sum(IEnumerable<TextShape> shapes)
    {
        TextShape sum = default;
        foreach (TextShape shape in shapes)
        {
            sum += shape;
        }

        return sum;
    }
}

/// <summary>The tandem repeats that make a suffix tree deep: each copy of the unit is one more node on a path.</summary>
/// <param name="Copies">The most copies in one repeat.</param>
/// <param name="Units">A hash set of the first two letters of the repeats, one bit each. Repeats that start differently make different paths.</param>
internal readonly record struct Tandems(long Copies, ulong Units)
{
    public static Tandems operator +(Tandems first, Tandems second) => new(Math.Max(first.Copies, second.Copies), first.Units | second.Units);
}
