using Succinct.Basics;
using Succinct.Bits;

namespace Succinct.Traversal;

/// <summary>Counts, for each pair of some documents, the sets that hold both. Half the square is kept.</summary>
/// <remarks>Sets come in batches. A batch is turned so that each document has a bit for each set, and a pair then counts whole vectors of them.</remarks>
internal sealed class SharedSets : IDisposable
{
    /// <summary>The rows that are compared with each earlier row while that is in the nearest cache.</summary>
    private const int RowsPerTask = 16;

    private readonly AllocationGroup _memory = new();
    private readonly int[] _rowOfDocument;
    private readonly int _rows;
    private readonly int _setWords;
    private readonly int _rowWords;
    private readonly NativeBuffer<long> _counts;
    private readonly NativeBuffer<ulong> _sets;
    private readonly NativeBuffer<ulong> _turned;

    /// <param name="listed">The document of each row. No set holds any other.</param>
    /// <param name="documents">The number of all documents.</param>
    /// <param name="batchSets">The most sets in a batch, which is a multiple of <see cref="BitMatrix.BitsPerStep"/>.</param>
    public SharedSets(int[] listed, int documents, int batchSets)
    {
        (_rows, _setWords, _rowWords, _rowOfDocument) = (listed.Length, (documents + 63) / 64, batchSets / 64, new int[documents]);
        Array.Fill(_rowOfDocument, -1);
        foreach ((int row, int document) in listed.Index())
        {
            _rowOfDocument[document] = row;
        }

        _counts = _memory.Allocate<long>(Place(_rows, 0));
        _sets = _memory.Allocate<ulong>((long)batchSets * _setWords);
        _turned = _memory.Allocate<ulong>((long)_rows * _rowWords);
    }

    public long this[int row, int column] => _counts[Place(row, column)];

    /// <summary>The counts, and a batch both ways round.</summary>
    public static long BytesFor(long documents, int batchSets) => (sizeof(long) * Place((int)documents, 0)) + (2 * batchSets * documents / 8);

    /// <summary>Puts a set in its place in the batch. Threads may fill different places at once.</summary>
    public void Put(int place, DocumentSet set) => set.Words[.._setWords].CopyTo(_sets.Slice((long)place * _setWords, _setWords));

    /// <summary>Counts the sets in the batch's first places.</summary>
    public void AddBatch(int sets, Job job)
    {
        int words = (sets + BitMatrix.BitsPerStep - 1) / BitMatrix.BitsPerStep * (BitMatrix.BitsPerStep / 64);
        job.ForEach(_setWords, word => Turn(word, sets, words));
        int tasks = (_rows + RowsPerTask - 1) / RowsPerTask;
        job.ForEach(tasks, task => CountRows((tasks - 1 - task) * RowsPerTask, words));
    }

    public void Dispose() => _memory.Dispose();

    private static long Place(int row, int column) => row >= column ? (row * (row + 1L) / 2) + column : Place(column, row);

    /// <summary>Fills the rows of the 64 documents that share a word of each set.</summary>
    private void Turn(int setWord, int sets, int rowWords)
    {
        Span<ulong> square = stackalloc ulong[64];
        for (int rowWord = 0; rowWord < rowWords; rowWord++)
        {
            for (int i = 0, set = 64 * rowWord; i < 64; i++, set++)
            {
                square[i] = set < sets ? _sets[((long)set * _setWords) + setWord] : 0;
            }

            BitMatrix.Transpose(square);
            for (int i = 0, document = 64 * setWord; i < 64 && document < _rowOfDocument.Length; i++, document++)
            {
                if (_rowOfDocument[document] is >= 0 and int row)
                {
                    _turned[((long)row * _rowWords) + rowWord] = square[i];
                }
            }
        }
    }

    private void CountRows(int first, int words)
    {
        int end = Math.Min(_rows, first + RowsPerTask);
        for (int column = 0; column < end; column++)
        {
            ReadOnlySpan<ulong> other = _turned.Slice((long)column * _rowWords, words);
            for (int row = Math.Max(first, column); row < end; row++)
            {
                _counts[Place(row, column)] += BitMatrix.CountShared(_turned.Slice((long)row * _rowWords, words), other);
            }
        }
    }
}
