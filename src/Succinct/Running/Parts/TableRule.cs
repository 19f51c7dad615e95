using Succinct.Mining.Rules;
using Succinct.Traversal;

namespace Succinct.Running.Parts;

/// <summary>Which strings a part's table must hold. It is asked about the frequencies in the anchor and in the part.</summary>
/// <remarks>
/// A string is left out if it would miss its database's minimum even if every document outside the part held it. Gathering then
/// counts zero for this part, so the string still fails.
/// </remarks>
internal sealed class TableRule : IFrequencyTest
{
    private readonly bool _countsAnchor;
    private readonly bool _absenceFails;

    /// <param name="role">What the part is to the anchor.</param>
    /// <param name="bounds">Its database's bounds.</param>
    /// <param name="elsewhere">Its database's documents that are neither in it nor in the anchor.</param>
    /// <param name="anchorDocuments">The anchor's documents.</param>
    public TableRule(PartRole role, FrequencyBounds bounds, long elsewhere, long anchorDocuments)
    {
        (Role, Least, Most) = (role, (int)Math.Max(0, bounds.Least - elsewhere), bounds.Most);
        _countsAnchor = role == PartRole.RestOfAnchorDatabase;
        _absenceFails = role == PartRole.Anchor || Least > (_countsAnchor ? anchorDocuments : 0);
    }

    public PartRole Role { get; }

    /// <summary>The least frequency, with the anchor's where that is of the same database.</summary>
    public int Least { get; }

    /// <summary>Higher frequencies all fail, so they are stored as one more than this, or not at all.</summary>
    public int Most { get; }

    public int MinimumTotal => Role == PartRole.Anchor ? Math.Max(1, Least) : Math.Max(2, _countsAnchor ? Least : Least + 1);

    public bool Passes(ReadOnlySpan<int> frequencies) =>
        frequencies[0] > 0 && frequencies[^1] > 0 && ReachesLeast(frequencies[0], frequencies[^1]) && (frequencies[^1] <= Most || !_absenceFails);

    /// <summary>Whether a string can still pass, judging from this table alone.</summary>
    public bool Allows(int inAnchor, int inPart) => inPart <= Most && ReachesLeast(inAnchor, inPart);

    public TableEntry EntryOf(long rank, in Edge edge, ReadOnlySpan<int> frequencies) =>
        new(rank, edge.Shortest, edge.Longest, Math.Min(frequencies[^1], Most + 1), Role == PartRole.Anchor ? edge.Occurrences : 0);

    private bool ReachesLeast(int inAnchor, int inPart) => inPart + (_countsAnchor ? inAnchor : 0) >= Least;
}

/// <summary>The numbers are part of each table's key.</summary>
internal enum PartRole
{
    Anchor = 0,
    RestOfAnchorDatabase = 1,
    OtherDatabase = 2,
}
