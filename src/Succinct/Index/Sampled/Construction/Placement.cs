namespace Succinct.Index.Sampled.Construction;

/// <summary>
/// The bits of the 64-bit record that carries one suffix of a batch from search to merge, so that the merge reads it
/// with one cache miss.
/// </summary>
internal static class Placement
{
    /// <summary>The lowest bits hold the content of the suffix's row: one bit for each plane of the transform.</summary>
    public const int PlaneBits = 10;

    public const long StartsSegment = 1 << PlaneBits;

    public const long StartsBatch = StartsSegment << 1;

    /// <summary>The search narrowed its bounds here, so the rank does not follow from the next suffix's.</summary>
    public const long Narrowed = StartsBatch << 1;

    /// <summary>The bits from here up hold the number of smaller suffixes in the transform so far.</summary>
    public const int RankShift = 16;
}
