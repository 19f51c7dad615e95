using System.Diagnostics;
using System.Runtime.CompilerServices;
using Succinct.Bits;

namespace Succinct.Text.Parsing;

/// <summary>A letter of a parsed text: an entry of the parse, and an offset into its phrase.</summary>
internal readonly record struct ParsePlace(uint Entry, int Offset);

/// <summary>DNA as a prefix-free parse: a dictionary of its distinct phrases, and the text as a list of their numbers.</summary>
/// <remarks>
/// Only the forward strand's entries are stored, in as many bits as a phrase needs. Entry e of the reverse strand is the
/// mirror of entry <see cref="Entries"/> − 1 − e. The position of every 32nd entry is kept, and a directory leads from
/// every 2,048th position to such an entry, so either is found from the other in a short walk. Arguments are not checked.
/// Copying letters and finding positions verify what they read of a saved text, and the comparisons need all of it verified.
/// </remarks>
internal sealed class ParsedText : IText
{
    public const int CheckpointShift = 5;

    private const int DirectoryShift = 11;

    private readonly NativeBuffer<int> _directory;
    private readonly int _overlap;

    /// <summary>Takes over all its parts.</summary>
    /// <param name="dictionary">The phrases.</param>
    /// <param name="parse">The forward strand's entries.</param>
    /// <param name="checkpoints">The position of every 32nd entry.</param>
    /// <param name="segments">The segments of the text.</param>
    /// <param name="entrySegments">The same segments, measured in entries: each one's end is its last entry.</param>
    public ParsedText(PhraseDictionary dictionary, PackedArray parse, NativeBuffer<long> checkpoints, SegmentMap segments, SegmentMap entrySegments)
    {
        (Dictionary, Parse, Checkpoints, Segments, EntrySegments) = (dictionary, parse, checkpoints, segments, entrySegments);
        (ForwardEntries, Entries, _overlap) = (parse.Length, entrySegments.Length, dictionary.Triggers.Length);
        _directory = new NativeBuffer<int>((segments.ForwardLength >> DirectoryShift) + 1);
        for (long bucket = 0, checkpoint = 0; bucket < _directory.Length; bucket++)
        {
            while (checkpoint + 1 < checkpoints.Length && checkpoints[checkpoint + 1] <= bucket << DirectoryShift)
            {
                checkpoint++;
            }

            _directory[bucket] = (int)checkpoint;
        }
    }

    public PhraseDictionary Dictionary { get; }

    public PackedArray Parse { get; }

    public NativeBuffer<long> Checkpoints { get; }

    public SegmentMap Segments { get; }

    public SegmentMap EntrySegments { get; }

    public long ForwardEntries { get; }

    /// <summary>The entries of every strand.</summary>
    public long Entries { get; }

    public long Length => Segments.Length;

    public ReadOnlySpan<byte> Letters => "ACGT"u8;

    public long Bytes => Dictionary.Bytes + Parse.Bytes + Checkpoints.Bytes + _directory.Bytes + Segments.Bytes + EntrySegments.Bytes;

    public ParseShape Shape => new(Dictionary.Triggers, Dictionary.Count, Dictionary.Text.Segments.ForwardLength, ForwardEntries);

    /// <summary>The bits of an entry, given the dictionary's segments.</summary>
    public static int WidthFor(int phrases) => Word.WidthOf(Math.Max(1, (2L * phrases) - 1));

    public static long CheckpointsFor(long entries) => (entries + (1 << CheckpointShift) - 1) >> CheckpointShift;

