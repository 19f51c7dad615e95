using Succinct.Text.Parsing;

namespace Succinct.Traversal.Phrases;

/// <summary>A node of the dictionary's suffix tree, with the edge that leads into it.</summary>
internal ref struct DictionaryNode
{
    public long FirstRow;
    public long EndRow;

    /// <summary>The lengths of the edge's strings. The longest is the node's own.</summary>
    public Lengths Lengths;

    /// <summary>The first row of each child. The rows that end at the node may come first, as one child.</summary>
    public ReadOnlySpan<long> Children;

    /// <summary>Any one of its rows.</summary>
    public DictionaryRow Row;

    /// <summary>False where one letter stands before every row.</summary>
    public bool BranchesOnTheLeft;

    /// <summary>Whether it has a phrase whose documents alone make it fail.</summary>
    public bool IsRuledOut;
}

/// <summary>Applies the selection to the dictionary's strings that hold no trigger. It is not thread-safe.</summary>
/// <remarks>Each occurrence of such a string lies within one phrase together with the letters before and after it.</remarks>
internal sealed class DictionaryJudge
{
    /// <summary>A smaller node is tallied anew for each ancestor, which costs less than remembering it.</summary>
    private const int RowsWorthRemembering = 48;

    private readonly ParsedText _text;
    private readonly PhraseDictionary _dictionary;
    private readonly Selection _selection;
    private readonly PhraseDocuments _phrases;
    private readonly DictionaryRows _rows;
    private readonly EdgeRuns _runs;
    private readonly DatabaseCounter _ownCounter;
    private readonly DatabaseCounter _otherCounter;
    private readonly DocumentSet _union;
    private readonly RangeTally _child;
    private readonly int _triggerLength;
    private RangeTally _tally;

    public DictionaryJudge(ParsedText text, MiningTask task, Selection selection, PhraseDocuments phrases, DictionaryRows rows, EdgeRuns runs)
    {
        (_text, _dictionary, _selection, _phrases, _rows, _runs) = (text, text.Dictionary, selection, phrases, rows, runs);
        (_ownCounter, _otherCounter) = (new DatabaseCounter(task, phrases.FirstDatabase), new DatabaseCounter(task, phrases.FirstDatabase));
        (_union, _triggerLength) = (new DocumentSet(task.DatabaseOfDocument.Length), _dictionary.Triggers.Length);
        Tallies = new RangeTallies(rows, phrases, task.DatabaseOfDocument.Length, _triggerLength);
        (_tally, _child) = (Tallies.Rent(), Tallies.Rent());
    }

    public RangeTallies Tallies { get; }

    /// <param name="node">The node.</param>
    /// <param name="mayRemember">Whether no later node lies before it, other than its ancestors.</param>
    public void Judge(in DictionaryNode node, bool mayRemember)
    {
        if (Judge(node) && IsLarge(node) && mayRemember)
        {
            Tallies.Remember(_tally, node.FirstRow, node.EndRow);
            _tally = Tallies.Rent();
        }
    }

    private static bool IsLarge(in DictionaryNode node) => node.EndRow - node.FirstRow >= RowsWorthRemembering;

    /// <returns>Whether the node had to be tallied.</returns>
    private bool Judge(in DictionaryNode node)
    {
        int depth = node.Lengths.Longest, longestOwned = LongestWithoutTrigger(node.Row);
        Lengths cut = node.IsRuledOut ? Lengths.None : _selection.Cut.Within(node.Lengths.Shortest, Math.Min(depth, longestOwned));
        bool judgesNode = node.BranchesOnTheLeft && depth <= longestOwned && _selection.Nodes.Contains(depth)
            && (_selection.IsMinimal || (!node.IsRuledOut && (IsLarge(node) || IsWantedStrand(node.Row.Position, depth))));
        if (!judgesNode && (cut.IsEmpty || (cut.Shortest == cut.Longest && !IsLarge(node) && !IsWantedStrand(node.Row.Position, cut.Longest))))
        {
            return false;
        }

        Tallies.Fill(_tally, node.FirstRow, node.EndRow);
        Counts own = _ownCounter.Count(_tally.AllDocuments(_union), _tally.Occurrences, _selection.MinimumTotal);
        bool passes = _selection.Passes(own);
        if (passes && !cut.IsEmpty)
        {
            Keep(_tally, node.FirstRow, node.EndRow, node.Row.Position, symbol: 0, cut, own);
        }

        if (judgesNode && _selection.IsMinimal)
        {
            KeepMinimal(node);
        }
        else if (judgesNode && passes && !IsCovered(node, own))
        {
            Keep(_tally, node.FirstRow, node.EndRow, node.Row.Position, symbol: 0, new Lengths(depth, depth), own);
        }

        return true;
    }

