using Succinct.Basics;

namespace Succinct.Text.Parsing;

/// <summary>The size of a parse, on one strand.</summary>
/// <param name="Triggers">Where the text was cut.</param>
/// <param name="Phrases">The distinct phrases.</param>
/// <param name="DictionarySlots">Their letters, and an end mark for each.</param>
/// <param name="Entries">The phrases of the text, repeats included.</param>
internal readonly record struct ParseShape(Triggers Triggers, long Phrases, long DictionarySlots, long Entries)
{
    /// <summary>Below this, either form takes a moment, and the sampled one has less code to start.</summary>
    public const long FewestSlotsWorthParsing = 1 << 20;

    /// <summary>A symbol of the dictionary takes about this many times as long as one of the sampled form, for its many end marks.</summary>
    private const double DictionaryWork = 1.5;

    /// <summary>An entry takes about as long as this many symbols, and longer with many databases, for its wider counters.</summary>
    private const double EntryWork = 2;
    private const double DatabasesOfDoubleWork = 32;

    /// <summary>The distinct passages.</summary>
    public long Passages { get; init; }

    /// <summary>Their phrases.</summary>
    public long PooledEntries { get; init; }

    /// <summary>The passages of the text, repeats included.</summary>
    public long Quotes { get; init; }

    /// <summary>The pool is indexed in 32 bits. Entries and quotes have no limit of their own.</summary>
    public bool IsWithinLimits => PooledEntries <= int.MaxValue;

    /// <summary>The peak of the <see cref="PhraseTable"/> and the queued quotes while the text is read.</summary>
    public long ReadingBytes => StringTable.BytesFor(Phrases, DictionarySlots)
        + StringTable.BytesFor(Passages, PhraseTable.LettersPerEntry * PooledEntries) + (sizeof(uint) * Quotes);

    /// <summary>What is left of those, with the working space, while the text is put together.</summary>
    public long AssemblingBytes => StringStore.BytesFor(Phrases, DictionarySlots)
        + StringStore.BytesFor(Passages, PhraseTable.LettersPerEntry * PooledEntries) + (sizeof(uint) * Quotes) + Renumbering.BytesFor(this);

    public static InputException TooRepetitive() =>
        new("The input repeats some phrases over a billion times, which is the limit of the parsed form. "
            + "Raise --phrase-length, or give --index-form sampled.");

    /// <exception cref="InputException">The parse cannot be packed.</exception>
    public void CheckLimits()
    {
        if (!IsWithinLimits)
        {
            throw new InputException($"The input's distinct passages have more than {Wording.Number(int.MaxValue)} phrases, which is the limit. "
                + "Raise --phrase-length, or give --index-form sampled.");
        }
    }

    /// <summary>Whether the parsed form of a text would be clearly faster than the sampled one.</summary>
    public bool SavesWork(long textSlots, int databases) => textSlots >= FewestSlotsWorthParsing && IsWithinLimits
        && (DictionaryWork * DictionarySlots) + (EntryWork * Entries * (1 + (databases / DatabasesOfDoubleWork))) < 0.9 * textSlots;

    /// <summary>The size of the <see cref="ParsedText"/>, without its segments.</summary>
    public long TextBytes(long textSlots) => PhraseDictionary.BytesFor(this) + PackedParse.BytesFor(this, textSlots);
}