    /// <summary><see cref="PhraseAt"/> for a text that may lie in a file which has not been verified whole.</summary>
    public int VerifiedPhraseAt(long entry)
    {
        Parse.Verify(entry < ForwardEntries ? entry : Entries - 1 - entry);
        return PhraseAt(entry);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int PhraseAt(long entry)
    {
        Debug.Assert((ulong)entry < (ulong)Entries);
        // The rows of a block lie on either strand at random, so a branch could not be predicted.
        long isReverse = Branchless.MaskIfLess(ForwardEntries - 1, entry);
        int stored = (int)Parse[SegmentMap.MirrorIf(isReverse, entry, Entries)];
        return (int)Branchless.Choose(isReverse, Dictionary.Mirror(stored), stored);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PrefetchEntry(long entry) => Parse.Prefetch(SegmentMap.MirrorIf(Branchless.MaskIfLess(ForwardEntries - 1, entry), entry, Entries));

    /// <summary>The entry that holds a copy of a dictionary segment, given a forward entry that holds the segment in either orientation.</summary>
    public uint EntryOfCopy(int copy, long forwardEntry) => (uint)(VerifiedPhraseAt(forwardEntry) == copy ? forwardEntry : Entries - 1 - forwardEntry);

    /// <summary>One entry that holds a copy of a dictionary segment.</summary>
    public uint AnyEntryOf(int copy) => EntryOfCopy(copy, Dictionary.RecordOf(copy).FirstEntry);

    public long PositionOf(ParsePlace place) => StartOf(place.Entry) + place.Offset;

    /// <summary>Where an entry's phrase starts in the text.</summary>
    public long StartOf(long entry)
    {
        if (entry >= ForwardEntries)
        {
            long mirrored = Entries - 1 - entry;
            return Segments.Opposite(StartOf(mirrored), Dictionary.LengthOf((int)Parse[mirrored]));
        }

        long position = VerifiedCheckpoint(entry >> CheckpointShift);
        for (long passed = entry >> CheckpointShift << CheckpointShift; passed < entry; passed++)
        {
            position += Dictionary.AdvanceOf((int)Parse[passed]);
        }

        return position;
    }

    /// <summary>The place of the letter at a position.</summary>
    public ParsePlace PlaceOf(long position)
    {
        if (position >= Segments.ForwardLength)
        {
            return Mirror(PlaceOf(Segments.Opposite(position, 1)));
        }

        long checkpoint = _directory[position >> DirectoryShift];
        while (checkpoint + 1 < Checkpoints.Length && Checkpoints[checkpoint + 1] <= position)
        {
            checkpoint++;
        }

        long entry = checkpoint << CheckpointShift, offset = position - VerifiedCheckpoint(checkpoint);
        for (int advance; (advance = Dictionary.AdvanceOf((int)Parse[entry])) <= offset; entry++)
        {
            offset -= advance;
        }

        return new ParsePlace((uint)entry, (int)offset);
    }

    /// <summary>The place some letters further on in the same segment.</summary>
    public ParsePlace Skip(ParsePlace place, int letters)
    {
        if (letters >> CheckpointShift > Dictionary.Triggers.Spacing)
        {
            return PlaceOf(PositionOf(place) + letters);
        }

        (uint entry, int offset) = (place.Entry, place.Offset + letters);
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
        for ((uint entry, int offset) = target.IsEmpty ? default : PlaceOf(start); !target.IsEmpty; entry++, offset = _overlap)
        {
            int phrase = VerifiedPhraseAt(entry), count = Math.Min(target.Length, Dictionary.LengthOf(phrase) - offset);
            Dictionary.Verify(phrase);
            Dictionary.Text.Unpack(Dictionary.StartOf(phrase) + offset, target[..count], values);
            target = target[count..];
        }
    }

    /// <summary>The codes of up to <see cref="PackedText.BasesPerWindow"/> letters, the first in the low bits.</summary>
    public ulong CodesAt(ParsePlace place, int count)
    {
        ulong codes = 0;
        (uint entry, int offset) = place;
        for (int done = 0; done < count; entry++, offset = _overlap)
        {
            int phrase = PhraseAt(entry), taken = Math.Min(count - done, Dictionary.LengthOf(phrase) - offset);
            codes |= (Dictionary.Text.Window(Dictionary.StartOf(phrase) + offset) & Word.Below(2 * taken)) << (2 * done);
            done += taken;
        }

        return codes;
    }

    public int CompareStrands(long start, int length) => CompareStrands(PlaceOf(start), length);

    /// <inheritdoc cref="IText.CompareStrands"/>
    public int CompareStrands(ParsePlace start, int length) => Compare(start, Mirror(Skip(start, length - 1)), length);

    /// <summary>Compares two stretches of one length. Where they hold the same phrase, its letters are not read.</summary>
    [MethodImpl(Kernel.Loop)]
    public int Compare(ParsePlace first, ParsePlace second, int length)
    {
        PackedText letters = Dictionary.Text;
        (uint firstEntry, int firstOffset) = first;
        (uint secondEntry, int secondOffset) = second;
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

    public unsafe void Prefetch(long position)
    {
        long forward = position < Segments.ForwardLength ? position : Segments.Opposite(position, 1);
        if (forward >= 0)
        {
            long checkpoint = _directory[forward >> DirectoryShift];
            Cache.Prefetch(Checkpoints.Pointer + checkpoint);
            Parse.Prefetch(checkpoint << CheckpointShift);
            Parse.Prefetch(Math.Min(ForwardEntries - 1, (checkpoint + 1) << CheckpointShift));
        }
    }

    public void Dispose()
    {
        Dictionary.Dispose();
        Parse.Dispose();
        Checkpoints.Dispose();
        _directory.Dispose();
        Segments.Dispose();
        EntrySegments.Dispose();
    }

    /// <summary>A checkpoint's position. The entries up to the next one are verified, if they lie in a file.</summary>
    private long VerifiedCheckpoint(long checkpoint)
    {
        Parse.Buffer.Verify(((checkpoint << CheckpointShift) * Parse.Width) >> 6, ((Parse.Width << CheckpointShift) >> 6) + 2);
        return Checkpoints[checkpoint];
    }

    /// <summary>The same base on the other strand.</summary>
    private ParsePlace Mirror(ParsePlace place) => new((uint)(Entries - 1 - place.Entry), Dictionary.LengthOf(PhraseAt(place.Entry)) - 1 - place.Offset);
}
