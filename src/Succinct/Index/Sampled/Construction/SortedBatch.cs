using System.Numerics;
using System.Runtime.CompilerServices;
using Succinct.Bits;
using Succinct.Text;

namespace Succinct.Index.Sampled.Construction;

/// <summary>A stretch of the text with its suffixes in their true order, although they run on past its end.</summary>
/// <remarks>
/// Where the batch ends inside a segment, the suffix at that cut stands in as one last symbol. Symbols that start a
/// larger suffix are raised by two, so that it sorts between the others exactly as the whole suffix would (Ferragina,
/// Gagie and Manzini 2012). Batches therefore sort independently. End marks of an earlier batch are the smaller; within
/// a batch they sort by what follows them.
/// </remarks>
internal sealed unsafe class SortedBatch<TSymbol> : IDisposable
    where TSymbol : unmanaged, IBinaryInteger<TSymbol>
{
    private const int KeyBits = 63;

    private readonly PackedText _text;
    private readonly int _capacity;
    private readonly int _letterCount;
    private readonly AllocationGroup _memory = new();
    private readonly NativeBuffer<TSymbol> _symbols;
    private readonly NativeBuffer<int> _suffixes;
    private int _cutSymbol;

    public SortedBatch(PackedText text, int capacity)
    {
        (_text, _capacity, _letterCount) = (text, capacity, text.Letters.Length);
        _symbols = _memory.Allocate<TSymbol>(capacity + KeyBits + 1);
        _suffixes = _memory.Allocate<int>(capacity + 1);
    }

    public long Start { get; private set; }

    public int Length { get; private set; }

    /// <summary>The batch's symbols, some raised, and at -1 the one before them.</summary>
    public TSymbol* Symbols => _symbols.Pointer;

    public int* Suffixes => _suffixes.Pointer;

    /// <summary>One more than the largest of <see cref="Symbols"/>.</summary>
    public int AlphabetSize => _letterCount + 3;

    /// <summary>The symbol that one of <see cref="Symbols"/> stands for.</summary>
    public int Original(int symbol) => Math.Min(symbol > _cutSymbol + 1 ? symbol - 2 : symbol, _letterCount);

    /// <summary>How many of the batch's suffixes start with a smaller symbol.</summary>
    public int CountBelow(int symbol)
    {
        int low = 0;
        for (int high = Length; low < high;)
        {
            int middle = (low + high) >>> 1;
            (low, high) = Original(int.CreateTruncating(Symbols[Suffixes[middle]])) < symbol ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <summary>Sorts the suffixes from <paramref name="start"/> up to <paramref name="end"/>, which is no end mark.</summary>
    public void Sort(long start, long end)
    {
        Start = start;
        Length = checked((int)(end - start));
        ArgumentOutOfRangeException.ThrowIfGreaterThan(Length, _capacity, nameof(end));
        Unpack(Math.Min(_text.Length, end + KeyBits));
        if (Symbols[Length - 1] == TSymbol.Zero)
        {
            _cutSymbol = AlphabetSize;
            InducedSorter<TSymbol>.Sort(Symbols, Length, AlphabetSize, Suffixes);
            return;
        }

        _cutSymbol = int.CreateTruncating(Symbols[Length]);
        RaiseSymbolsAfterCut();
        Symbols[Length] = TSymbol.CreateTruncating(_cutSymbol + 1);
        InducedSorter<TSymbol>.Sort(Symbols, Length + 1, AlphabetSize, Suffixes);
        Span<int> suffixes = _suffixes.Slice(0, Length + 1);
        int standIn = suffixes.IndexOf(Length);
        suffixes[(standIn + 1)..].CopyTo(suffixes[standIn..]);
    }

    public void Dispose() => _memory.Dispose();

    private void Unpack(long end)
    {
        Span<TSymbol> symbolOfCode = stackalloc TSymbol[_letterCount];
        for (int code = 0; code < _letterCount; code++)
        {
            symbolOfCode[code] = TSymbol.CreateTruncating(code + 1);
        }

        Symbols[-1] = TSymbol.Zero;
        _symbols.Slice(Length, KeyBits).Clear();
        long position = Math.Max(0, Start - 1);
        for (int segment = _text.Segments.SegmentAt(position); position < end; segment++)
        {
            long letters = Math.Min(end, _text.Segments.EndOf(segment)) - position;
            _text.Unpack(position, new Span<TSymbol>(Symbols + position - Start, (int)letters), symbolOfCode);
            position += letters + 1;
            Symbols[position - 1 - Start] = TSymbol.Zero;
        }
    }

    /// <summary>Decides by a rolling key of the first few symbols, and compares the rest only on a tie.</summary>
    [MethodImpl(Kernel.Loop)]
    private void RaiseSymbolsAfterCut()
    {
        TSymbol* symbols = Symbols;
        int bits = Word.WidthOf(_letterCount + 1);
        int keySymbols = KeyBits / bits;
        long keyMask = (long)Word.Lowest(keySymbols * bits);
        long key = 0, cutKey = 0;
        bool cutEnded = false;
        for (int i = 0; i < keySymbols; i++)
        {
            // Past the cut's end mark, a value above every symbol makes an equal suffix the smaller.
            cutKey = (cutKey << bits) | (cutEnded ? _letterCount + 1 : long.CreateTruncating(symbols[Length + i]));
            cutEnded |= symbols[Length + i] == TSymbol.Zero;
            key = i == 0 ? 0 : (key << bits) | long.CreateTruncating(symbols[i - 1]);
        }

        var comparer = new CutComparer(_text, Start + Length, Suffixes);
        for (long i = 0, length = Length; i < length; i++)
        {
            key = ((key << bits) | long.CreateTruncating(symbols[i + keySymbols - 1])) & keyMask;
            long after = key != cutKey ? (cutKey - key) >>> 63 : comparer.IsAfterCut(Start + i) ? 1 : 0;
            symbols[i] += TSymbol.CreateTruncating(2 * after);
        }

        symbols[-1] += TSymbol.CreateTruncating(int.CreateTruncating(symbols[-1]) > _cutSymbol ? 2 : 0);
    }
}
