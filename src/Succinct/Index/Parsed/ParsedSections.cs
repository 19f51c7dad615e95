using Succinct.Bits;
using Succinct.Index.Sampled;
using Succinct.Index.Storage;
using Succinct.Text;
using Succinct.Text.Parsing;

namespace Succinct.Index.Parsed;

/// <summary>A parsed index and its text in a file, with every array as it lies in memory.</summary>
/// <remarks>
/// The tables that any search needs are verified and checked on loading. The parse, the lists of uses and the dictionary's
/// index are verified as they are read, and the blocks are read only by a traversal, which verifies the whole file first.
/// </remarks>
internal static class ParsedSections
{
    public static void AddTo(SectionWriter writer, ParsedIndex index)
    {
        (ParsedText text, PhraseDictionary dictionary, BlockGraph graph) = (index.Parse, index.Parse.Dictionary, index.Blocks.Graph);
        writer.Add<ParseSettings>(Section.Parsing, [new(dictionary.Triggers.Length, dictionary.Triggers.Spacing, dictionary.OwnReverses, graph.LargestBlock)]);
        writer.Add(Section.Phrases, dictionary.Records);
        writer.Add(Section.SegEntry, text.EntrySegments.Ends);
        writer.Add(Section.Places, text.Checkpoints);
        writer.Add(Section.Parse, text.Parse.Buffer);
        writer.Add(Section.Uses, index.Uses.Entries.Buffer);
        SampledSections.AddTo(writer, index.Dictionary, frequencies: null);
        writer.Add(Section.Links, graph.Links);
        writer.Add(Section.Sorted, graph.Sorted);
        writer.Add(Section.Incoming, graph.Incoming);
        writer.Add(Section.Blocks, graph.Blocks);
        writer.Add(Section.Rows, index.Blocks.Rows);
    }

    /// <summary>The text takes over the segments.</summary>
    public static ParsedText LoadText(MappedFile file, byte[] letters, SegmentMap segments)
    {
        file.Require(letters.AsSpan().SequenceEqual("ACGT"u8), "its alphabet is wrong");
        NativeBuffer<long> lastEntries = file.Table<long>(Section.SegEntry).OfLength(segments.ForwardCount);
        file.Require(CorpusLoader.InRange(lastEntries, 0, ParseShape.MostEntries - 1, ascending: true), "its parse does not add up");
        long entries = lastEntries.Length == 0 ? 0 : lastEntries[lastEntries.Length - 1] + 1;
        NativeBuffer<long> checkpoints = file.Table<long>(Section.Places).OfLength(ParsedText.CheckpointsFor(entries));
        file.Require(CorpusLoader.InRange(checkpoints, 0, segments.ForwardLength - 1, ascending: true), "its parse does not add up");

        var memory = new AllocationGroup();
        PhraseDictionary dictionary = memory.Add(() => LoadDictionary(file, entries, segments.BothStrands));
        SegmentMap entrySegments = memory.Add(() => segments.WithEnds(lastEntries.Copy()));
        return memory.Add(() =>
        {
            var parse = new PackedArray(entries, ParsedText.WidthFor(dictionary.Count), file.View<ulong>(Section.Parse));
            return new ParsedText(dictionary, parse, checkpoints, segments, entrySegments);
        });
    }

    public static ParsedIndex Load(MappedFile file, ParsedText text, Settings settings)
    {
        NativeBuffer<PhraseLinks> links = file.View<PhraseLinks>(Section.Links).OfLength(2L * text.Dictionary.Count);
        NativeBuffer<BlockStarts> blocks = file.View<BlockStarts>(Section.Blocks);
        file.Require(blocks.Length > 0, "its blocks do not add up");
        var graph = new BlockGraph(text, links, file.View<int>(Section.Sorted), file.View<int>(Section.Incoming), blocks, SettingsOf(file).LargestBlock);
        NativeBuffer<StoredRow> rows = file.View<StoredRow>(Section.Rows);
        var entries = new PackedArray(text.ForwardEntries, PhraseUses.WidthFor(text.ForwardEntries), file.View<ulong>(Section.Uses));

        var memory = new AllocationGroup();
        PhraseUses uses = memory.Add(() => new PhraseUses(text, entries));
        return new ParsedIndex(text, new StoredBlocks(graph, rows), memory.Add(() => SampledSections.Load(file, text.Dictionary.Text, settings)), uses);
    }

    private static ParseSettings SettingsOf(MappedFile file) => file.Table<ParseSettings>(Section.Parsing).OfLength(1)[0];

    private static PhraseDictionary LoadDictionary(MappedFile file, long entries, bool bothStrands)
    {
        ParseSettings settings = SettingsOf(file);
        NativeBuffer<PhraseRecord> records = file.Table<PhraseRecord>(Section.Phrases);
        bool triggersFit = settings.TriggerLength >= 2 && settings.TriggerLength <= IndexOptions.LongestTrigger && settings.PhraseLength is >= 2 and <= int.MaxValue;
        file.Require(triggersFit && records.Length <= entries && settings.OwnReverses >= 0 && settings.OwnReverses <= records.Length, "its settings are wrong");
        long uses = 0;
        foreach (ref readonly PhraseRecord record in records.Slice(0, (int)records.Length))
        {
            file.Require(record.Length > 0 && record.Uses > 0 && record.FirstEntry >= 0 && record.FirstEntry < entries, "its phrases do not add up");
            uses += record.Uses;
        }

        file.Require(uses == entries, "its phrases do not add up");
        var memory = new AllocationGroup();
        SegmentMap segments = memory.Add(() => PhraseDictionary.SegmentsOf(records, bothStrands));
        PackedText text = memory.Add(() => SampledSections.LoadText(file, "ACGT"u8.ToArray(), segments));
        return new PhraseDictionary(new Triggers((int)settings.TriggerLength, (int)settings.PhraseLength), text, records, (int)settings.OwnReverses);
    }

    /// <summary>The content of <see cref="Section.Parsing"/>.</summary>
    private readonly record struct ParseSettings(long TriggerLength, long PhraseLength, long OwnReverses, long LargestBlock);
}
