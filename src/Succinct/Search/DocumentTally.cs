using System.Numerics;

namespace Succinct.Search;

/// <summary>Counts one pattern's rows in each document. The work goes by the rows, however many documents there are.</summary>
/// <param name="databaseOfDocument">Documents with a negative entry are not listed.</param>
internal sealed class DocumentTally(int[] databaseOfDocument)
{
    private readonly long[] _rows = new long[databaseOfDocument.Length];
    private readonly int[] _seen = new int[databaseOfDocument.Length + 1];
    private readonly ulong[] _marks = new ulong[(databaseOfDocument.Length >> 6) + 1];
    private int _count;

    /// <summary>The documents that have rows, ascending after <see cref="Sort"/>.</summary>
    public ReadOnlySpan<int> Documents => _seen.AsSpan(0, _count);

    /// <summary>For every document, its rows.</summary>
    public ReadOnlySpan<long> Rows => _rows;

    public void Clear()
    {
        long[] rows = _rows;
        foreach (int document in Documents)
        {
            rows[document] = 0;
        }

        _count = 0;
    }

    public void Add(ReadOnlySpan<int> documents)
    {
        (long[] rows, int[] seen, int[] databases, int count) = (_rows, _seen, databaseOfDocument, _count);
        foreach (int document in documents)
        {
            if (databases[document] >= 0)
            {
                seen[count] = document;
                count += rows[document]++ == 0 ? 1 : 0;
            }
        }

        _count = count;
    }

    public void Sort()
    {
        (ulong[] marks, int[] seen) = (_marks, _seen);
        if (marks.Length > 8L * _count)
        {
            Array.Sort(seen, 0, _count);
            return;
        }

        foreach (int document in Documents)
        {
            marks[document >> 6] |= 1UL << document;
        }

        for (int word = 0, count = 0; word < marks.Length; marks[word++] = 0)
        {
            for (ulong bits = marks[word]; bits != 0; bits &= bits - 1)
            {
                seen[count++] = (word << 6) + BitOperations.TrailingZeroCount(bits);
            }
        }
    }
}
