using Succinct.Index;

namespace Succinct.Traversal;

/// <summary>
/// The prefixes of one suffix over a range of lengths. They lie on one edge of the suffix tree, so they have the same
/// occurrences and the same frequencies.
/// </summary>
/// <param name="FirstRow">As in <see cref="Locus"/>.</param>
/// <param name="Occurrences">As in <see cref="Locus"/>.</param>
/// <param name="Position">Where one occurrence starts.</param>
/// <param name="Shortest">The first length.</param>
/// <param name="Longest">The last length.</param>
internal readonly record struct Edge(long FirstRow, long Occurrences, long Position, int Shortest, int Longest)
{
    public long EndRow => FirstRow + Occurrences;
}

/// <summary>An edge that a traversal keeps, with its frequency in each database.</summary>
internal readonly record struct KeptEdge(Edge Edge, int[] Frequencies)
{
    /// <inheritdoc cref="Locus.Documents"/>
    public byte[]? Documents { get; init; }

    /// <inheritdoc cref="Locus.Bases"/>
    public ulong[]? Bases { get; init; }

    /// <summary>Its frequencies in the cells of strata, once <see cref="Frequencies"/> has their sums.</summary>
    public int[]? Cells { get; init; }

    /// <summary>Whether it is known to hold no string of the wrong strand.</summary>
    public bool IsWantedStrand { get; init; }

    public Locus LocusOf(int length) => new(Edge.Position, length, Edge.FirstRow, Edge.Occurrences) { Documents = Documents, Bases = Bases };
}
