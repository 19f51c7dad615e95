using System.Runtime.CompilerServices;
using Succinct.Bits;

namespace Succinct.Index.Sampled.Construction;

/// <summary>The word that carries one suffix of a batch through sorting to the merge.</summary>
/// <remarks>
/// From the highest bits down, it holds the suffix's rank among the rows so far less that of its bucket, its position in the
/// batch, three flags, and the content of its row: one bit for each plane of the transform.
/// </remarks>
internal static class NewRow
{
    public const ulong StartsSegment = 1 << PlaneBits;

    public const ulong StartsBatch = StartsSegment << 1;

    /// <summary>Its order against the row before is still open.</summary>
    public const ulong IsTied = StartsBatch << 1;

    public const int PositionBits = 27;

    public const int RankShift = PositionShift + PositionBits;

    private const int PlaneBits = 10;
    private const int PositionShift = PlaneBits + 3;

    /// <param name="rank">The rank within the bucket.</param>
    /// <param name="position">The position in the batch.</param>
    /// <param name="content">The planes and flags.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Of(long rank, long position, ulong content) => ((ulong)rank << RankShift) | ((ulong)position << PositionShift) | content;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong WithRank(ulong row, long rank) => (row & Word.Below(RankShift)) | ((ulong)rank << RankShift);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long RankOf(ulong row) => (long)(row >> RankShift);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long PositionOf(ulong row) => (long)((row >> PositionShift) & Word.Below(PositionBits));
}
