using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Succinct.Bits;

namespace Succinct.Traversal.Phrases;

/// <summary>The documents and occurrences of a range of the dictionary's rows, by the symbol before each row.</summary>
internal sealed class RangeTally(int documents)
{
    public const int Symbols = 5;

    public DocumentSet[] Documents { get; } = [.. Enumerable.Range(0, Symbols).Select(_ => new DocumentSet(documents))];

    /// <summary>The occurrences of the range's string with each symbol before it.</summary>
    public long[] OccurrencesAfter { get; } = new long[Symbols];

    /// <summary>For each symbol, the position of some row that follows it.</summary>
    public long[] Positions { get; } = new long[Symbols];

    public long Occurrences { get; set; }

    public void Clear()
    {
        for (int symbol = 0; symbol < Symbols; symbol++)
        {
            Documents[symbol].Clear();
            OccurrencesAfter[symbol] = 0;
        }

        Occurrences = 0;
    }

    public void Add(RangeTally other)
    {
        for (int symbol = 0; symbol < Symbols; symbol++)
        {
            Documents[symbol].Add(other.Documents[symbol]);
            OccurrencesAfter[symbol] += other.OccurrencesAfter[symbol];
            Positions[symbol] = other.Documents[symbol].IsEmpty ? Positions[symbol] : other.Positions[symbol];
        }

        Occurrences += other.Occurrences;
    }

    /// <summary>Makes a set the documents of the whole range.</summary>
    public DocumentSet AllDocuments(DocumentSet union)
    {
        union.Clear();
        foreach (DocumentSet documents in Documents)
        {
            union.Add(documents);
        }

        return union;
    }
}

/// <summary>Tallies ranges of the dictionary's rows, and remembers large ones for their ancestors. It is not thread-safe.</summary>
/// <remarks>
/// A node's documents are a union of its phrases' documents, which Hui's counters cannot give. Remembering keeps a deep path
/// linear. When there is no room, the tallies go that are small beside the rows that have come since, because an ancestor
/// is then many times larger than they are. So no row is read more than a logarithmic number of times.
/// </remarks>
internal sealed class RangeTallies(DictionaryRows rows, PhraseDocuments phrases, int documents, int triggerLength)
{
    public const int MostRemembered = 48;

    // Disjoint, and in ascending order.
    private readonly List<Piece> _pieces = [];
    private readonly Stack<RangeTally> _spare = new();

    public RangeTally Rent() => _spare.TryPop(out RangeTally? tally) ? tally : new RangeTally(documents);

    /// <summary>Fills a tally with a range, which must not cut through one that is remembered.</summary>
    public void Fill(RangeTally tally, long firstRow, long endRow)
    {
        tally.Clear();
        foreach (ref readonly Piece piece in CollectionsMarshal.AsSpan(_pieces)[FirstPieceFrom(firstRow)..])
        {
            if (piece.FirstRow >= endRow)
            {
                break;
            }

            AddRows(tally, firstRow, piece.FirstRow);
            tally.Add(piece.Tally);
            firstRow = piece.EndRow;
        }

        AddRows(tally, firstRow, endRow);
    }

    /// <summary>Takes over the tally of the latest range, in place of those within it.</summary>
    public void Remember(RangeTally tally, long firstRow, long endRow)
    {
        ForgetFrom(firstRow);
        if (_pieces.Count == MostRemembered)
        {
            Piece[] byWorth = [.. _pieces.OrderBy(piece => (double)(piece.EndRow - piece.FirstRow) / (endRow - piece.FirstRow))];
            foreach (Piece piece in byWorth.AsSpan(0, MostRemembered / 4))
            {
                _pieces.Remove(piece);
                _spare.Push(piece.Tally);
            }
        }

        Append(tally, firstRow, endRow);
    }

    /// <summary>Takes over a tally after all the others, and forgets none.</summary>
    public void Append(RangeTally tally, long firstRow, long endRow) => _pieces.Add(new Piece(firstRow, endRow, tally));

    public void ForgetFrom(long row)
    {
        for (; _pieces.Count > 0 && _pieces[^1].FirstRow >= row; _pieces.RemoveAt(_pieces.Count - 1))
        {
            _spare.Push(_pieces[^1].Tally);
        }
    }

    private int FirstPieceFrom(long row)
    {
        ReadOnlySpan<Piece> pieces = CollectionsMarshal.AsSpan(_pieces);
        int low = pieces.IsEmpty || pieces[^1].FirstRow < row ? pieces.Length : 0;
        for (int high = pieces.Length; low < high;)
        {
            int middle = (low + high) >>> 1;
            (low, high) = pieces[middle].FirstRow < row ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    [MethodImpl(Kernel.Loop)]
    private void AddRows(RangeTally tally, long row, long endRow)
    {
        while (row < endRow)
        {
            ReadOnlySpan<DictionaryRow> some = rows.From(row, endRow);
            some = some[..Math.Min(some.Length, Cache.Burst)];
            row += some.Length;
            foreach (ref readonly DictionaryRow added in some)
            {
                phrases.Prefetch(added.Segment);
            }

            foreach (ref readonly DictionaryRow added in some)
            {
                phrases.PrefetchDocuments(added.Segment);
            }

            foreach (ref readonly DictionaryRow added in some)
            {
                phrases.AddTo(tally.Documents[added.Symbol], added.Segment);
                tally.Occurrences += added.Occurrences(0, triggerLength);
                tally.OccurrencesAfter[added.Symbol] += added.Occurrences(1, triggerLength);
                tally.Positions[added.Symbol] = added.Position;
            }
        }
    }

    private readonly record struct Piece(long FirstRow, long EndRow, RangeTally Tally);
}
