using Succinct.Index;
using Succinct.Index.Forms;
using Succinct.Text;
using Succinct.Traversal.Phrases;

namespace Succinct.Planning;

/// <summary>The memory that traversing a parsed index takes beside the index. Its three stages follow one another.</summary>
internal static class ParsedMemory
{
    private const long DictionaryWalkBytes = 3 << 20;

    /// <summary>The tallies of the dictionary's subtrees, each five bitmaps, which only a short minimum length keeps.</summary>
    private const int TalliedSubtreesPerThread = 128;

    /// <param name="sizes">The index.</param>
    /// <param name="text">Its text.</param>
    /// <param name="model">The run.</param>
    /// <param name="deepPathBytes">What the open nodes of long tandem repeats take.</param>
    public static long TraversingBytes(ParsedSizes sizes, TextShape text, MemoryModel model, long deepPathBytes)
    {
        (int threads, long documents, long phrases) = (model.Threads, text.Documents, sizes.Parse.Phrases);
        long symbols = text.Slots * model.Kind.Strands;
        long tallies = (RangeTallies.MostRemembered + TalliedSubtreesPerThread) * RangeTally.Symbols * documents / 8;
        long furtherUses = model.CarriesDocuments ? 32 * sizes.RepeatedUses : 0;
        long dictionary = ((12 + PhraseFinder.BytesPerPhrase) * phrases) + sizes.HolderBytes + furtherUses + deepPathBytes + (threads * tallies)
            + RowBlock.BytesOfThreads(threads, DictionaryWalkBytes, sizes.Parse.DictionarySlots);

        // A node has one set of counters in the tree, one while it is open, and five during a split.
        long widerCounters = 7 * sizeof(int) * (CountVectors.StrideFor(model.Databases) - CountVectors.StrideFor(1));
        long trees = Math.Min(threads, sizes.Blocks) * sizes.LargestBlock * (IndexForms.BytesPerBlockRow + widerCounters);
        long waiting = (sizes.WaitingBytes * 5 / 4) + (24 * phrases) + (4 * sizes.Blocks);
        long blocks = trees + waiting + (threads * 16 * documents);

        long runs = Math.Min(threads * 2L * model.Mining!.Buffers.RunBytes, 64 * symbols) + (threads * 24 * documents);
        return runs + Math.Max(sizes.Halves.HasFlag(ParsedHalves.Dictionary) ? dictionary : 0, sizes.Halves.HasFlag(ParsedHalves.Blocks) ? blocks : 0);
    }

    /// <summary>The merge of the sorted runs, and the lists of uses that formats with places need.</summary>
    public static long WritingBytes(ParsedSizes sizes, TextShape text, MemoryModel model)
    {
        long symbols = text.Slots * model.Kind.Strands;
        long merging = Math.Min((long)EdgeSorter.FanIn(symbols) * EdgeSorter.ChunkBytes, 64 * symbols);
        return merging + (model.Writer.NeedsPlaces ? IndexForms.LocatingBytes(sizes.Parse) : 0);
    }
}
