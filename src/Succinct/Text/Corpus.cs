namespace Succinct.Text;

/// <summary>The sequences of all databases, packed into one text.</summary>
internal sealed class Corpus(
    Alphabet alphabet, IText text, IReadOnlyList<Database> databases, int[] databaseOfDocument, Catalog catalog, ReadReport report)
    : IDisposable
{
    public Alphabet Alphabet => alphabet;

    public Strand Strand => text.Segments.BothStrands ? Strand.Both : Strand.Forward;

    public IText Text => text;

    /// <summary>The symbols and end marks, on every strand.</summary>
    public long Symbols => text.Symbols?.Total ?? text.Length;

    public TextKind Kind => new(alphabet, text.Letters.Length, text.Segments.BothStrands);

    public IReadOnlyList<Database> Databases => databases;

    /// <summary>Each document's index in <see cref="Databases"/>. A database's documents need not be neighbours.</summary>
    public int[] DatabaseOfDocument => databaseOfDocument;

    /// <summary>How a table divides the databases further, if it does.</summary>
    public Strata? Strata { get; set; }

    /// <summary>The trait and covariates of <see cref="MinedDocuments"/>, if a table was read for a model.</summary>
    public Trait? Trait { get; set; }

    /// <summary>The groups of documents that a test of association tells apart.</summary>
    public int Cells => Strata?.Cells ?? databases.Count;

    /// <summary>The documents that are in some database, ascending.</summary>
    public IEnumerable<int> MinedDocuments => Enumerable.Range(0, databaseOfDocument.Length).Where(document => databaseOfDocument[document] >= 0);

    /// <summary>Whether a table put some documents in no database, which <see cref="DatabaseOfDocument"/> shows as -1.</summary>
    public bool LeavesDocumentsOut { get; } = databaseOfDocument.AsSpan().Contains(-1);

    public Catalog Catalog => catalog;

    public ReadReport Report => report;

    /// <summary>What reading it needed beside the sequences, for estimates of memory.</summary>
    public ReadingCost ReadingCost { get; set; }

    /// <summary>The same sequences with their text in another form. This corpus gives up its catalog, and frees a text that is replaced.</summary>
    public Corpus WithText(IText other)
    {
        if (other != text)
        {
            text.Dispose();
        }

        return new Corpus(alphabet, other, databases, databaseOfDocument, catalog, report) { ReadingCost = ReadingCost, Strata = Strata, Trait = Trait };
    }

    public void Dispose()
    {
        text.Dispose();
        catalog.Dispose();
    }
}
