namespace Succinct.Traversal;

/// <summary>Counts one pattern's occurrences in each document. The work grows with the occurrences, however many documents there are.</summary>
/// <param name="databaseOfDocument">Documents with a negative entry are not listed.</param>
internal sealed class DocumentTally(int[] databaseOfDocument)
{
    private readonly long[] _occurrences = new long[databaseOfDocument.Length];
    private readonly int[] _seen = new int[databaseOfDocument.Length + 1];
    private readonly DocumentSet _set = new(databaseOfDocument.Length);
    private int _count;

    /// <summary>The documents that hold the pattern, ascending after <see cref="Sort"/>.</summary>
    public ReadOnlySpan<int> Documents => _seen.AsSpan(0, _count);

    /// <summary>For every document, its occurrences.</summary>
    public ReadOnlySpan<long> Occurrences => _occurrences;

    /// <summary>A count and a place in the list for each document, and its sets.</summary>
    public static long BytesFor(long documents) => (sizeof(long) + (2 * sizeof(int))) * documents;

    public void Clear()
    {
        long[] occurrences = _occurrences;
        foreach (int document in Documents)
        {
            occurrences[document] = 0;
        }

        _count = 0;
    }

    public void Add(ReadOnlySpan<int> documents)
    {
        (long[] occurrences, int[] seen, int[] databases, int count) = (_occurrences, _seen, databaseOfDocument, _count);
        foreach (int document in documents)
        {
            if (databases[document] >= 0)
            {
                seen[count] = document;
                count += occurrences[document]++ == 0 ? 1 : 0;
            }
        }

        _count = count;
    }

    /// <summary>Fills a cleared tally with the documents that a traversal carried, which are sorted already.</summary>
    public void Unpack(ReadOnlySpan<byte> packed) => _count = DocumentCounts.Unpack(packed, _seen, _occurrences);

    public void Sort() => ToSet().CopyTo(_seen);

    /// <summary>The documents as a set, which is valid until the next call.</summary>
    public DocumentSet ToSet()
    {
        _set.Clear();
        _set.AddAll(Documents);
        return _set;
    }
}
