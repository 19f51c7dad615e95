using System.Runtime.CompilerServices;

namespace Succinct.Text;

/// <summary>Finds the symbols of a text of characters or words, each of which is spelled with several letters. Any number of threads may use it.</summary>
/// <remarks>
/// The letters are UTF-8, which sorts as its code points do. A segment of words has a space before each word and after the
/// last, and a string of words is spelled with both its outer spaces. So in either alphabet the first letter of a symbol is
/// known by its value alone, and a string occurs exactly where its letters do. Outside the index, lengths count symbols.
/// </remarks>
internal sealed class SymbolMap : IDisposable
{
    public const byte Space = (byte)' ';
    public const byte FirstContinuation = 0x80;
    public const byte LastContinuation = 0xBF;
    public const int LongestCharacter = 4;

    private readonly PackedText _text;
    private readonly LetterCounter _starts;
    private readonly LetterCounter _codePoints;
    private readonly Lazy<long> _total;

    /// <summary>The letters after a string's last symbol that belong to its spelling.</summary>
    private readonly int _closing;

    /// <summary>Takes over the shifts. The text's lowest letter must start a symbol, and its end marks must hold that letter's code.</summary>
    public SymbolMap(PackedText text, Alphabet alphabet, Shifts shifts)
    {
        (_text, Shifts, IsWords) = (text, shifts, alphabet == Alphabet.Words);
        _closing = IsWords ? 1 : 0;
        _codePoints = new LetterCounter(text, FirstContinuation, LastContinuation);
        _starts = IsWords ? new LetterCounter(text, Space + 1, byte.MaxValue) : _codePoints;
        _total = new(() => _starts.Scan(0, text.Length) - (_closing * (long)text.Segments.Count));
    }

    public bool IsWords { get; }

    public Shifts Shifts { get; }

    /// <summary>The symbols and end marks.</summary>
    public long Total => _total.Value;

    public static bool IsContinuation(byte letter) => letter is >= FirstContinuation and <= LastContinuation;

    public bool StartsSymbol(byte letter) => IsWords ? letter == Space : !IsContinuation(letter);

    /// <summary>No string of so many symbols is spelled with fewer letters.</summary>
    public int FewestLetters(int symbols) => IsWords ? int.CreateSaturating((2L * symbols) + 1) : symbols;

    /// <summary>No string of so many symbols is spelled with more letters.</summary>
    public int MostLetters(int symbols) => IsWords ? int.MaxValue : int.CreateSaturating((long)LongestCharacter * symbols);

    /// <summary>The whole symbols in some letters of a segment. There are none if no symbol starts at the position.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Within(long position, int letters) =>
        letters > _closing && StartsSymbol(_text.Letters[_text.CodeAt(position)]) ? (int)_starts.Count(position + 1, letters - _closing) : 0;

    /// <summary>The symbols from a position up to the next end mark.</summary>
    public int From(long position) => Within(position, _text.Segments.LettersFrom(position));

    /// <summary>Turns the letters that some suffixes share with others into the symbols that they share.</summary>
    [MethodImpl(Bits.Kernel.Loop)]
    public void ToSymbols(ReadOnlySpan<long> positions, Span<int> lcps)
    {
        for (int first = 0; first < lcps.Length; first += Bits.Cache.Burst)
        {
            int end = Math.Min(lcps.Length, first + Bits.Cache.Burst);
            for (int i = first; i < end; i++)
            {
                _text.Prefetch(positions[i]);
            }

            for (int i = first; i < end; i++)
            {
                lcps[i] = Within(positions[i], lcps[i]);
            }
        }
    }

    /// <summary>The position that lies some symbols further on in a segment.</summary>
    public long After(long position, long symbols) => _starts.Select(position, symbols);

    /// <summary>The letters that spell a string in the index.</summary>
    public int LettersOf(long position, int symbols) => (int)(After(position, symbols) - position) + _closing;

    /// <summary>The letters of a string as it is printed.</summary>
    public (long Start, int Letters) Printed(long position, int symbols) => (position + _closing, Math.Max(0, LettersOf(position, symbols) - (2 * _closing)));

    /// <summary>Where the symbol at a position starts in its record as given, in code points.</summary>
    /// <remarks>A mark that normalisation split from a character takes no room of its own, and is placed on that character.</remarks>
    public long GivenStart(long position) => IsWords ? GivenOffset(position + 1) : Math.Min(GivenOffset(position), GivenEnd(position, 1) - 1);

    /// <summary>Where a string ends in its record as given.</summary>
    public long GivenEnd(long position, int symbols) => GivenOffset(After(position, symbols));

    public long GivenLength(int segment) => GivenOffset(_text.Segments.EndOf(segment));

    public void Dispose()
    {
        _starts.Dispose();
        _codePoints.Dispose();
        Shifts.Dispose();
    }

    private long GivenOffset(long position)
    {
        long start = _text.Segments.StartOf(_text.Segments.SegmentAt(position));
        return _codePoints.Count(start, (int)(position - start)) - _closing + Shifts.SumTo(position) - Shifts.SumTo(start);
    }
}
