using System.Runtime.CompilerServices;
using Succinct.Bits;
using Succinct.Index;
using Succinct.Text;
using Succinct.Text.Parsing;

namespace Succinct.Traversal.Phrases;

/// <summary>A suffix of a phrase.</summary>
internal struct DictionaryRow
{
    /// <summary>Where it starts in the dictionary.</summary>
    public long Position;
    public int Segment;

    /// <summary>Its letters up to the phrase's end.</summary>
    public int Remaining;

    /// <summary>How often the text holds this copy of the phrase.</summary>
    public int Uses;

    /// <summary>The code of the letter before it plus one, or zero at the phrase's start.</summary>
    public byte Symbol;
    public bool EndsTextSegment;
    public bool IsRuledOut;

    /// <summary>
    /// The occurrences that the row stands for, of a string that starts some letters before it. One that starts within the
    /// phrase's last trigger counts in the next phrase instead.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly int Occurrences(int lettersBefore, int triggerLength) =>
        Uses & (Branchless.MaskIfLess(triggerLength - lettersBefore, Remaining) | -Unsafe.BitCast<bool, byte>(EndsTextSegment));
}

/// <summary>Decodes the dictionary's rows: the block that the walk is in, and on demand any other. It is not thread-safe.</summary>
internal sealed unsafe class DictionaryRows : IDisposable
{
    /// <summary>An earlier row is decoded with its neighbours, since the nodes of a deep path ask for them one by one.</summary>
    private const int Neighbours = 512;

    private readonly AllocationGroup _memory = new();
    private readonly ISuffixArray _index;
    private readonly PhraseDictionary _dictionary;
    private readonly PhraseFinder _phrases;
    private readonly IRowReader _reader;
    private readonly RowBlock _block;
    private readonly NativeBuffer<short> _symbols;
    private readonly NativeBuffer<int> _lcps;
    private readonly NativeBuffer<RowStretch> _stretches;
    private int _stretchCount;
    private Window _current;
    private Window _other;

    public DictionaryRows(PhraseDictionary dictionary, ISuffixArray index, PhraseFinder phrases, int capacity)
    {
        (_dictionary, _index, _phrases) = (dictionary, index, phrases);
        _reader = _memory.Add(() => index.OpenRows(capacity));
        _block = _memory.Add(() => new RowBlock(capacity));
        _symbols = _memory.Allocate<short>(capacity);
        _lcps = _memory.Allocate<int>(capacity);
        _stretches = _memory.Allocate<RowStretch>(capacity + 1);
        _current.Rows = _memory.Allocate<DictionaryRow>(capacity).Pointer;
        _other.Rows = _memory.Allocate<DictionaryRow>(capacity).Pointer;
    }

    public int Capacity => _block.Capacity;

    /// <summary>The rows of the current block.</summary>
    public DictionaryRow* Current => _current.Rows;

    /// <summary>The rows of the current block that can hold a pattern.</summary>
    public ReadOnlySpan<RowStretch> Stretches => _stretches.Slice(0, _stretchCount);

    /// <summary>For the rows of <see cref="Stretches"/>, one after another, the letters that each shares with the row before it.</summary>
    public int* Lcps => _lcps.Pointer;

    /// <summary>Moves to the block after the current one, or to the first of a subtree, whose first LCP then means nothing.</summary>
    public void MoveTo(long firstRow, int count, Selection selection)
    {
        DictionaryRow before = _current.Holds(firstRow - 1) ? _current.From(firstRow - 1, firstRow)[0] : default;
        Decode(ref _current, firstRow, count);
        var rows = new ReadOnlySpan<DictionaryRow>(_current.Rows, count);
        _stretchCount = LiveStretches.Find(rows, selection, _dictionary.Triggers.Length, _stretches.Pointer);
        if (_dictionary.HasLongPhrases)
        {
            ReadLcps(selection.MaxLength);
        }
        else
        {
            CompareSuffixes(before, selection.MaxLength);
        }
    }

    /// <summary>The first of some rows, at least one, valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<DictionaryRow> From(long row, long endRow) => _current.Holds(row) ? _current.From(row, endRow) : FromOther(row, endRow);

    public void Dispose() => _memory.Dispose();

    private void ReadLcps(int longest)
    {
        _reader.ReadLcps(_block, longest);
        int done = 0;
        foreach ((int first, int end) in Stretches)
        {
            _block.LcpSpan[first..end].CopyTo(_lcps.Slice(done, end - first));
            done += end - first;
        }
    }

    /// <summary>The first LCP of a later stretch is never used, so each row is compared with the row before it in any stretch.</summary>
    [MethodImpl(Kernel.Loop)]
    private void CompareSuffixes(DictionaryRow previous, int longest)
    {
        long* positions = _block.Positions;
        int* lcps = _lcps.Pointer;
        (long before, int remaining, int count) = (previous.Position, previous.Remaining, 0);
        foreach ((int first, int end) in Stretches)
        {
            for (DictionaryRow* row = _current.Rows + first; row < _current.Rows + end; remaining = row++->Remaining, count++)
            {
                // The smaller suffix reaches its phrase's end first, if either does.
                (positions[count], lcps[count]) = (row->Position, Branchless.Smaller(remaining, longest));
            }
        }

        for (int done = 0; done < count; done += Cache.Burst)
        {
            NeighbourLcps.Find(_dictionary.Text, done == 0 ? before : positions[done - 1], positions + done, lcps + done, Math.Min(Cache.Burst, count - done));
        }
    }

    private ReadOnlySpan<DictionaryRow> FromOther(long row, long endRow)
    {
        if (!_other.Holds(row))
        {
            int neighbours = Math.Min(Neighbours, Capacity);
            long first = row - (row % neighbours), end = Math.Min(_index.Text.Length, Math.Max(endRow, first + neighbours));
            Decode(ref _other, first, (int)Math.Min(Capacity, end - first));
        }

        return _other.From(row, endRow);
    }

    private void Decode(ref Window window, long firstRow, int count)
    {
        _block.MoveTo(firstRow, count);
        _reader.ReadPositions(_block);
        _index.Bwt.ReadSymbols(firstRow, _symbols.Slice(0, count));
        (window.FirstRow, window.EndRow) = (firstRow, firstRow + count);
        for (int done = 0; done < count; done += Cache.Burst)
        {
            _phrases.Find(_block.Positions + done, _symbols.Pointer + done, Math.Min(Cache.Burst, count - done), window.Rows + done);
        }
    }

    private struct Window
    {
        public DictionaryRow* Rows;
        public long FirstRow;
        public long EndRow;

        public readonly bool Holds(long row) => row >= FirstRow && row < EndRow;

        public readonly ReadOnlySpan<DictionaryRow> From(long row, long endRow) => new(Rows + (row - FirstRow), (int)(Math.Min(endRow, EndRow) - row));
    }
}
