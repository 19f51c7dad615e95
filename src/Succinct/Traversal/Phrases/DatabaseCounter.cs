namespace Succinct.Traversal.Phrases;

/// <summary>Counts a set's documents by database. It is not thread-safe, and each answer is valid until the next.</summary>
/// <param name="task">The databases.</param>
/// <param name="firstDatabase">A bitmap of the first database's documents.</param>
internal sealed class DatabaseCounter(MiningTask task, ulong[] firstDatabase)
{
    private readonly int[] _frequencies = new int[task.Databases];
    private readonly int[] _members = new int[task.Databases > 2 ? task.DatabaseOfDocument.Length : 0];

    public static ulong[] BitmapOfFirstDatabase(int[] databaseOfDocument)
    {
        ulong[] bitmap = new ulong[DocumentSet.WordsFor(databaseOfDocument.Length)];
        for (int document = 0; document < databaseOfDocument.Length; document++)
        {
            bitmap[document >> 6] |= databaseOfDocument[document] == 0 ? 1UL << document : 0;
        }

        return bitmap;
    }

    /// <summary>With more than two databases, the frequencies are worked out only if the total reaches <paramref name="leastTotal"/>.</summary>
    public Counts Count(DocumentSet documents, long occurrences, int leastTotal)
    {
        (int total, int inFirst) = documents.Count(firstDatabase);
        if (_frequencies.Length <= 2)
        {
            (_frequencies[^1], _frequencies[0]) = (total - inFirst, inFirst);
        }
        else if (total >= leastTotal)
        {
            Array.Clear(_frequencies);
            foreach (int document in _members.AsSpan(0, documents.CopyTo(_members)))
            {
                _frequencies[task.DatabaseOfDocument[document]]++;
            }
        }

        return new Counts(total, occurrences, _frequencies);
    }
}
