using Succinct.Basics;
using Succinct.Bits;
using Succinct.Text.Parsing;

namespace Succinct.Index.Parsed;

/// <summary>The order in which a traversal takes up the blocks that wait for no other.</summary>
/// <remarks>
/// Rows wait in memory until their block has all its phrases, so the order matters. Blocks go by the segment that first has
/// them, latest first, and from right to left within it. The rare variants of a cohort then come first and leave short
/// lists waiting, and the common blocks come last, each right after the one that it follows from.
/// </remarks>
internal static class BlockSchedule
{
    /// <summary>The bytes that malloc adds to each list.</summary>
    private const int ListOverhead = 16;

    /// <summary>The stored blocks, and those whose phrases all end their segments.</summary>
    public static int[] Starts(BlockGraph graph, NativeBuffer<int> awaited, Job job)
    {
        ParsedText text = graph.Text;
        int[] blocks = [.. Enumerable.Range(0, graph.Count).Where(block => graph.IsStored(block) || awaited[block] == 0)];
        long[] keys = new long[blocks.Length];
        job.ForEachItem(blocks.Length, BlockGraph.ItemsPerTask, i =>
        {
            int earliest = int.MaxValue;
            foreach (int phrase in graph.PhrasesOf(blocks[i]))
            {
                earliest = Math.Min(earliest, phrase);
            }

            // A reverse entry comes before all forward ones of its segment. A segment has fewer than 2^31 entries on each strand.
            long first = text.Dictionary.RecordOf(earliest).FirstEntry;
            int segment = text.EntrySegments.SegmentAt(first);
            long offset = first - text.EntrySegments.StartOf(segment);
            keys[i] = -(((long)segment << 32) | (text.PhraseAt(first) == earliest ? offset : uint.MaxValue - offset));
        });
        Array.Sort(keys, blocks);
        return blocks;
    }

    /// <summary>Counts, for each block, how many of its phrases get their rows from another block.</summary>
    public static void CountAwaited(BlockGraph graph, NativeBuffer<int> awaited, Job job) => job.ForEachItem(graph.Count, BlockGraph.ItemsPerTask, block =>
    {
        foreach (int phrase in graph.PhrasesOf(block))
        {
            awaited[block] += graph.Links[phrase].EndBlock == BlockGraph.NoBlock ? 0 : 1;
        }
    });

    /// <summary>The most bytes of rows that wait at once, found by running one thread's traversal on the sizes alone.</summary>
    public static long PeakWaitingBytes(BlockGraph graph, Job job)
    {
        long BytesOf(int phrase) => ListOverhead + (graph.Text.Dictionary.UsesOf(phrase) * System.Runtime.CompilerServices.Unsafe.SizeOf<BlockRow>());
        long waiting = 0;
        for (int phrase = 0; phrase < graph.Links.Length; phrase++)
        {
            waiting += graph.Links[phrase].EndBlock == BlockGraph.NoBlock && graph.IsDerived(phrase) ? BytesOf(phrase) : 0;
        }

        long peak = waiting;
        using var awaited = new NativeBuffer<int>(graph.Count);
        CountAwaited(graph, awaited, job);
        var ready = new Stack<int>(Enumerable.Reverse(Starts(graph, awaited, job)));
        while (ready.TryPop(out int block))
        {
            foreach (int phrase in graph.IsStored(block) ? [] : graph.PhrasesOf(block))
            {
                waiting -= BytesOf(phrase);
            }

            foreach (int phrase in graph.PhrasesBefore(block))
            {
                if (graph.IsDerived(phrase))
                {
                    peak = Math.Max(peak, waiting += BytesOf(phrase));
                    if (--awaited[graph.Links[phrase].StartBlock] == 0)
                    {
                        ready.Push(graph.Links[phrase].StartBlock);
                    }
                }
            }
        }

        return peak;
    }
}
