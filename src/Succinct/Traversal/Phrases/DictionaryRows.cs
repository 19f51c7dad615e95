using System.Runtime.CompilerServices;
using Succinct.Bits;
using Succinct.Index;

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
    private readonly PhraseFinder _phrases;
    private readonly IRowReader _reader;
    private readonly RowBlock _block;
    private readonly NativeBuffer<short> _symbols;
    private readonly NativeBuffer<int> _lcps;
    private readonly NativeBuffer<RowStretch> _stretches;
    private int _stretchCount;
    private Window _current;
    private Window _other;

    public DictionaryRows(ISuffixArray index, PhraseFinder phrases, int capacity)
    {
        (_index, _phrases) = (index, phrases);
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

    public void MoveTo(long firstRow, int count, Selection selection, int triggerLength)
    {
        Decode(ref _current, firstRow, count);
        _stretchCount = LiveStretches.Find(new ReadOnlySpan<DictionaryRow>(_current.Rows, count), selection, triggerLength, _stretches.Pointer);
        if (_reader.FindsLcpsByPosition)
        {
            _block.MoveTo(firstRow, Gather(_block.Positions, _block.Positions));
            _reader.ReadLcps(_block, selection.MaxLength);
            _block.LcpSpan.CopyTo(_lcps.Slice(0, count));
        }
        else
        {
            _reader.ReadLcps(_block, selection.MaxLength);
            Gather(_block.Lcps, _lcps.Pointer);
        }
    }

    /// <summary>The first of some rows, at least one, valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<DictionaryRow> From(long row, long endRow) => _current.Holds(row) ? _current.From(row, endRow) : FromOther(row, endRow);

    public void Dispose() => _memory.Dispose();

    /// <summary>Copies the stretches' values end to end, which may be done in place, and returns their number.</summary>
    [MethodImpl(Kernel.Loop)]
    private int Gather<T>(T* values, T* target)
        where T : unmanaged
    {
        int count = 0;
        foreach ((int first, int end) in Stretches)
        {
            new ReadOnlySpan<T>(values + first, end - first).CopyTo(new Span<T>(target + count, end - first));
            count += end - first;
        }

        return count;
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