    private int LongestWithoutTrigger(in DictionaryRow row)
    {
        if (row.Symbol == 0 && !_dictionary.IsFirst(_dictionary.CopyAt(row.Position, row.Segment)))
        {
            return _triggerLength - 1;
        }

        return row.EndsTextSegment || row.Remaining < _triggerLength ? row.Remaining : row.Remaining - 1;
    }

    private bool IsWantedStrand(long position, int length) =>
        !_text.Segments.BothStrands || _selection.IsWantedStrand(_dictionary.Text.CompareStrands(position, length));

    private Counts CountAfter(RangeTally tally, int symbol) => _otherCounter.Count(tally.Documents[symbol], tally.OccurrencesAfter[symbol], _selection.MinimumTotal);

    private bool IsCovered(in DictionaryNode node, in Counts own)
    {
        for (int symbol = 1; symbol < RangeTally.Symbols; symbol++)
        {
            if (!_tally.Documents[symbol].IsEmpty && _selection.Covers(CountAfter(_tally, symbol), own))
            {
                return true;
            }
        }

        for (int child = FirstLetterChild(node); child < node.Children.Length; child++)
        {
            if (_selection.Covers(CountChild(node, child), own))
            {
                return true;
            }
        }

        return false;
    }

    private void KeepMinimal(in DictionaryNode node)
    {
        int failingSymbols = 0, length = node.Lengths.Longest + 2;
        for (int symbol = 1; symbol < RangeTally.Symbols; symbol++)
        {
            Counts extended = CountAfter(_tally, symbol);
            failingSymbols |= extended.Total >= _selection.MinimumTotal && !_selection.Passes(extended) ? 1 << symbol : 0;
        }

        for (int child = failingSymbols == 0 ? int.MaxValue : FirstLetterChild(node); child < node.Children.Length; child++)
        {
            for (int symbols = _selection.Passes(CountChild(node, child)) ? 0 : failingSymbols; symbols != 0; symbols &= symbols - 1)
            {
                int symbol = int.TrailingZeroCount(symbols);
                Counts both = CountAfter(_child, symbol);
                if (_selection.Passes(both))
                {
                    long position = _child.Positions[symbol] - 1;
                    Keep(_child, node.Children[child], EndOfChild(node, child), position, symbol, new Lengths(length, length), both);
                }
            }
        }
    }

    private static long EndOfChild(in DictionaryNode node, int child) => child + 1 < node.Children.Length ? node.Children[child + 1] : node.EndRow;

    /// <summary>Passes over the children whose rows end at the node.</summary>
    private int FirstLetterChild(in DictionaryNode node)
    {
        int child = 0;
        while (child < node.Children.Length && _rows.From(node.Children[child], node.Children[child] + 1)[0].Remaining == node.Lengths.Longest)
        {
            child++;
        }

        return child;
    }

    private Counts CountChild(in DictionaryNode node, int child)
    {
        Tallies.Fill(_child, node.Children[child], EndOfChild(node, child));
        return _otherCounter.Count(_child.AllDocuments(_union), _child.Occurrences, _selection.MinimumTotal);
    }

    /// <summary>Keeps the strings of some rows. With a symbol other than zero, they start with it, and only the rows after it count.</summary>
    private void Keep(RangeTally tally, long row, long endRow, long position, int symbol, Lengths lengths, in Counts counts)
    {
        var spot = Spot.InDictionary(position);
        if (!_runs.Wants(spot, lengths, counts))
        {
            return;
        }

        if (!_runs.HasSinkFor(lengths) || !_runs.GoesToSink(spot, lengths, counts, symbol == 0 ? tally.AllDocuments(_union) : tally.Documents[symbol]))
        {
            _runs.Add(spot.PlaceIn(_text), lengths, counts, _runs.CarriesDocuments ? CountOccurrences(row, endRow, symbol).Pack() : []);
        }
    }

    private DocumentCounts CountOccurrences(long row, long endRow, int symbol)
    {
        DocumentCounts documents = _runs.EmptyDocuments();
        while (row < endRow)
        {
            ReadOnlySpan<DictionaryRow> some = _rows.From(row, endRow);
            row += some.Length;
            foreach (ref readonly DictionaryRow holder in some)
            {
                if ((symbol == 0 || holder.Symbol == symbol) && holder.Occurrences(symbol == 0 ? 0 : 1, _triggerLength) > 0)
                {
                    _phrases.AddTo(documents, holder.Segment);
                }
            }
        }

        return documents;
    }
}
