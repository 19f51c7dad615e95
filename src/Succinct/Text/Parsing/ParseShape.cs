using Succinct.Bits;

namespace Succinct.Text.Parsing;

/// <summary>The size of a parse, on one strand.</summary>
/// <param name="Triggers">Where the text was cut.</param>
/// <param name="Phrases">The distinct phrases.</param>
/// <param name="DictionarySlots">Their letters, and an end mark for each.</param>
/// <param name="Entries">The phrases of the text, repeats included.</param>
internal readonly record struct ParseShape(Triggers Triggers, long Phrases, long DictionarySlots, long Entries)
{
    /// <summary>Entries are numbered in 32 bits, over both strands.</summary>
    public const long MostEntries = int.MaxValue - 1;

    /// <summary>Below this, either form takes a moment, and the sampled one has less code to start.</summary>
    public const long FewestSlotsWorthParsing = 1 << 20;

    /// <summary>A symbol of the dictionary takes about this many times as long as one of the sampled form, for its many end marks.</summary>
    private const double DictionaryWork = 1.5;

    /// <summary>An entry takes about as long as this many symbols, and longer with many databases, for its wider counters.</summary>
    private const double EntryWork = 2;
    private const double DatabasesOfDoubleWork = 32;

    /// <summary>The peak of the <see cref="PhraseTable"/> and the queued entries while the text is read.</summary>
    public long ReadingBytes => PhraseTable.BytesFor(Phrases, DictionarySlots) + (sizeof(uint) * Entries);

    public long PackedEntryBytes => Entries * Word.WidthOf(2 * Phrases) / 8;

    /// <summary>Whether the parsed form of a text would be clearly faster than the sampled one.</summary>
    public bool SavesWork(long textSlots, int databases) => textSlots >= FewestSlotsWorthParsing && Entries <= MostEntries
        && (DictionaryWork * DictionarySlots) + (EntryWork * Entries * (1 + (databases / DatabasesOfDoubleWork))) < 0.9 * textSlots;

    /// <summary>The size of the <see cref="ParsedText"/>, without its segments.</summary>
    public long TextBytes(long textSlots) =>
        (DictionarySlots / 4) + (16 * Phrases) + SegmentMap.BytesFor(Phrases) + PackedEntryBytes + (Entries / 4) + (textSlots / 512);
}
