using Succinct.Basics;
using Succinct.Index.Sampled;
using Succinct.Text;
using Succinct.Text.Parsing;

namespace Succinct.Index.Parsed;

/// <summary>The memory that a parsed index takes beside its text.</summary>
internal static class ParsedCost
{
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

        return new ParsedSizes(text.Shape, graph.Count, graph.StoredRows, graph.LargestBlock, BlockSchedule.PeakWaitingBytes(graph, job), holderBytes, repeatedUses);
    }

    /// <summary>A small dictionary can afford denser samples than the default, which save LF steps. Null where it cannot.</summary>
    /// <remarks>The samples may take a third of a byte for each base of the text, plus 8 MiB. Each takes about 3 bytes on either strand.</remarks>
    public static int? DenseRate(ParseShape parse)
    {
        double allowance = (parse.Entries * (double)parse.Triggers.Spacing / 3) + (8 << 20);
        return Math.Max(3, Math.Ceiling(6 * parse.DictionarySlots / allowance)) is < 8 and double rate ? (int)rate : null;
    }

    /// <summary>The ways to build it, the fastest first. They are those of the dictionary's index.</summary>
    public static IEnumerable<IndexLayout> Layouts(ParsedSizes sizes, TextKind kind, int? sampleRate, int threads)
    {
        ParseShape parse = sizes.Parse;
        var dictionary = new TextShape(parse.Phrases, 0, 0, parse.Phrases, parse.DictionarySlots, default);
        long graph = GraphBytes(sizes, kind.Strands);
        bool hasBlocks = sizes.Halves.HasFlag(ParsedHalves.Blocks), hasDictionary = sizes.Halves.HasFlag(ParsedHalves.Dictionary);

        // Planning builds the graph, whatever is built after it.
        long linking = sizeof(long) * parse.Phrases * kind.Strands;
        long sorting = hasBlocks ? (StoredRowSorter.BytesPerRow * sizes.StoredRows) + (2 * sizeof(uint) * parse.Phrases) : 0;
        long blocks = hasBlocks ? graph + (System.Runtime.CompilerServices.Unsafe.SizeOf<StoredRow>() * sizes.StoredRows) : 0;
        return SampledCost.Layouts(dictionary, kind, sampleRate, threads, DenseRate(parse)).Take(hasDictionary ? int.MaxValue : 1).Select(layout => layout with
        {
            Form = IndexForm.Parsed,
            BuildingBytes = Math.Max(graph + Math.Max(linking, sorting), blocks + (hasDictionary ? layout.BuildingBytes : 0)),
            FinishedBytes = blocks + (hasDictionary ? layout.FinishedBytes : 0),
        });
    }

    /// <summary>The graph's links for both orientations of each phrase, its two lists of phrases, and its tables of blocks.</summary>
    private static long GraphBytes(ParsedSizes sizes, int strands) => (sizes.Parse.Phrases * (32 + (8 * strands))) + (18 * sizes.Blocks);

    /// <exception cref="InputException">The rows cannot be numbered.</exception>
    public static void CheckLimits(long storedRows, long largestBlock)
    {
        if (!new ParsedSizes(default, 0, storedRows, largestBlock, 0, 0, 0).IsWithinLimits)
        {
            throw new InputException("The input repeats some phrases over a billion times, which is the limit of the parsed form. Give --index-form sampled.");
        }
    }
}
