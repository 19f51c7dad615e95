using System.Diagnostics;
using System.Runtime.CompilerServices;
using Succinct.Bits;

namespace Succinct.Text.Parsing;

/// <summary>The distinct phrases of a text, as a small packed text with a segment for each.</summary>
/// <remarks>
/// One segment stands for a phrase and its reverse complement, and its number is also its "document" in that text. An
/// oriented phrase, which is what the word means elsewhere, is that number times two, plus one for the reverse complement.
/// Those that are their own reverse complement come first, and are always even. Arguments are not checked.
/// </remarks>
internal sealed unsafe class PhraseDictionary : IDisposable
{
    /// <summary>Comparing this many letters takes a few times as long as building and reading one value of an LCP array.</summary>
    private const int MostLettersCompared = 512;

    private readonly long* _ends;
    private readonly PhraseRecord* _records;

    /// <summary>Takes over the text and the records.</summary>
    public PhraseDictionary(Triggers triggers, PackedText text, NativeBuffer<PhraseRecord> records, int ownReverses)
    {
        (Triggers, Text, Records, OwnReverses) = (triggers, text, records, ownReverses);
        _ends = text.Segments.Ends.Pointer;
        _records = records.Pointer;
        double suffixLetters = 0;
        for (long segment = 0; segment < records.Length; segment++)
        {
            suffixLetters += 0.5 * _records[segment].Length * _records[segment].Length;
        }

        HasLongPhrases = suffixLetters > (double)MostLettersCompared * text.Segments.ForwardLength;
    }

    public Triggers Triggers { get; }

    public PackedText Text { get; }

    public NativeBuffer<PhraseRecord> Records { get; }

    public int OwnReverses { get; }

    /// <summary>Whether its suffixes are too long, on average, for their LCPs to be found by comparing them. It then needs an LCP array.</summary>
    public bool HasLongPhrases { get; }

    /// <summary>The segments. Phrases are numbered below twice this.</summary>
    public int Count => (int)Records.Length;

    public long Bytes => Text.Bytes + Records.Bytes;

    public static long BytesFor(ParseShape shape) =>
        (shape.DictionarySlots / 4) + (sizeof(PhraseRecord) * shape.Phrases) + SegmentMap.BytesFor(shape.Phrases);

    /// <summary>Lays some phrases end to end, each as a document of its own.</summary>
    public static SegmentMap SegmentsOf(NativeBuffer<PhraseRecord> records, bool bothStrands)
    {
        var memory = new AllocationGroup();
        (NativeBuffer<long> ends, NativeBuffer<int> numbers) = (memory.Allocate<long>(records.Length), memory.Allocate<int>(records.Length));
        for (long number = 0, end = -1; number < records.Length; number++)
        {
            (ends[number], numbers[number]) = (end += records[number].Length + 1L, (int)number);
        }

        return memory.Add(() => new SegmentMap(ends, numbers, bothStrands));
    }

    /// <summary>Verifies a phrase's letters, if they lie in a file.</summary>
    public void Verify(int phrase) => Text.Words.Verify(StartOf(phrase & ~1) / Bases.PerWord, Bases.WordsFor(LengthOf(phrase)) + 1);

    /// <summary>Whether a number is a phrase that the parse uses.</summary>
    public bool Exists(int phrase) => (phrase & 1) == 0 || (Text.Segments.BothStrands && phrase >= 2 * OwnReverses);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Mirror(int phrase) => phrase ^ (int)Branchless.OneIfLess((2 * OwnReverses) - 1, phrase);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int LengthOf(int phrase) => RecordOf(phrase).Length;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsFirst(int phrase) => (((int)RecordOf(phrase).Flags >> (phrase & 1)) & 1) != 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsLast(int phrase) => IsFirst(phrase ^ 1);

    /// <summary>The slots from a phrase's start to the next one's, which overlaps it by a trigger or follows its end mark.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int AdvanceOf(int phrase) => LengthOf(phrase) + (IsLast(phrase) ? 1 : -Triggers.Length);

    /// <summary>How often the parse holds a phrase, on every strand.</summary>
    public long UsesOf(int phrase) => (long)RecordOf(phrase).Uses << (phrase < 2 * OwnReverses ? 1 : 0);

    /// <summary>Where a phrase starts in <see cref="Text"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long StartOf(int phrase)
    {
        long* end = _ends + (phrase >> 1);
        return Branchless.Choose(-(long)(phrase & 1), Text.Length - 1 - end[0], end[-1] + 1);
    }

    /// <summary>The copy of a segment, forward or reverse, that a position of <see cref="Text"/> lies in.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CopyAt(long position, int segment) => (2 * segment) + (int)Branchless.OneIfLess(Text.Segments.ForwardLength - 1, position);

    /// <summary>The letters that two phrases share at their starts.</summary>
    public int CommonPrefix(int first, int second) => Text.CommonPrefix(StartOf(first), StartOf(second), Math.Min(LengthOf(first), LengthOf(second)));

    /// <summary>How many letters agree before two positions of <see cref="Text"/>, up to a limit that stays within both phrases.</summary>
    public int CommonSuffix(long firstEnd, long secondEnd, int limit)
    {
        for (int agreed = 0; agreed < limit; agreed += PackedText.BasesPerWindow)
        {
            int count = Math.Min(PackedText.BasesPerWindow, limit - agreed);
            ulong differences = Bases.First(Text.Window(firstEnd - agreed - count) ^ Text.Window(secondEnd - agreed - count), count);
            if (differences != 0)
            {
                return agreed + count - 1 - (System.Numerics.BitOperations.Log2(differences) / 2);
            }
        }

        return limit;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref readonly PhraseRecord RecordOf(int phrase)
    {
        Debug.Assert((uint)phrase < 2u * Count);
        return ref _records[phrase >> 1];
    }

    public void Dispose()
    {
        Text.Dispose();
        Records.Dispose();
    }
}

/// <summary>What is known of one segment of a <see cref="PhraseDictionary"/>.</summary>
internal struct PhraseRecord
{
    public int Length;

    /// <summary>The entries of the forward strand that hold it, in either orientation.</summary>
    public int Uses;

    private uint _firstEntryLow;
    private ushort _flags;
    private ushort _firstEntryHigh;

    /// <summary>The first of those entries. It is kept in two pieces, where a file of format 2 has only the first.</summary>
    public long FirstEntry
    {
        readonly get => ((long)_firstEntryHigh << 32) | _firstEntryLow;
        init => (_firstEntryLow, _firstEntryHigh) = ((uint)value, (ushort)(value >> 32));
    }

    public PhraseFlags Flags
    {
        readonly get => (PhraseFlags)_flags;
        init => _flags = (ushort)value;
    }
}
