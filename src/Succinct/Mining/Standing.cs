namespace Succinct.Mining;

/// <summary>A pattern's place in the order of <c>--top</c>. Higher is better in every field.</summary>
internal readonly record struct Standing(double Merit, int Frequency, int Length, long Earliness) : IComparable<Standing>
{
    /// <param name="match">The pattern.</param>
    /// <param name="merit">What its rule says of its frequencies.</param>
    /// <param name="selection">How it was selected.</param>
    /// <param name="order">The pattern's rank in lexicographic order.</param>
    public static Standing Of(in Match match, double? merit, PatternSelection selection, long order)
    {
        int length = selection == PatternSelection.Minimal ? -match.Length : match.Length;
        return new Standing(merit ?? length, match.Frequencies[0], length, -order);
    }

    public int CompareTo(Standing other) => Merit != other.Merit ? Merit.CompareTo(other.Merit)
        : Frequency != other.Frequency ? Frequency.CompareTo(other.Frequency)
        : Length != other.Length ? Length.CompareTo(other.Length)
        : Earliness.CompareTo(other.Earliness);
}
