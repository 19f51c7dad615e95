using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using Succinct.Bits;
using Succinct.Text;

namespace Succinct.Index.Sampled.Construction;

/// <summary>A stretch of the text with its suffixes in their true order, although they run on past its end.</summary>
/// <remarks>
/// If the batch ends inside a segment, one extra symbol stands in for the whole suffix at that cut. Every symbol that starts
/// a larger suffix is raised by two, which leaves the stand-in a value between the smaller suffixes and the larger (Ferragina,
/// Gagie and Manzini 2012). Batches can therefore be sorted independently. End marks of a batch further left sort first, and
/// those within a batch sort by the text that follows them.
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

    /// <summary>The batch's symbols, some of them raised. Index -1 holds the symbol before the batch.</summary>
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

    /// <summary>Sorts the suffixes from <paramref name="start"/> up to <paramref name="end"/>. There must be no end mark at <paramref name="end"/>.</summary>
    public void Sort(long start, long end)
    {
        Debug.Assert(start >= 0 && start < end && end <= _text.Length);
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
        Debug.Assert(_cutSymbol != 0, "A batch was cut at an end mark.");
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

    /// <summary>Raises each symbol whose suffix is larger than the one at the cut.</summary>
    /// <remarks>A rolling key of the first few symbols decides most suffixes. The rest of a suffix is compared only on a tie.</remarks>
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
            // After its end mark, the cut's key is padded with a value larger than any symbol, so that an equal suffix compares as smaller.
            cutKey = (cutKey << bits) | (cutEnded ? _letterCount + 1 : long.CreateTruncating(symbols[Length + i]));
            cutEnded |= symbols[Length + i] == TSymbol.Zero;
            key = i == 0 ? 0 : (key << bits) | long.CreateTruncating(symbols[i - 1]);
        }

        var comparer = new CutComparer(_text, Start + Length, Suffixes);
        for (long i = 0, length = Length; i < length; i++)
        {
            key = ((key << bits) | long.CreateTruncating(symbols[i + keySymbols - 1])) & keyMask;
            long oneIfLarger = Branchless.OneIfLess(cutKey, key);
            if (key == cutKey)
            {
                oneIfLarger = comparer.IsAfterCut(Start + i) ? 1 : 0;
            }

            symbols[i] += TSymbol.CreateTruncating(2 * oneIfLarger);
        }

        symbols[-1] += TSymbol.CreateTruncating(int.CreateTruncating(symbols[-1]) > _cutSymbol ? 2 : 0);
    }
}
