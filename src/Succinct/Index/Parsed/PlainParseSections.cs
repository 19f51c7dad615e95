using Succinct.Bits;
using Succinct.Index.Storage;
using Succinct.Text.Parsing;

namespace Succinct.Index.Parsed;

/// <summary>Reads the sections that only format 2 has, in place.</summary>
/// <remarks>
/// That format lists every entry, and the position of every 32nd. The list serves as a pool whose passages have 32 entries and
/// are each quoted once. A place in a passage is then the number of an entry, which is what its lists of uses hold.
/// </remarks>
internal static unsafe class PlainParseSections
{
    private const int FieldBits = 32;
    private const int RowBytes = 12;

    public static PackedParse LoadParse(MappedFile file, PhraseDictionary dictionary, long entries, long slots)
    {
        long count = (entries + PackedParse.LongestPassage - 1) / PackedParse.LongestPassage;
        NativeBuffer<long> positions = file.Table<long>(Section.Places).OfLength(count);
        file.Require(entries <= int.MaxValue && CorpusLoader.InRange(positions, 0, slots - 1, ascending: true), "its parse does not add up");
        var pool = new PackedArray(entries, PackedParse.WidthFor(dictionary.Count), file.View<ulong>(Section.Parse));

        var memory = new AllocationGroup();
        NativeBuffer<Passage> passages = memory.Allocate<Passage>(count + 1);
        PackedArray quotes = memory.Add(() => new PackedArray(count, PackedParse.WidthFor(count)));
        for (long passage = 0; passage < count; passage++)
        {
            long end = passage + 1 < count ? positions[passage + 1] : slots;
            passages[passage] = new Passage((int)(passage * PackedParse.LongestPassage), end - positions[passage]);
            quotes[passage] = 2 * passage;
        }

        passages[count] = new Passage((int)entries, 0);
        return new PackedParse(pool, passages, quotes, entries, slots);
    }

    public static PackedArray LoadUses(MappedFile file, ParsedText text) =>
        new(text.ForwardEntries, Word.WidthOf(text.ForwardEntries), file.View<ulong>(Section.Uses));

    /// <summary>The saved graph is not used, but a traversal verifies it and so has it in memory.</summary>
    public static IndexComponent[] Components(MappedFile file)
    {
        long BytesOf(params Section[] sections) => sections.Sum(section => file.View<byte>(section).Bytes);
        long graph = BytesOf(Section.Places, Section.Links, Section.Sorted, Section.Incoming, Section.Blocks);
        return [new("graph of blocks", graph), new("uses of phrases", BytesOf(Section.Uses))];
    }

    /// <summary>The last word may reach into the padding after the section.</summary>
    public static StoredRows LoadRows(MappedFile file)
    {
        NativeBuffer<byte> bytes = file.View<byte>(Section.Rows);
        long count = bytes.Length / RowBytes;
        var words = new NativeBuffer<ulong>((ulong*)bytes.Pointer, StoredRows.WordsFor(count, FieldBits, FieldBits), file);
        return new StoredRows(words, count, FieldBits, FieldBits);
    }
}
