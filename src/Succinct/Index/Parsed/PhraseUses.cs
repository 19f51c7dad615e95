using System.Runtime.CompilerServices;
using Succinct.Bits;
using Succinct.Text.Parsing;

namespace Succinct.Index.Parsed;

/// <summary>Leads from a segment of the dictionary to the entries that hold it. Only locating needs this.</summary>
/// <remarks>
/// There are two levels of lists, both far shorter than the parse. Each segment has its places in the passages: a passage's number,
/// and in the low bits an offset into it. Each passage has its quotes: twice the first entry, plus one for a reversed quote.
/// </remarks>
internal sealed class PhraseUses : IDisposable
{
    private readonly AllocationGroup _memory = new();
    private readonly ParsedText _text;
    private readonly PackedParse _parse;

    // Where each list starts, and then where the last one ends.
    private readonly NativeBuffer<long> _placeStarts;
    private readonly NativeBuffer<long> _quoteStarts;
    private readonly PackedArray _places;
    private readonly PackedArray _quotes;

    /// <param name="text">The parse.</param>
    /// <param name="savedPlaces">The lists of a file of format 2, whose pool is the whole parse. Otherwise they are built.</param>
    public PhraseUses(ParsedText text, PackedArray? savedPlaces = null)
    {
        (_text, _parse) = (text, text.Parse);
        _placeStarts = _memory.Allocate<long>(text.Dictionary.Count + 1L);
        _quoteStarts = _memory.Allocate<long>(_parse.PassageCount + 1L);
        _places = savedPlaces ?? _memory.Add(() => new PackedArray(_parse.Pool.Length, PlaceBits(_parse.PassageCount)));
        _quotes = _memory.Add(() => new PackedArray(_parse.Quotes.Length, PackedParse.WidthFor(_parse.Length)));
        try
        {
            ListQuotes();
            if (savedPlaces is null)
            {
                ListPlaces();
                return;
            }

            for (int segment = 0; segment < text.Dictionary.Count; segment++)
            {
                _placeStarts[segment + 1] = _placeStarts[segment] + text.Dictionary.Records[segment].Uses;
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public long Bytes => _placeStarts.Bytes + _quoteStarts.Bytes + _places.Bytes + _quotes.Bytes;

    public static long BytesFor(ParseShape shape) => (sizeof(long) * (shape.Phrases + shape.Passages))
        + (((shape.PooledEntries * PlaceBits(shape.Passages)) + (shape.Quotes * PackedParse.WidthFor(shape.Entries))) / 8);

    /// <summary>The entries, on either strand, that hold one copy of a segment.</summary>
    public Cursor Of(int copy) => new() { Copy = copy, NextPlace = _placeStarts[copy >> 1], EndPlace = _placeStarts[(copy >> 1) + 1] };

    /// <summary>Writes some more of a cursor's entries, and returns their number, which is zero once none is left.</summary>
    [MethodImpl(Kernel.Loop)]
    public int Read(ref Cursor cursor, Span<long> entries)
    {
        int count = 0;
        for (; cursor.NextPlace < cursor.EndPlace; cursor.NextPlace++, cursor.QuotesRead = 0)
        {
            _places.Verify(cursor.NextPlace);
            long place = _places[cursor.NextPlace], passage = place >> PackedParse.PassageShift, offset = place & (PackedParse.LongestPassage - 1);
            long first = _quoteStarts[passage], end = _quoteStarts[passage + 1], poolIndex = _parse.PoolIndexOf(2 * passage, offset);
            _parse.Pool.Verify(poolIndex);
            int pooled = (int)_parse.Pool[poolIndex], mirrored = _text.Dictionary.Mirror(pooled);
            for (; first + cursor.QuotesRead < end; cursor.QuotesRead++)
            {
                if (count == entries.Length)
                {
                    return count;
                }

                long quote = _quotes[first + cursor.QuotesRead], isReverse = -(quote & 1);
                long entry = (quote >> 1) + Branchless.Choose(isReverse, _parse.LengthOf(passage) - 1 - offset, offset);
                long isOtherCopy = Branchless.MaskIfPositive(Branchless.Choose(isReverse, mirrored, pooled) ^ cursor.Copy);
                entries[count++] = Text.SegmentMap.MirrorIf(isOtherCopy, entry, _text.Entries);
            }
        }

        return count;
    }

    public void Dispose() => _memory.Dispose();

    private static int PlaceBits(long passages) => Word.WidthOf(passages) + PackedParse.PassageShift;

    /// <summary>Turns the lengths of lists into their ends. Filling each list backwards then leaves its start.</summary>
    private static void SumUp(NativeBuffer<long> lengths)
    {
        for (long list = 1; list < lengths.Length; list++)
        {
            lengths[list] += lengths[list - 1];
        }
    }

    [MethodImpl(Kernel.Loop)]
    private void ListPlaces()
    {
        PackedArray pool = _parse.Pool;
        pool.Buffer.Verify(0, pool.Buffer.Length);
        for (long index = 0; index < pool.Length; index++)
        {
            _placeStarts[pool[index] >> 1]++;
        }

        SumUp(_placeStarts);
        for (long passage = _parse.PassageCount - 1, index = pool.Length; passage >= 0; passage--)
        {
            for (long offset = _parse.LengthOf(passage) - 1; offset >= 0; offset--)
            {
                _places.Fill(--_placeStarts[pool[--index] >> 1], (passage << PackedParse.PassageShift) | offset);
            }
        }
    }

    [MethodImpl(Kernel.Loop)]
    private void ListQuotes()
    {
        PackedArray quotes = _parse.Quotes;
        for (long index = 0; index < quotes.Length; index++)
        {
            _quoteStarts[quotes[index] >> 1]++;
        }

        SumUp(_quoteStarts);
        for (long index = quotes.Length - 1, entry = _parse.Length; index >= 0; index--)
        {
            long quote = quotes[index];
            entry -= _parse.LengthOf(quote >> 1);
            _quotes.Fill(--_quoteStarts[quote >> 1], (entry << 1) | (quote & 1));
        }
    }

    /// <summary>How far the entries of one copy have been read. The default has none left.</summary>
    internal struct Cursor
    {
        public int Copy;
        public long NextPlace;
        public long EndPlace;
        public long QuotesRead;
    }
}
