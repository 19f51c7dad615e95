using Succinct.Basics;
using Succinct.Index;
using Succinct.Text;

namespace Succinct.Tests.Support;

/// <summary>An index made by sorting all suffixes directly. It shares no code with the library's forms, and has no packed text.</summary>
internal sealed class NaiveIndex : ISuffixArray, IText, IBackwardSearch
{
    private readonly byte[] _letters;
    private readonly int[] _symbols;
    private readonly int[] _suffixes;
    private readonly int[][] _rowsOfSymbol;
    private readonly int[] _firstRowOfSymbol;

    /// <param name="segments">The unbroken stretches.</param>
    /// <param name="documents">Each one's document.</param>
    /// <param name="alphabet">The letters, ascending.</param>
    /// <param name="bothStrands">Whether reverse complements count.</param>
    public NaiveIndex(IReadOnlyList<string> segments, IReadOnlyList<int> documents, string alphabet, bool bothStrands)
    {
        _letters = System.Text.Encoding.Latin1.GetBytes(alphabet);
        _symbols = Texts.Symbols(segments, alphabet, bothStrands);
        _suffixes = [.. Enumerable.Range(0, _symbols.Length)];
        Array.Sort(_suffixes, (first, second) => _symbols.AsSpan(first).SequenceCompareTo(_symbols.AsSpan(second)));
        ILookup<int, int> rows = Enumerable.Range(0, _suffixes.Length).ToLookup(row => SymbolAt(row));
        _rowsOfSymbol = [.. Enumerable.Range(0, alphabet.Length + 1).Select(symbol => rows[symbol].ToArray())];
        _firstRowOfSymbol = [.. Enumerable.Range(0, _rowsOfSymbol.Length).Select(symbol => _rowsOfSymbol.Take(symbol).Sum(earlier => earlier.Length))];
        Segments = Texts.Map(segments, documents, bothStrands);
    }

    public SegmentMap Segments { get; }

    public long Length => _symbols.Length;

    public ReadOnlySpan<byte> Letters => _letters;

    public long Bytes => 0;

    public int LetterCount => _letters.Length;

    public IText Text => this;

    public IBackwardSearch Bwt => this;

    public DocumentFrequencies? DocumentFrequencies { get; set; }

    public int SampleRate => 1;

    public IReadOnlyList<IndexComponent> Components => [];

    public void CopyLetters(long start, Span<byte> letters)
    {
        for (int i = 0; i < letters.Length; i++)
        {
            letters[i] = _letters[_symbols[start + i] - 1];
        }
    }

    public int CompareStrands(long start, int length)
    {
        int[] forward = _symbols[(int)start..((int)start + length)];
        return forward.AsSpan().SequenceCompareTo([.. forward.Reverse().Select(symbol => 5 - symbol)]);
    }

    public int SymbolAt(long row) => _suffixes[row] == 0 ? 0 : _symbols[_suffixes[row] - 1];

    public void ReadSymbols(long firstRow, Span<short> symbols)
    {
        for (int i = 0; i < symbols.Length; i++)
        {
            symbols[i] = (short)SymbolAt(firstRow + i);
        }
    }

    public long Step(int symbol, long row) => _firstRowOfSymbol[symbol] + Numbers.CountBelow(_rowsOfSymbol[symbol], (int)row);

    public void Find(ReadOnlySpan<byte[]> patterns, Span<Locus> found)
    {
        for (int i = 0; i < patterns.Length; i++)
        {
            int[] wanted = [.. patterns[i].Select(code => code + 1)];
            int[] rows = [.. Enumerable.Range(0, _suffixes.Length).Where(row => wanted.Length > 0 && _symbols.AsSpan(_suffixes[row]).StartsWith(wanted))];
            found[i] = new Locus(Locus.Unknown, wanted.Length, rows.FirstOrDefault(), rows.Length);
        }
    }

    public Locus ExtendLeft(ReadOnlySpan<byte> codes, in Locus rest)
    {
        var found = new Locus[1];
        Find([codes.ToArray()], found);
        return found[0];
    }

    public int? StoredFrequency(in Locus locus) => null;

    public IRowReader OpenRows(int capacity) => new Reader(this);

    public IOccurrenceReader OpenOccurrences() => new Reader(this);

    public void Prefetch(long position)
    {
    }

    public void Verify(Job job)
    {
    }

    public void Dispose()
    {
        Segments.Dispose();
        DocumentFrequencies?.Dispose();
    }

    private int Lcp(long row)
    {
        int shared = 0;
        while (row > 0 && _symbols[_suffixes[row] + shared] != 0 && _symbols[_suffixes[row] + shared] == _symbols[_suffixes[row - 1] + shared])
        {
            shared++;
        }

        return shared;
    }

    private sealed class Reader(NaiveIndex index) : IRowReader, IOccurrenceReader
    {
        private long[] _unread = [];

        public void ReadPositions(RowBlock block)
        {
            for (int i = 0; i < block.Count; i++)
            {
                block.PositionSpan[i] = index._suffixes[block.FirstRow + i];
            }
        }

        public void ReadLcps(RowBlock block, int enough, int tooFew)
        {
            for (int i = 0; i < block.Count; i++)
            {
                block.LcpSpan[i] = index.Lcp(block.FirstRow + i);
            }
        }

        public void MoveTo(ReadOnlySpan<Locus> upcoming) => _unread = [.. index._suffixes[(int)upcoming[0].FirstRow..(int)upcoming[0].EndRow]];

        public bool Read(out ReadOnlySpan<long> positions, out ReadOnlySpan<int> documents)
        {
            positions = _unread;
            documents = Array.ConvertAll(_unread, index.Segments.DocumentAt);
            _unread = [];
            return !positions.IsEmpty;
        }

        public void Dispose()
        {
        }
    }
}
