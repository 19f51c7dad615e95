namespace Succinct.Input.Scanning;

/// <summary>A document while its pieces are being scanned.</summary>
/// <param name="order">Sorts documents as the input does.</param>
/// <param name="holds">Its files or records that are still to be read.</param>
internal sealed class ScannedDocument(long order, int holds)
{
    private int _holds = holds;

    public long Order => order;

    /// <summary>What a scanner has gathered of it. Several threads may scan its pieces at once, so they lock the document to use this.</summary>
    public object? Findings { get; set; }

    public void Hold() => Interlocked.Increment(ref _holds);

    /// <returns>Whether nothing more of it is left to read or to scan.</returns>
    public bool Release() => Interlocked.Decrement(ref _holds) == 0;
}

/// <summary>Where a stretch of a record is from.</summary>
/// <param name="Document">Its document.</param>
/// <param name="Record">Tells its record from all others, and sorts records as the input does.</param>
/// <param name="Start">Its first letter in the record as given, from 0.</param>
/// <param name="Repeated">How many of its first letters ended the record's piece before.</param>
internal readonly record struct Piece(ScannedDocument Document, long Record, long Start, int Repeated);

/// <summary>Searches sequences that are never held whole. Any number of threads call it at once, with pieces in no promised order.</summary>
internal interface IPieceScanner
{
    /// <summary>How many letters neighbouring pieces share, so that any stretch of one more lies wholly in some piece.</summary>
    int Overlap { get; }

    /// <param name="piece">Where the letters are from.</param>
    /// <param name="letters">Capital letters, with N, or X in protein, for each position that breaks the sequence.</param>
    void Scan(in Piece piece, ReadOnlySpan<byte> letters);

    /// <summary>Called once for each document with <see cref="ScannedDocument.Findings"/>, after all its pieces.</summary>
    void Finish(ScannedDocument document)
    {
    }
}
