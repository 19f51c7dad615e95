namespace Succinct.Traversal;

/// <summary>Sums over the strings of some edges, from which the size of any format follows.</summary>
internal readonly record struct StringTotals(double Strings, double Letters, double Occurrences, double Documents)
{
    public static StringTotals operator +(StringTotals first, StringTotals second) =>
        new(first.Strings + second.Strings, first.Letters + second.Letters, first.Occurrences + second.Occurrences, first.Documents + second.Documents);

    public static StringTotals Of(int shortest, int longest, long occurrences, ReadOnlySpan<int> frequencies)
    {
        double strings = longest - shortest + 1.0;
        return new(strings, strings * ((double)shortest + longest) / 2, strings * occurrences, strings * Basics.Numbers.Total(frequencies));
    }

    public static StringTotals Of(in Edge edge, ReadOnlySpan<int> frequencies) => Of(edge.Shortest, edge.Longest, edge.Occurrences, frequencies);

    public static StringTotals Sum(IEnumerable<StringTotals> totals) => totals.Aggregate(default(StringTotals), (sum, more) => sum + more);

    /// <summary>Of strings that come on both strands, half are written.</summary>
    public StringTotals OnOneStrand(bool hasBoth) => hasBoth ? new(Strings / 2, Letters / 2, Occurrences / 2, Documents / 2) : this;
}
