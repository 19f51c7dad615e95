using System.Runtime.CompilerServices;
using Succinct.Basics;
using Succinct.Bits;
using Succinct.Text.Parsing;

namespace Succinct.Index.Parsed;

/// <summary>Builds the <see cref="BlockGraph"/> of a parse, and chooses the blocks to store.</summary>
internal static class BlockGraphBuilder
{
    /// <summary>The mean number of phrases between two blocks that their hashes choose.</summary>
    private const int StoredSpacing = 128;

    /// <summary>The most blocks in a row that are derived from one another. One thread traverses such a chain.</summary>
    private const byte LongestChain = 250;

    /// <summary>The keys that the phrases are sorted by. The search for cycles takes no more.</summary>
    public static long BytesFor(long phrases, int strands) => sizeof(ulong) * phrases * strands;

    /// <param name="text">The parse.</param>
    /// <param name="job">Threads and cancellation.</param>
    /// <param name="stored">The rows of the stored blocks, if those have been chosen already.</param>
    public static BlockGraph Build(ParsedText text, Job job, StoredRows? stored = null)
    {
        var memory = new AllocationGroup();
        try
        {
            return Build(text, stored, memory, job);
        }
        catch
        {
            memory.Dispose();
            throw;
        }
    }

    private static BlockGraph Build(ParsedText text, StoredRows? stored, AllocationGroup memory, Job job)
    {
        var unlinked = new PhraseLinks { StartBlock = BlockGraph.NoBlock, EndBlock = BlockGraph.NoBlock };
        NativeBuffer<PhraseLinks> links = memory.Allocate<PhraseLinks>(2L * text.Dictionary.Count);
        links.Slice(0, (int)links.Length).Fill(unlinked);
        int count = 0, ranked = 0;
        NativeBuffer<int> sorted = memory.Add(() => PhraseOrder.Sort(text.Dictionary, job, (phrase, startsBlock) =>
        {
            count += startsBlock ? 1 : 0;
            links[phrase] = unlinked with { Rank = ranked++, StartBlock = count - 1 };
        }));

        NativeBuffer<BlockStarts> blocks = memory.Allocate<BlockStarts>(count + 1L);
        job.ForEachItem(sorted.Length, BlockGraph.ItemsPerTask, rank =>
        {
            int block = links[sorted[rank]].StartBlock;
            if (rank + 1 == sorted.Length || links[sorted[rank + 1]].StartBlock != block)
            {
                blocks[block + 1].Phrases = rank + 1;
            }
        });

        LinkEnds(text, links, blocks, job);
        NativeBuffer<int> incoming = memory.Allocate<int>(blocks[count].PhrasesBefore);
        job.ForEachItem((int)links.Length, BlockGraph.ItemsPerTask, phrase =>
        {
            if (links[phrase].EndBlock != BlockGraph.NoBlock)
            {
                incoming[blocks[links[phrase].EndBlock].PhrasesBefore + links[phrase].IndexAtEnd] = phrase;
            }
        });

        var graph = new BlockGraph(text, links, sorted, incoming, blocks, LargestBlock: 0);
        // Until they are summed, the blocks hold their own rows, stored or not.
        job.ForEachItem(count, BlockGraph.ItemsPerTask, block => blocks[block + 1].StoredRows = graph.RowsOf(block));
        bool[]? chosen = stored is null ? ChooseStored(graph, job) : null;
        long largest = 0;
        for (int block = 0, nextStored = BlockOfRow(graph, stored, 0); block < count; block++)
        {
            long rows = blocks[block + 1].StoredRows;
            largest = Math.Max(largest, rows);
            bool isStored = chosen?[block] ?? block == nextStored;
            blocks[block + 1].StoredRows = blocks[block].StoredRows + (isStored ? rows : 0);
            nextStored = isStored ? BlockOfRow(graph, stored, blocks[block + 1].StoredRows) : nextStored;
        }

        return graph with { LargestBlock = largest };
    }

    private static int BlockOfRow(BlockGraph graph, StoredRows? stored, long row) =>
        row < stored?.Count ? graph.Links[graph.Text.PhraseAt(stored[row].Entry)].StartBlock : BlockGraph.NoBlock;

    /// <summary>A phrase ends at the block that any phrase after it starts at.</summary>
    private static void LinkEnds(ParsedText text, NativeBuffer<PhraseLinks> links, NativeBuffer<BlockStarts> blocks, Job job)
    {
        job.ForEachItem((int)links.Length, BlockGraph.ItemsPerTask, phrase =>
        {
            if (text.Dictionary.Exists(phrase) && !text.Dictionary.IsLast(phrase))
            {
                links[phrase].EndBlock = links[text.PhraseAt(text.AnyEntryOf(phrase) + 1)].StartBlock;
            }
        });
        for (int phrase = 0; phrase < links.Length; phrase++)
        {
            if (links[phrase].EndBlock is not BlockGraph.NoBlock and int block)
            {
                links[phrase].IndexAtEnd = blocks[block + 1].PhrasesBefore++;
            }
        }

        for (long block = 1; block < blocks.Length; block++)
        {
            blocks[block].PhrasesBefore += blocks[block - 1].PhrasesBefore;
        }
    }

    /// <summary>Takes blocks by a hash of their number. A depth-first search adds each that closes a cycle, or makes a chain too long.</summary>
    /// <remarks>In a large cohort some genome has a mutation in every trigger. Its phrase leads past that block, so the hash alone ends no chain.</remarks>
    [MethodImpl(Kernel.Loop)]
    private static bool[] ChooseStored(BlockGraph graph, Job job)
    {
        // The search has one thread. In this order, a block's successors lie in one cache line.
        using var endBlocks = new NativeBuffer<int>(graph.Sorted.Length);
        job.ForEachItem(endBlocks.Length, BlockGraph.ItemsPerTask, rank => endBlocks[rank] = graph.Links[graph.Sorted[rank]].EndBlock);

        // A block's state is one of these, or else the number of blocks in the longest chain that it is derived through.
        const byte Unseen = 0, Stored = byte.MaxValue, OnPath = Stored - 1;
        byte[] states = new byte[graph.Count];
        for (int block = 0; block < graph.Count; block++)
        {
            states[block] = (uint)(block + 1) * 0x9E3779B1 < uint.MaxValue / StoredSpacing ? Stored : Unseen;
        }

        var path = new Stack<(int Block, int Rank, int Chain)>();
        for (int root = 0; root < graph.Count; root++)
        {
            if (states[root] != Unseen)
            {
                continue;
            }

            states[root] = OnPath;
            for (path.Push((root, graph.Blocks[root].Phrases, 0)); path.TryPop(out (int Block, int Rank, int Chain) top);)
            {
                (int block, int rank, int chain) = top;
                for (int end = graph.Blocks[block + 1].Phrases; rank < end && states[block] == OnPath; rank++)
                {
                    int next = endBlocks[rank], state = next == BlockGraph.NoBlock ? Stored : states[next];
                    if (state == Unseen)
                    {
                        // The search comes back to this phrase once that block is finished.
                        path.Push((block, rank, chain));
                        (block, rank, end, chain) = (next, graph.Blocks[next].Phrases - 1, graph.Blocks[next + 1].Phrases, 0);
                        states[block] = OnPath;
                    }
                    else if (state == OnPath)
                    {
                        states[next] = Stored;
                    }
                    else if (state != Stored)
                    {
                        chain = Math.Max(chain, state);
                    }
                }

                states[block] = states[block] == Stored || chain == LongestChain ? Stored : (byte)(chain + 1);
            }
        }

        return Array.ConvertAll(states, state => state == Stored);
    }
}
