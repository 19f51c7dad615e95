namespace Succinct.Text.Parsing;

/// <summary>The distinct phrases of a text that is being read, and the distinct passages that they form. Many threads may add at once.</summary>
internal sealed class PhraseTable(Triggers triggers, bool bothStrands) : IDisposable
{
    /// <summary>A passage is kept as a string whose letters are its entries, 32 bits to each.</summary>
    public const int LettersPerEntry = 16;

    public Triggers Triggers => triggers;

    public bool BothStrands => bothStrands;

    public StringTable Phrases { get; } = new();

    public StringTable Passages { get; } = new();

    /// <summary>What the tables take at their present size, or nothing once they are discarded.</summary>
    public long Bytes => Phrases.Bytes + Passages.Bytes;

    /// <summary>A passage's entries: each a phrase's number times two, plus one for its reverse complement.</summary>
    public unsafe ReadOnlySpan<uint> EntriesOf(int passage)
    {
        PackedString packed = Passages[passage];
        return new ReadOnlySpan<uint>(packed.Words, packed.Length / LettersPerEntry);
    }

    public ParseShape ShapeWith(long entries)
    {
        (long phrases, long slots) = Phrases.Size;
        (long passages, long passageSlots) = Passages.Size;
        long pooled = Math.Min(entries, (passageSlots - passages) / LettersPerEntry);
        return new ParseShape(triggers, phrases, slots, entries) { Passages = passages, PooledEntries = pooled, Quotes = Passages.Lookups };
    }

    /// <inheritdoc cref="StringTable.Discard"/>
    public void Discard()
    {
        Phrases.Discard();
        Passages.Discard();
    }

    public void Dispose()
    {
        Phrases.Dispose();
        Passages.Dispose();
    }
}
