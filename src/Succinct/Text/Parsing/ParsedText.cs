using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Succinct.Bits;

namespace Succinct.Text.Parsing;

/// <summary>A letter of a parsed text: an entry of the parse, and an offset into its phrase.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal readonly record struct ParsePlace(long Entry, int Offset);

/// <summary>DNA as a prefix-free parse: a dictionary of its distinct phrases, and the text as a list of their numbers.</summary>
/// <remarks>
/// Only the forward strand's entries are stored, in a <see cref="PackedParse"/>. Entry e of the reverse strand is the mirror of
/// entry <see cref="Entries"/> − 1 − e. Arguments are not checked.
/// Copying letters and finding positions verify what they read of a saved text, and the comparisons need all of it verified.
/// </remarks>
internal sealed unsafe class ParsedText : IText
{
    /// <summary>Finding a position takes about as long as walking over this many entries.</summary>
    private const int PhrasesWorthSeeking = 16;

    private readonly int _overlap;

    /// <summary>Takes over all its parts.</summary>
    /// <param name="dictionary">The phrases.</param>
    /// <param name="parse">The forward strand's entries.</param>
    /// <param name="segments">The segments of the text.</param>
    /// <param name="entrySegments">The same segments, measured in entries: each one's end is its last entry.</param>
    public ParsedText(PhraseDictionary dictionary, PackedParse parse, SegmentMap segments, SegmentMap entrySegments)
    {
        (Dictionary, Parse, Segments, EntrySegments) = (dictionary, parse, segments, entrySegments);
        (ForwardEntries, Entries, _overlap) = (parse.Length, entrySegments.Length, dictionary.Triggers.Length);
    }

    public PhraseDictionary Dictionary { get; }

    public PackedParse Parse { get; }

    public SegmentMap Segments { get; }

    public SegmentMap EntrySegments { get; }

    public long ForwardEntries { get; }

    /// <summary>The entries of every strand.</summary>
    public long Entries { get; }

    public long Length => Segments.Length;

    public ReadOnlySpan<byte> Letters => "ACGT"u8;

    public long Bytes => Dictionary.Bytes + Parse.Bytes + Segments.Bytes + EntrySegments.Bytes;

    public ParseShape Shape => new(Dictionary.Triggers, Dictionary.Count, Dictionary.Text.Segments.ForwardLength, ForwardEntries)
    {
        Passages = Parse.PassageCount,
        PooledEntries = Parse.Pool.Length,
        Quotes = Parse.Quotes.Length,
    };

    public int LongestSegment()
    {
        long longest = 0;
        for (int segment = 0; segment < Segments.ForwardCount; segment++)
        {
            longest = Math.Max(longest, Segments.EndOf(segment) - Segments.StartOf(segment));
        }

        return (int)longest;
    }

