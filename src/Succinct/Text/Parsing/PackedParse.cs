using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Succinct.Bits;

namespace Succinct.Text.Parsing;

/// <summary>A few phrases in a row. One that starts or ends a segment is never quoted in reverse.</summary>
/// <param name="Start">Where its phrases start in the pool. They end where those of the next passage start.</param>
/// <param name="Advance">The slots of the text from its start to the start of the passage after it.</param>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal readonly record struct Passage(int Start, long Advance);

/// <summary>The forward strand's entries, compressed in the same way as the text: as a list of quotes from a pool of distinct passages.</summary>
/// <remarks>
/// A quote is a passage's number times two, plus one for its reverse complement. A bitvector with rank counts marks the entries
/// that start a quote, so an entry is read in four loads with no branch. Two of those hit the passages, which all genomes share.
/// With the position of every 64th entry's quote, that is 3 bits for each entry, beside the quotes. Arguments are not checked.
/// </remarks>
internal sealed unsafe class PackedParse : IDisposable
{
    public const int PassageShift = 5;
    public const int LongestPassage = 1 << PassageShift;

    /// <summary>The directory leads from every so many positions to the word of entries there.</summary>
    private const int DirectoryShift = 13;

    private readonly AllocationGroup _memory = new();
    private readonly NativeBuffer<Marks> _markBuffer;
    private readonly NativeBuffer<long> _positions;
    private readonly NativeBuffer<long> _directory;
    private readonly Marks* _marks;
    private readonly Passage* _passages;

    /// <summary>Takes over the arrays, even if it throws.</summary>
    /// <param name="pool">The phrases of the passages, end to end.</param>
    /// <param name="passages">The passages, and one more for the pool's end.</param>
    /// <param name="quotes">The text.</param>
    /// <param name="entries">The phrases of the text.</param>
    /// <param name="slots">Its letters and end marks.</param>
    /// <exception cref="InvalidDataException">The quotes do not add up to those.</exception>
    public PackedParse(PackedArray pool, NativeBuffer<Passage> passages, PackedArray quotes, long entries, long slots)
    {
        (Pool, Passages, Quotes, Length) = (_memory.Add(() => pool), _memory.Add(() => passages), _memory.Add(() => quotes), entries);
        _markBuffer = _memory.Allocate<Marks>((entries + 63) >> 6);
        _positions = _memory.Allocate<long>(_markBuffer.Length);
        _directory = _memory.Allocate<long>((slots >> DirectoryShift) + 1);
        _marks = _markBuffer.Pointer;
        _passages = passages.Pointer;
        if (!TryMarkQuotes(slots))
        {
            Dispose();
            throw new InvalidDataException("its parse does not add up");
        }

        for (long bucket = 0, word = 0; bucket < _directory.Length; bucket++)
        {
            _directory[bucket] = word = LastWordFrom(word, bucket << DirectoryShift);
        }
    }

    public PackedArray Pool { get; }

    public NativeBuffer<Passage> Passages { get; }

    public PackedArray Quotes { get; }

    public long Length { get; }

    public int PassageCount => (int)Passages.Length - 1;

    public long Bytes => Pool.Bytes + Passages.Bytes + Quotes.Bytes + _markBuffer.Bytes + _positions.Bytes + _directory.Bytes;

    /// <summary>The bits of a phrase or a quote, given how many there are to choose from in one orientation.</summary>
    public static int WidthFor(long distinct) => Word.WidthOf(Math.Max(1, (2 * distinct) - 1));

    public static long BytesFor(ParseShape shape, long slots) =>
        (((shape.PooledEntries * WidthFor(shape.Phrases)) + (shape.Quotes * WidthFor(shape.Passages))) / 8) + (sizeof(Passage) * shape.Passages)
        + ((sizeof(Marks) + sizeof(long)) * shape.Entries / 64) + (sizeof(long) * (slots >> DirectoryShift));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int LengthOf(long passage) => _passages[passage + 1].Start - _passages[passage].Start;

