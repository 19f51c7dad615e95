using Succinct.Index;
using Succinct.Traversal;

namespace Succinct.Mining;

/// <summary>Lists the documents of one mined string after another, without those that are left out. It is not thread-safe.</summary>
/// <remarks>The string's frequency is known, so its occurrences are read only until that many documents are found.</remarks>
internal sealed class DocumentFinder(IIndex index, int[] databaseOfDocument, CancellationToken cancellation) : IDisposable
{
    private readonly IOccurrenceReader _reader = index.OpenOccurrences();
    private readonly DocumentUnion _found = new(databaseOfDocument.Length);
    private readonly int[] _documents = new int[databaseOfDocument.Length];
    private long[]? _occurrences;

    /// <summary>The documents in ascending order, valid until the next call.</summary>
    public ReadOnlySpan<int> Find(in Locus locus, int total)
    {
        if (locus.Documents is { } packed)
        {
            return _documents.AsSpan(0, DocumentCounts.Unpack(packed, _documents, _occurrences ??= new long[_documents.Length]));
        }

        _found.Clear();
        _reader.MoveTo([locus]);
        while (total > 0 && _reader.ReadDocuments(out ReadOnlySpan<int> documents))
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (int document in documents)
            {
                total -= databaseOfDocument[document] >= 0 && _found.Add(document) ? 1 : 0;
            }
        }

        return _documents.AsSpan(0, _found.CopyTo(_documents));
    }

    public void Dispose() => _reader.Dispose();
}