    /// <summary><see cref="PhraseAt"/> for a text that may lie in a file which has not been verified whole.</summary>
    public int VerifiedPhraseAt(long entry)
    {
        (long quote, long index) = Locate(entry);
        Parse.Pool.Verify(index);
        return Oriented(quote, index);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int PhraseAt(long entry)
    {
        (long quote, long index) = Locate(entry);
        return Oriented(quote, index);
    }

    /// <summary><see cref="PhraseAt"/> for a burst of entries, whose cache misses overlap. The entries are overwritten.</summary>
    [MethodImpl(Kernel.Loop)]
    public void PhrasesAt(long* entries, int count, int* phrases)
    {
        PackedParse parse = Parse;
        for (int i = 0; i < count; i++)
        {
            // Until the next loop, a phrase's slot holds twice its offset in its quote, plus one on the reverse strand.
            (long index, int offset) = parse.QuoteAt(Forward(entries[i]));
            (phrases[i], entries[i]) = ((2 * offset) + (int)Branchless.OneIfLess(ForwardEntries - 1, entries[i]), index);
            Cache.Hint((byte*)parse.Quotes.Words + ((index * parse.Quotes.Width) >> 3));
        }

        for (int i = 0; i < count; i++)
        {
            long quote = parse.Quotes[entries[i]];
            phrases[i] = Oriented(quote ^ (phrases[i] & 1), parse.PoolIndexOf(quote, phrases[i] >> 1));
        }
    }

    /// <summary>The phrases of some forward entries in a row, which take far less time each than <see cref="PhraseAt"/>.</summary>
    [MethodImpl(Kernel.Loop)]
    public void ReadPhrases(long entry, Span<int> phrases)
    {
        Debug.Assert(entry >= 0 && entry + phrases.Length <= ForwardEntries);
        (PackedParse parse, PackedArray pool, int ownReverses) = (Parse, Parse.Pool, 2 * Dictionary.OwnReverses);
        (long index, int offset) = phrases.IsEmpty ? default : parse.QuoteAt(entry);
        for (int done = 0; done < phrases.Length; index++, offset = 0)
        {
            long quote = parse.Quotes[index], next = parse.PoolIndexOf(quote, offset), isReverse = quote & 1;
            for (int end = Math.Min(phrases.Length, done + parse.LengthOf(quote >> 1) - offset); done < end; next += 1 - (2 * isReverse))
            {
                long pooled = pool[next];
                phrases[done++] = (int)(pooled ^ (isReverse & Branchless.OneIfLess(ownReverses - 1, pooled)));
            }
        }
    }

    /// <inheritdoc cref="PackedParse.PrefetchEntry"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PrefetchEntry(long entry) => Parse.PrefetchEntry(Forward(entry));

    /// <inheritdoc cref="PackedParse.PrefetchQuote"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PrefetchQuote(long entry) => Parse.PrefetchQuote(Forward(entry));

    /// <summary>One entry that holds a copy of a dictionary segment.</summary>
    public long AnyEntryOf(int copy)
    {
        long first = Dictionary.RecordOf(copy).FirstEntry;
        return VerifiedPhraseAt(first) == copy ? first : Entries - 1 - first;
    }

    /// <summary>One place of the letter at a position of the dictionary.</summary>
    public ParsePlace AnyPlaceOf(long position)
    {
        int copy = Dictionary.CopyAt(position, Dictionary.Text.Segments.DocumentAt(position));
        return new ParsePlace(AnyEntryOf(copy), (int)(position - Dictionary.StartOf(copy)));
    }

    public long PositionOf(ParsePlace place) => StartOf(place.Entry) + place.Offset;

    /// <summary>Where an entry's phrase starts in the text.</summary>
    public long StartOf(long entry)
    {
        long forward = Forward(entry);
        (long index, int offset) = Parse.QuoteAt(forward);
        long position = Parse.StartOfQuote(index, forward), quote = Parse.Quotes[index];
        Parse.Verify(quote);
        for (int passed = 0; passed < offset; passed++)
        {
            position += Dictionary.AdvanceOf(Oriented(quote, Parse.PoolIndexOf(quote, passed)));
        }

        return entry == forward ? position : Segments.Opposite(position, Dictionary.LengthOf(Oriented(quote, Parse.PoolIndexOf(quote, offset))));
    }

    /// <summary>The place of the letter at a position.</summary>
    public ParsePlace PlaceOf(long position)
    {
        if (position >= Segments.ForwardLength)
        {
            return Mirror(PlaceOf(Segments.Opposite(position, 1)));
        }

        (long quote, long firstEntry, long offset) = Parse.Find(position);
        Parse.Verify(quote);
        int passed = 0;
        for (int advance; (advance = Dictionary.AdvanceOf(Oriented(quote, Parse.PoolIndexOf(quote, passed)))) <= offset; passed++)
        {
            offset -= advance;
        }

        return new ParsePlace(firstEntry + passed, (int)offset);
    }

    /// <summary>The place some letters further on in the same segment.</summary>
    public ParsePlace Skip(ParsePlace place, int letters)
    {
        if (letters / PhrasesWorthSeeking > Dictionary.Triggers.Spacing)
        {
            return PlaceOf(PositionOf(place) + letters);
        }

        (long entry, int offset) = (place.Entry, place.Offset + letters);
        for (int length; (length = Dictionary.LengthOf(PhraseAt(entry))) <= offset; entry++)
        {
            offset -= length - _overlap;
        }

        return new ParsePlace(entry, offset);
    }

    public void CopyLetters(long start, Span<byte> letters) => Copy(start, letters, Letters);

    /// <summary>Writes <c>values[code]</c> for each letter of a stretch within one segment.</summary>
    public void Copy(long start, Span<byte> target, ReadOnlySpan<byte> values)
    {
        for ((long entry, int offset) = target.IsEmpty ? default : PlaceOf(start); !target.IsEmpty; entry++, offset = _overlap)
        {
            int phrase = VerifiedPhraseAt(entry), count = Math.Min(target.Length, Dictionary.LengthOf(phrase) - offset);
            Dictionary.Verify(phrase);
            Dictionary.Text.Unpack(Dictionary.StartOf(phrase) + offset, target[..count], values);
            target = target[count..];
        }
    }

    /// <summary>The first bases of a stretch within one segment.</summary>
    public Opening OpeningAt(ParsePlace place, int length)
    {
        Opening opening = default;
        (long entry, int offset) = place;
        for (int done = 0, count = Math.Min(length, Opening.MostBases); done < count; entry++, offset = _overlap)
        {
            int phrase = PhraseAt(entry), end = done + Math.Min(count - done, Dictionary.LengthOf(phrase) - offset);
            for (long start = Dictionary.StartOf(phrase) + offset - done; done < end; done = Math.Min(end, done + PackedText.BasesPerWindow))
            {
                opening.Put(done, Bases.First(Dictionary.Text.Window(start + done), Math.Min(end - done, PackedText.BasesPerWindow)));
            }
        }

        return opening;
    }

    public int CompareStrands(long start, int length) => CompareStrands(PlaceOf(start), length);

    /// <inheritdoc cref="IText.CompareStrands"/>
    public int CompareStrands(ParsePlace start, int length) => Compare(start, Mirror(Skip(start, length - 1)), length);

    /// <summary>Compares two stretches of one length. Where they hold the same phrase, its letters are not read.</summary>
    [MethodImpl(Kernel.Loop)]
    public int Compare(ParsePlace first, ParsePlace second, int length)
    {
        PackedText letters = Dictionary.Text;
        (long firstEntry, int firstOffset) = first;
        (long secondEntry, int secondOffset) = second;
        while (length > 0 && (firstEntry != secondEntry || firstOffset != secondOffset))
        {
            int firstPhrase = PhraseAt(firstEntry), secondPhrase = PhraseAt(secondEntry);
            int firstLeft = Dictionary.LengthOf(firstPhrase) - firstOffset, secondLeft = Dictionary.LengthOf(secondPhrase) - secondOffset;
            int count = Math.Min(length, Math.Min(firstLeft, secondLeft));
            if (firstPhrase != secondPhrase || firstOffset != secondOffset)
            {
                long firstStart = Dictionary.StartOf(firstPhrase) + firstOffset, secondStart = Dictionary.StartOf(secondPhrase) + secondOffset;
                int agreed = letters.CommonPrefix(firstStart, secondStart, count);
                if (agreed < count)
                {
                    return letters.CodeAt(firstStart + agreed) - letters.CodeAt(secondStart + agreed);
                }
            }

            length -= count;
            (firstEntry, firstOffset) = count == firstLeft ? (firstEntry + 1, _overlap) : (firstEntry, firstOffset + count);
            (secondEntry, secondOffset) = count == secondLeft ? (secondEntry + 1, _overlap) : (secondEntry, secondOffset + count);
        }

        return 0;
    }

    public void Prefetch(long position)
    {
        long forward = position < Segments.ForwardLength ? position : Segments.Opposite(position, 1);
        if (forward >= 0)
        {
            Parse.PrefetchPosition(forward);
        }
    }

    public void Dispose()
    {
        Dictionary.Dispose();
        Parse.Dispose();
        Segments.Dispose();
        EntrySegments.Dispose();
    }

    /// <summary>The rows of a block lie on either strand at random, so a branch on the strand could not be predicted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Forward(long entry)
    {
        Debug.Assert((ulong)entry < (ulong)Entries);
        return SegmentMap.MirrorIf(Branchless.MaskIfLess(ForwardEntries - 1, entry), entry, Entries);
    }

    /// <summary>The quote that an entry's strand reads, and where the pool has the entry's phrase.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (long Quote, long PoolIndex) Locate(long entry)
    {
        (long index, int offset) = Parse.QuoteAt(Forward(entry));
        long quote = Parse.Quotes[index];
        return (quote ^ Branchless.OneIfLess(ForwardEntries - 1, entry), Parse.PoolIndexOf(quote, offset));
    }

    /// <summary>A phrase of the pool, as a quote reads it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Oriented(long quote, long poolIndex)
    {
        int pooled = (int)Parse.Pool[poolIndex];
        return (int)Branchless.Choose(-(quote & 1), Dictionary.Mirror(pooled), pooled);
    }

    /// <summary>The same base on the other strand.</summary>
    private ParsePlace Mirror(ParsePlace place) => new(Entries - 1 - place.Entry, Dictionary.LengthOf(PhraseAt(place.Entry)) - 1 - place.Offset);
}
