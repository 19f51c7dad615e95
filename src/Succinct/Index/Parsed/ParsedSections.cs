using Succinct.Bits;
using Succinct.Index.Sampled;
using Succinct.Index.Storage;
using Succinct.Text;
using Succinct.Text.Parsing;

namespace Succinct.Index.Parsed;

/// <summary>A parsed index and its text in a file, with every array as it lies in memory.</summary>
/// <remarks>
/// The tables that any search needs are verified and checked on loading. The pool of passages and the dictionary's index are
/// verified as they are read, and the blocks are read only by a traversal, which verifies the whole file first.
/// </remarks>
internal static class ParsedSections
{
    private const string Fault = "its parse does not add up";

    public static void AddTo(SectionWriter writer, ParsedIndex index)
    {
        (PackedParse parse, PhraseDictionary dictionary, StoredRows rows) = (index.Parse.Parse, index.Parse.Dictionary, index.Blocks.Rows);
        writer.Add<ParseSettings>(Section.Parsing, [new(dictionary.Triggers.Length, dictionary.Triggers.Spacing, dictionary.OwnReverses, parse.Quotes.Length)]);
        writer.Add(Section.Phrases, dictionary.Records);
        writer.Add(Section.SegEntry, index.Parse.EntrySegments.Ends);
        writer.Add(Section.Passages, parse.Passages);
        writer.Add(Section.Pool, parse.Pool.Buffer);
        writer.Add(Section.Quotes, parse.Quotes.Buffer);
        SampledSections.AddTo(writer, index.Search.Dictionary, frequencies: null, withLcp: dictionary.HasLongPhrases);
        writer.Add<RowSettings>(Section.RowSizes, [new(rows.Count, rows.EntryBits, rows.LetterBits)]);
        writer.Add(Section.Rows, rows.Words);
    }

    /// <summary>The text takes over the segments.</summary>
    public static ParsedText LoadText(MappedFile file, byte[] letters, SegmentMap segments)
    {
        file.Require(letters.AsSpan().SequenceEqual("ACGT"u8), "its alphabet is wrong");
        NativeBuffer<long> lastEntries = file.Table<long>(Section.SegEntry).OfLength(segments.ForwardCount);
        file.Require(CorpusLoader.InRange(lastEntries, 0, segments.ForwardLength - 1, ascending: true), Fault);
        long entries = lastEntries.Length == 0 ? 0 : lastEntries[lastEntries.Length - 1] + 1;
        ParseSettings settings = file.Table<ParseSettings>(Section.Parsing).OfLength(1)[0];

        var memory = new AllocationGroup();
        PhraseDictionary dictionary = memory.Add(() => LoadDictionary(file, settings, entries, segments.BothStrands));
        SegmentMap entrySegments = memory.Add(() => segments.WithEnds(lastEntries.Copy()));
        PackedParse parse = memory.Add(() => file.Version == IndexFormat.PlainParseVersion
            ? PlainParseSections.LoadParse(file, dictionary, entries, segments.ForwardLength)
            : LoadParse(file, dictionary, settings.Quotes, entries, segments.ForwardLength));
        return new ParsedText(dictionary, parse, segments, entrySegments);
    }

    public static ParsedIndex Load(MappedFile file, ParsedText text, Settings settings)
    {
        bool isPlain = file.Version == IndexFormat.PlainParseVersion;
        var blocks = new StoredBlocks(text, isPlain ? PlainParseSections.LoadRows(file) : LoadRows(file, text));
        PackedArray? places = isPlain ? PlainParseSections.LoadUses(file, text) : null;
        return new ParsedIndex(text, blocks, new PhraseSearch(text, SampledSections.Load(file, text.Dictionary.Text, settings), places))
        {
            OlderSections = isPlain ? PlainParseSections.Components(file) : [],
        };
    }

    private static PackedParse LoadParse(MappedFile file, PhraseDictionary dictionary, long quotes, long entries, long slots)
    {
        NativeBuffer<Passage> passages = file.Table<Passage>(Section.Passages);
        file.Require(passages.Length is > 0 and <= int.MaxValue && passages[0].Start == 0 && quotes >= 0 && quotes <= entries, Fault);
        for (long passage = 0; passage + 1 < passages.Length; passage++)
        {
            long length = (long)passages[passage + 1].Start - passages[passage].Start, advance = passages[passage].Advance;
            file.Require(length is > 0 and <= PackedParse.LongestPassage && advance >= 0 && advance <= slots, Fault);
        }

        var pool = new PackedArray(passages[passages.Length - 1].Start, PackedParse.WidthFor(dictionary.Count), file.View<ulong>(Section.Pool));
        var quoted = new PackedArray(quotes, PackedParse.WidthFor(passages.Length - 1), file.Table<ulong>(Section.Quotes));
        return new PackedParse(pool, passages, quoted, entries, slots);
    }

    private static StoredRows LoadRows(MappedFile file, ParsedText text)
    {
        (long count, long entryBits, long letterBits) = file.Table<RowSettings>(Section.RowSizes).OfLength(1)[0];
        file.Require(count >= 0 && count <= text.Entries && entryBits is > 0 and <= PackedArray.WidestValue && letterBits is > 0 and <= 32, Fault);
        NativeBuffer<ulong> words = file.View<ulong>(Section.Rows).OfLength(StoredRows.WordsFor(count, (int)entryBits, (int)letterBits));
        return new StoredRows(words, count, (int)entryBits, (int)letterBits);
    }

    private static PhraseDictionary LoadDictionary(MappedFile file, ParseSettings settings, long entries, bool bothStrands)
    {
        NativeBuffer<PhraseRecord> records = file.Table<PhraseRecord>(Section.Phrases);
        bool triggersFit = settings.TriggerLength >= 2 && settings.TriggerLength <= IndexOptions.LongestTrigger
            && settings.PhraseLength is >= 2 and <= int.MaxValue;
        bool phrasesFit = records.Length <= Math.Min(entries, int.MaxValue / 2) && settings.OwnReverses >= 0 && settings.OwnReverses <= records.Length;
        file.Require(triggersFit && phrasesFit, "its settings are wrong");
        long uses = 0;
        foreach (ref readonly PhraseRecord record in records.Slice(0, (int)records.Length))
        {
            file.Require(record.Length > 0 && record.Uses > 0 && record.FirstEntry < entries, "its phrases do not add up");
            uses += record.Uses;
        }

        file.Require(uses == entries, "its phrases do not add up");
        var memory = new AllocationGroup();
        SegmentMap segments = memory.Add(() => PhraseDictionary.SegmentsOf(records, bothStrands));
        PackedText text = memory.Add(() => SampledSections.LoadText(file, "ACGT"u8.ToArray(), segments));
        return new PhraseDictionary(new Triggers((int)settings.TriggerLength, (int)settings.PhraseLength), text, records, (int)settings.OwnReverses);
    }

    /// <summary>The content of <see cref="Section.Parsing"/>. Format 2 has another number in place of the quotes.</summary>
    private readonly record struct ParseSettings(long TriggerLength, long PhraseLength, long OwnReverses, long Quotes);

    /// <summary>The content of <see cref="Section.RowSizes"/>.</summary>
    private readonly record struct RowSettings(long Count, long EntryBits, long LetterBits);
}
