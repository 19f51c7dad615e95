namespace Succinct.Sequences;

/// <summary>A named multiset of documents.</summary>
internal sealed record Database(string Name, int Documents);

/// <summary>The sequences of all databases, packed into one text.</summary>
internal sealed class Corpus(Alphabet alphabet, PackedText text, IReadOnlyList<Database> databases, int[] databaseOfDocument)
    : IDisposable
{
    public Alphabet Alphabet => alphabet;

    public PackedText Text => text;

    public IReadOnlyList<Database> Databases => databases;

    /// <summary>Each document's index in <see cref="Databases"/>. A database's documents need not be neighbours.</summary>
    public int[] DatabaseOfDocument => databaseOfDocument;

    public void Dispose() => text.Dispose();
}
