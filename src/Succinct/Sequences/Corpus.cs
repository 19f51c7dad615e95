namespace Succinct.Sequences;

/// <summary>A named multiset of documents.</summary>
internal sealed record Database(string Name, int Documents);

/// <summary>What reading did to the input, for the summary.</summary>
/// <param name="Files">The files whose sequence was read.</param>
/// <param name="Records">The records kept.</param>
/// <param name="AlphabetDetected">Whether the content, not an option, chose the alphabet.</param>
/// <param name="Notes">Sentences on what was folded, broken at, passed over or left out.</param>
/// <param name="Warnings">Sentences on what may be a mistake in the input.</param>
internal sealed record ReadReport(int Files, long Records, bool AlphabetDetected, IReadOnlyList<string> Notes, IReadOnlyList<string> Warnings);

/// <summary>The sequences of all databases, packed into one text.</summary>
internal sealed class Corpus(
    Alphabet alphabet, PackedText text, IReadOnlyList<Database> databases, int[] databaseOfDocument, Catalog catalog, ReadReport report)
    : IDisposable
{
    public Alphabet Alphabet => alphabet;

    public PackedText Text => text;

    public IReadOnlyList<Database> Databases => databases;

    /// <summary>Each document's index in <see cref="Databases"/>. A database's documents need not be neighbours.</summary>
    public int[] DatabaseOfDocument => databaseOfDocument;

    public Catalog Catalog => catalog;

    public ReadReport Report => report;

    public void Dispose()
    {
        text.Dispose();
        catalog.Dispose();
    }
}