    /// <summary>The index of the quote that holds an entry, and the entries of that quote before it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (long Index, int Offset) QuoteAt(long entry)
    {
        Debug.Assert((ulong)entry < (ulong)Length);
        Marks marks = _marks[entry >> 6];
        ulong starts = marks.Starts & Word.Lowest((int)entry + 1);
        long passed = BitOperations.PopCount(starts), carried = marks.First & (LongestPassage - 1) & Branchless.MaskIfLess(passed, 1);
        return ((marks.First >> PassageShift) + passed, (int)((entry & 63) - BitOperations.Log2(starts) + carried));
    }

    /// <summary>Where the pool has a quote's phrase. Those of a reversed quote are read from the passage's end, and must be mirrored.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long PoolIndexOf(long quote, long offset) => _passages[(quote + 1) >> 1].Start + (offset ^ -(quote & 1));

    /// <summary>The position at which the quote that holds an entry starts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long StartOfQuote(long index, long entry)
    {
        long position = _positions.Pointer[entry >> 6];
        for (long passed = _marks[entry >> 6].First >> PassageShift; passed < index; passed++)
        {
            position += _passages[Quotes[passed] >> 1].Advance;
        }

        return position;
    }

    /// <summary>The quote that holds a position, its first entry, and the slots from its start to that position.</summary>
    public (long Quote, long FirstEntry, long Offset) Find(long position)
    {
        long word = LastWordFrom(_directory[position >> DirectoryShift], position), first = _marks[word].First;
        long entry = (word << 6) - (first & (LongestPassage - 1)), offset = position - _positions[word];
        for (long index = first >> PassageShift; ; index++)
        {
            long quote = Quotes[index], advance = _passages[quote >> 1].Advance;
            if (offset < advance)
            {
                return (quote, entry, offset);
            }

            (entry, offset) = (entry + LengthOf(quote >> 1), offset - advance);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PrefetchEntry(long entry) => Cache.Prefetch(_marks + (entry >> 6));

    /// <summary>The second of an entry's cache misses. It follows <see cref="PrefetchEntry"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PrefetchQuote(long entry) => Quotes.Prefetch(QuoteAt(entry).Index);

    public void PrefetchPosition(long position)
    {
        long word = _directory[position >> DirectoryShift];
        Cache.Prefetch(_positions.Pointer + word);
        Cache.Prefetch(_marks + word);
    }

    /// <summary>Verifies the phrases of a quote, if they lie in a file.</summary>
    public void Verify(long quote)
    {
        Pool.Verify(PoolIndexOf(quote, 0));
        Pool.Verify(PoolIndexOf(quote ^ 1, 0));
    }

    public void Dispose() => _memory.Dispose();

    private long LastWordFrom(long word, long position)
    {
        while (word + 1 < _positions.Length && _positions.Pointer[word + 1] <= position)
        {
            word++;
        }

        return word;
    }

    /// <returns>Whether the quotes are sound, which those from a file may not be.</returns>
    [MethodImpl(Kernel.Loop)]
    private bool TryMarkQuotes(long slots)
    {
        (PackedArray quotes, long passages, long entries) = (Quotes, PassageCount, Length);
        long entry = 0, position = 0;
        for (long index = 0; index < quotes.Length; index++)
        {
            long passage = quotes[index] >> 1;
            if (passage >= passages || entry + LengthOf(passage) > entries)
            {
                return false;
            }

            _marks[entry >> 6].Starts |= (1UL << (int)entry) & ~1UL;
            long end = entry + LengthOf(passage), word = (entry + 63) >> 6;
            if (word << 6 < end)
            {
                (_marks[word].First, _positions.Pointer[word]) = ((index << PassageShift) | ((word << 6) - entry), position);
            }

            (entry, position) = (end, position + _passages[passage].Advance);
        }

        return entry == entries && position == slots;
    }

    /// <summary>One word of 64 entries.</summary>
    private struct Marks
    {
        /// <summary>A bit for each entry that starts a quote, other than the first.</summary>
        public ulong Starts;

        /// <summary>The index of the first entry's quote, and in the low bits the entries of that quote before it.</summary>
        public long First;
    }
}
