using Succinct.Basics;
using Succinct.Index.Sampled;
using Succinct.Text;
using Succinct.Text.Parsing;

namespace Succinct.Index.Parsed;

/// <summary>The memory that a parsed index takes beside its text.</summary>
internal static class ParsedCost
{
    private const int DensestRate = 3;

    /// <summary>An index that is kept is mined again and again, so it gets denser samples than one whose building takes most of its time.</summary>
    private const int SparsestKeptRate = 5;
    private const int SparsestRate = 10;

    /// <summary>Samples that take no more than this are not worth thinning.</summary>
    private const long SampleAllowance = 16 << 20;

    /// <summary>A repeat of more phrases than this is taken to make its blocks' trees as deep as they can be.</summary>
    private const int LongestRepeatFollowed = 400;

    public static ParsedSizes Measure(ParsedText text, int documents, Job job)
    {
        using BlockGraph graph = BlockGraphBuilder.Build(text, job);
        return Measure(graph, documents, job);
    }

    public static ParsedSizes Measure(BlockGraph graph, int documents, Job job)
    {
        ParsedText text = graph.Text;
        long bitmapBytes = 64 * ((documents + 511L) / 512), holderBytes = 0, repeatedUses = text.ForwardEntries / 200;
        for (int segment = 0; segment < text.Dictionary.Count; segment++)
        {
            long uses = text.Dictionary.Records[segment].Uses;
            holderBytes += Math.Min(bitmapBytes, sizeof(int) * uses);
            repeatedUses += Math.Max(0, uses - documents);
        }

        long waitingBytes = BlockSchedule.PeakWaitingBytes(graph, job);
        return new ParsedSizes(text.Shape, graph.Count, graph.StoredRows, graph.LargestBlock, waitingBytes, holderBytes, repeatedUses)
        {
            DeepestPath = DeepestPath(graph, documents),
            LongestSegment = text.LongestSegment(),
            HasLongPhrases = text.Dictionary.HasLongPhrases,
        };
    }

    /// <summary>The rate of the dictionary's index. A sample takes about 3 bytes, and each strand has its own.</summary>
    public static int DefaultRate(ParseShape parse, bool isKept) =>
        (int)Math.Clamp(Math.Ceiling(6.0 * parse.DictionarySlots / SampleAllowance), DensestRate, isKept ? SparsestKeptRate : SparsestRate);

    /// <summary>The ways to build it, the fastest first. They are those of the dictionary's index.</summary>
    /// <param name="sizes">The parse and its blocks.</param>
    /// <param name="kind">The strands.</param>
    /// <param name="sampleRate">A fixed rate, or null to let it vary.</param>
    /// <param name="threads">The threads that build.</param>
    /// <param name="isKept">Whether the index outlasts one question, as a saved one does.</param>
    public static IEnumerable<IndexLayout> Layouts(ParsedSizes sizes, TextKind kind, int? sampleRate, int threads, bool isKept)
    {
        ParseShape parse = sizes.Parse;
        var dictionary = new TextShape(parse.Phrases, 0, 0, parse.Phrases, parse.DictionarySlots, default);
        bool hasBlocks = sizes.Halves.HasFlag(ParsedHalves.Blocks), hasDictionary = sizes.Halves.HasFlag(ParsedHalves.Dictionary);

        // Planning builds the graph, whatever is built after it.
        long rows = hasBlocks ? StoredRows.BytesFor(sizes.StoredRows, parse.Entries * kind.Strands, sizes.LongestSegment) : 0;
        long sorting = hasBlocks ? StoredRowSorter.BytesFor(sizes, kind.Strands) : 0;
        long linked = BlockGraph.BytesFor(sizes, kind.Strands) + Math.Max(BlockGraphBuilder.BytesFor(parse.Phrases, kind.Strands), sorting);
        return SampledCost.Layouts(dictionary, kind, sampleRate, threads, DefaultRate(parse, isKept), hasLcp: sizes.HasLongPhrases)
            .Take(hasDictionary ? int.MaxValue : 1)
            .Select(layout => layout with
            {
                Form = IndexForm.Parsed,
                BuildingBytes = Math.Max(linked, rows + (hasDictionary ? layout.BuildingBytes : 0)),
                FinishedBytes = rows + (hasDictionary ? layout.FinishedBytes : 0),
            });
    }

    /// <summary>The graph, which a traversal builds for itself, and the rows that wait for their blocks.</summary>
    public static long VisitingBytes(ParsedSizes sizes, int strands) => BlockGraph.BytesFor(sizes, strands) + BlockStream.BytesFor(sizes);

    /// <summary>
    /// A path branches at most once for each of a block's phrases. It then goes on among the rows of one phrase, which are some of
    /// those of the next block. So the path of a repeat is about as deep as the documents are many, unless the repeat is tandem.
    /// </summary>
    private static long DeepestPath(BlockGraph graph, int documents)
    {
        Dictionary<int, long> known = [];
        long DepthOf(int block, int followed)
        {
            long rows = graph.RowsOf(block), deepest = 0;
            if (rows <= documents || followed == LongestRepeatFollowed || !known.TryAdd(block, rows))
            {
                return known.GetValueOrDefault(block, rows);
            }

            foreach (int phrase in graph.PhrasesOf(block))
            {
                long uses = graph.Text.Dictionary.UsesOf(phrase);
                int next = graph.Links[phrase].EndBlock;
                deepest = Math.Max(deepest, next == BlockGraph.NoBlock ? 1 : uses <= documents ? uses : Math.Min(uses, DepthOf(next, followed + 1)));
            }

            return known[block] = Math.Min(rows, graph.PhrasesOf(block).Length + deepest);
        }

        return Enumerable.Range(0, graph.Count).Select(block => DepthOf(block, followed: 0)).DefaultIfEmpty().Max();
    }
}
