namespace Succinct.Index.Sampled;

/// <summary>
/// A Burrows–Wheeler transform with rank, and one mark per row for the suffix-array samples. Implemented by structs,
/// so that loops generic in it are compiled once for each form.
/// </summary>
/// <remarks>
/// Symbol 0 is the end mark, and a letter's symbol is its code plus one. Rows are stored in words of 64, each word as
/// bit planes with the marks last. Rows must exist, except that rank may be asked at the row after the last. Only debug
/// builds check rows against the allocated blocks.
/// </remarks>
internal unsafe interface IBwt : IBackwardSearch, IDisposable
{
    BwtArrays Arrays { get; }

    /// <summary>The planes of a word, the marks included.</summary>
    int PlaneCount { get; }

    /// <summary>The base-2 logarithm of the number of rows that share one set of 64-bit counts.</summary>
    int SuperblockShift { get; }

    /// <summary>
    /// The row of the preceding position (LF). For a marked row it is instead the complement of its rank among
    /// marks, and for an end mark the complement of <paramref name="markCount"/> plus the row itself.
    /// </summary>
    long StepToSample(long row, long markCount);

    /// <summary>The marked rows before a row.</summary>
    long MarkRank(long row);

    /// <summary>The rows before a row that hold an end mark.</summary>
    long EndMarkRank(long row);

    /// <summary>The rows of a word that hold a symbol.</summary>
    ulong Matches(int symbol, long word);

    void Prefetch(long row);

    /// <summary>Prefetches only what <see cref="IBackwardSearch.Step"/> reads for one symbol.</summary>
    void Prefetch(int symbol, long row);

    /// <summary>In a saved index, verifies the checksums of the memory that queries of a row will read.</summary>
    void Verify(long row);

    /// <summary>The <see cref="PlaneCount"/> consecutive planes of a word of 64 rows.</summary>
    ulong* Planes(long word);

    /// <summary>The bits that stand for a symbol, one per plane.</summary>
    int PlaneBits(int symbol);

    /// <summary>Rebuilds the counts inside a superblock after its planes have changed.</summary>
    /// <param name="superblock">The superblock.</param>
    /// <param name="rows">The length of the whole transform.</param>
    /// <param name="endMarks">A bit for each row of the superblock, set where it holds an end mark.</param>
    void Recount(long superblock, long rows, ulong* endMarks);

    /// <summary>Sums the superblocks, once all are recounted.</summary>
    /// <param name="rows">The length of the whole transform.</param>
    /// <param name="firstRows">For each symbol, the first row whose suffix starts with it.</param>
    void Accumulate(long rows, ReadOnlySpan<long> firstRows);
}
