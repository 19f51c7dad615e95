namespace Succinct.Index;

/// <summary>A string as an index knows it: enough to read its letters and to list its occurrences.</summary>
/// <param name="Position">Where one occurrence starts. A search may leave it <see cref="Unknown"/>.</param>
/// <param name="Length">Its letters.</param>
/// <param name="FirstRow">The first of its rows in an <see cref="ISuffixArray"/>; <see cref="Unknown"/> in another form.</param>
/// <param name="Occurrences">Its occurrences on every strand, in all documents.</param>
internal readonly record struct Locus(long Position, int Length, long FirstRow, long Occurrences)
{
    public const long Unknown = -1;

    /// <summary>Its occurrences in each document, packed, where the traversal that found it was asked to carry them.</summary>
    public byte[]? Documents { get; init; }

    /// <summary>Packed bases that start with the whole string, where a traversal carried them. They spare reading it from the text.</summary>
    public ulong[]? Bases { get; init; }

    public long EndRow => FirstRow + Occurrences;
}
