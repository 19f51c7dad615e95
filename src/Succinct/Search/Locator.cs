using Succinct.Bits;
using Succinct.Index;
using Succinct.Index.Sampled;
using Succinct.Mining;
using Succinct.Text;

namespace Succinct.Search;

/// <summary>Decodes the occurrences of one pattern after another, less those in documents left out. One thread's tool.</summary>
/// <remarks>
/// Patterns in lexicographic order have nested or neighbouring rows, and a row is far cheaper in a block than alone. So a
/// block reaches on over the patterns that come next.
/// </remarks>
internal sealed class Locator(Corpus corpus, SampledIndex index, CancellationToken cancellation) : IDisposable
{
    private const int BlockRows = 1 << 14;
    private const int WidestGap = 32;
    private const int PatternsAhead = 4;

    private readonly RowBlock _block = new(BlockRows);
    private readonly IRowReader _reader = index.Rows.OpenReader(BlockRows);
    private DocumentTally? _tally;
    private long[] _keys = [];

    public Match Current { get; private set; }

    /// <summary>Whether the pattern is its own reverse complement, so that each place has two rows.</summary>
    public bool IsPalindrome => index.Text.Segments.BothStrands && Current.Length % 2 == 0
        && index.Text.CommonPrefix(Current.Position, Opposite(Current.Position), Current.Length) == Current.Length;

    /// <summary>Makes the first of some patterns the current one.</summary>
    public void MoveTo(ReadOnlySpan<Match> upcoming)
    {
        Current = upcoming[0];
        index.Text.Prefetch(upcoming[Math.Min(PatternsAhead, upcoming.Length - 1)].Position);
        (long first, long end) = (Current.FirstRow, Current.EndRow);
        if (Holds(first, end))
        {
            return;
        }

        foreach (Match next in upcoming[1..])
        {
            if (next.FirstRow < first || next.FirstRow > end + WidestGap || next.EndRow - first > BlockRows)
            {
                break;
            }

            end = Math.Max(end, next.EndRow);
        }

        Decode(first, end);
    }

    /// <summary>The documents that hold the pattern with their rows, valid until the next call.</summary>
    public DocumentTally Tally()
    {
        _tally ??= new DocumentTally(corpus.DatabaseOfDocument);
        _tally.Clear();
        for (long row = Current.FirstRow; row < Current.EndRow;)
        {
            row += Read(row, out _, out ReadOnlySpan<int> documents);
            _tally.Add(documents);
        }

        _tally.Sort();
        return _tally;
    }

    /// <summary>The occurrences in the order of the input. A palindrome's are on the forward strand.</summary>
    public IEnumerable<RecordPlace> Places()
    {
        // Whichever is smaller is used, so that no pattern takes more than a bit per symbol.
        bool isDense = Current.EndRow - Current.FirstRow > Math.Max(BlockRows, index.Text.Length / 64);
        foreach (long key in isDense ? MarkedKeys() : SortedKeys())
        {
            yield return RecordPlace.Of(corpus, (key & 1) == 0 ? key >> 1 : Opposite(key >> 1), Current.Length);
        }
    }

    public void Dispose()
    {
        _block.Dispose();
        _reader.Dispose();
    }

    private ArraySegment<long> SortedKeys()
    {
        int count = 0, rows = checked((int)(Current.EndRow - Current.FirstRow));
        _keys = _keys.Length >= rows ? _keys : new long[Math.Max(rows, Math.Min(2 * _keys.Length, BlockRows))];
        ForEachKey(key => _keys[count++] = key);
        Array.Sort(_keys, 0, count);
        return new ArraySegment<long>(_keys, 0, count);
    }

    private IEnumerable<long> MarkedKeys()
    {
        using var marks = new NativeBuffer<ulong>((index.Text.Segments.ForwardLength / 32) + 1);
        ForEachKey(key => marks[key >> 6] |= 1UL << (int)key);
        for (long word = 0; word < marks.Length; word++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (ulong bits = marks[word]; bits != 0; bits &= bits - 1)
            {
                yield return (word << 6) + (long)ulong.TrailingZeroCount(bits);
            }
        }
    }

    /// <summary>A key is where an occurrence starts on the forward strand, above a bit that is set for the reverse one.</summary>
    private void ForEachKey(Action<long> take)
    {
        bool isPalindrome = IsPalindrome;
        for (long row = Current.FirstRow; row < Current.EndRow;)
        {
            row += Read(row, out ReadOnlySpan<long> positions, out ReadOnlySpan<int> documents);
            for (int i = 0; i < positions.Length; i++)
            {
                bool isReverse = positions[i] >= index.Text.Segments.ForwardLength;
                if (corpus.DatabaseOfDocument[documents[i]] >= 0 && !(isReverse && isPalindrome))
                {
                    take(isReverse ? (Opposite(positions[i]) << 1) | 1 : positions[i] << 1);
                }
            }
        }
    }

    private long Opposite(long position) => index.Text.Segments.Opposite(position, Current.Length);

    private bool Holds(long firstRow, long endRow) => firstRow >= _block.FirstRow && endRow <= _block.FirstRow + _block.Count;

    /// <summary>Gives as many of the pattern's rows from one on as a block holds, and returns their number.</summary>
    private unsafe int Read(long row, out ReadOnlySpan<long> positions, out ReadOnlySpan<int> documents)
    {
        if (!Holds(row, row + 1))
        {
            Decode(row, Current.EndRow);
        }

        int count = (int)(Math.Min(Current.EndRow, _block.FirstRow + _block.Count) - row);
        positions = new ReadOnlySpan<long>(_block.Positions + (row - _block.FirstRow), count);
        documents = new ReadOnlySpan<int>(_block.Documents + (row - _block.FirstRow), count);
        return count;
    }

    private void Decode(long firstRow, long endRow)
    {
        cancellation.ThrowIfCancellationRequested();
        _block.MoveTo(firstRow, (int)Math.Min(BlockRows, endRow - firstRow));
        _reader.ReadPositions(_block);
        _block.FindDocuments(index.Text.Segments);
    }
}
