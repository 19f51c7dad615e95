using Succinct.Basics;
using Succinct.Bits;
using Succinct.Text.Parsing;

namespace Succinct.Index.Parsed;

/// <summary>Builds the <see cref="BlockGraph"/> of a parse, and chooses the blocks to store.</summary>
internal static class BlockGraphBuilder
{
    /// <summary>The mean number of phrases between two blocks that their hashes choose.</summary>
    private const int StoredSpacing = 32;

    public static BlockGraph Build(ParsedText text, Job job)
    {
        var memory = new AllocationGroup();
        try
        {
            return Build(text, memory, job);
        }
        catch
        {
            memory.Dispose();
            throw;
        }
    }

    private static BlockGraph Build(ParsedText text, AllocationGroup memory, Job job)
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
        bool[] isStored = ChooseStored(graph);

        // Until they are summed, the blocks hold their own rows, stored or not.
        job.ForEachItem(count, BlockGraph.ItemsPerTask, block => blocks[block + 1].StoredRows = graph.RowsOf(block));
        long largest = 0;
        for (int block = 0; block < count; block++)
        {
            long rows = blocks[block + 1].StoredRows;
            largest = Math.Max(largest, rows);
            blocks[block + 1].StoredRows = blocks[block].StoredRows + (isStored[block] ? rows : 0);
        }

        return graph with { LargestBlock = largest };
    }

    /// <summary>A phrase ends at the block that any phrase after it starts at.</summary>
    private static void LinkEnds(ParsedText text, NativeBuffer<PhraseLinks> links, NativeBuffer<BlockStarts> blocks, Job job)
    {
        job.ForEachItem((int)links.Length, BlockGraph.ItemsPerTask, phrase =>
        {
            if (text.Dictionary.Exists(phrase) && !text.Dictionary.IsLast(phrase))
            {
                links[phrase].EndBlock = links[text.PhraseAt(text.AnyEntryOf(phrase) + 1L)].StartBlock;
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

    /// <summary>Takes blocks by a hash of their number, and then each one at which a depth-first search closes a cycle.</summary>
    private static bool[] ChooseStored(BlockGraph graph)
    {
        const byte OnPath = 1, Finished = 2;
        bool[] isStored = new bool[graph.Count];
        for (int block = 0; block < graph.Count; block++)
        {
            isStored[block] = (uint)(block + 1) * 0x9E3779B1 < uint.MaxValue / StoredSpacing;
        }

        byte[] states = new byte[graph.Count];
        var path = new Stack<(int Block, int NextPhrase)>();
        for (int root = 0; root < graph.Count; root++)
        {
            for (path.Push((root, 0)); path.TryPop(out (int Block, int NextPhrase) top);)
            {
                ReadOnlySpan<int> phrases = graph.PhrasesOf(top.Block);
                bool isDone = isStored[top.Block] || states[top.Block] == Finished || top.NextPhrase == phrases.Length;
                states[top.Block] = isDone ? Finished : OnPath;
                if (isDone)
                {
                    continue;
                }

                path.Push((top.Block, top.NextPhrase + 1));
                if (graph.Links[phrases[top.NextPhrase]].EndBlock is not BlockGraph.NoBlock and int next)
                {
                    if (states[next] == OnPath)
                    {
                        isStored[next] = true;
                    }
                    else
                    {
                        path.Push((next, 0));
                    }
                }
            }
        }

        return isStored;
    }
}
