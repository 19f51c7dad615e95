using System.Runtime.CompilerServices;
using Succinct.Bits;
using Succinct.Text.Parsing;

namespace Succinct.Index.Parsed;

/// <summary>Where one phrase stands among the blocks.</summary>
internal struct PhraseLinks
{
    /// <summary>Its place in lexicographic order, among those that start with a trigger.</summary>
    public int Rank;

    /// <summary>The block of the trigger that it starts with, or <see cref="BlockGraph.NoBlock"/>.</summary>
    public int StartBlock;

    /// <summary>The block of the trigger that it ends with, or <see cref="BlockGraph.NoBlock"/>.</summary>
    public int EndBlock;

    /// <summary>Its index among the phrases that end with that trigger.</summary>
    public int IndexAtEnd;
}

/// <summary>What all the blocks before one block add up to.</summary>
internal struct BlockStarts
{
    public int Phrases;
    public int PhrasesBefore;
    public long StoredRows;
}

/// <summary>The graph whose nodes are the triggers, each with its block, and whose edges are the phrases between them.</summary>
/// <remarks>
/// A phrase's rows are in the same order as the rows that follow them in the text. So a block follows from the blocks that
/// its phrases end at, and need not be stored. Only some are, with one on every cycle, and the others are derived from those
/// during each traversal. Blocks are numbered in lexicographic order. The graph takes over its arrays.
/// </remarks>
/// <param name="Text">The parse.</param>
/// <param name="Links">By phrase.</param>
/// <param name="Sorted">The phrases that start with a trigger, in lexicographic order.</param>
/// <param name="Incoming">The phrases that end with a trigger, by its block.</param>
/// <param name="Blocks">By block, and one more for the totals.</param>
/// <param name="LargestBlock">The rows of the largest block.</param>
internal sealed record BlockGraph(
    ParsedText Text, NativeBuffer<PhraseLinks> Links, NativeBuffer<int> Sorted, NativeBuffer<int> Incoming, NativeBuffer<BlockStarts> Blocks, long LargestBlock)
    : IDisposable
{
    public const int NoBlock = -1;

    /// <summary>The phrases or blocks that a thread takes at a time, in a pass over all of them.</summary>
    public const int ItemsPerTask = 1 << 12;

    public int Count => (int)Blocks.Length - 1;

    public long StoredRows => Blocks[Count].StoredRows;

    /// <summary>The links of both orientations of each phrase, the two lists of phrases, and the blocks.</summary>
    public static long BytesFor(ParsedSizes sizes, int strands) =>
        (sizes.Parse.Phrases * ((2 * Unsafe.SizeOf<PhraseLinks>()) + (2 * sizeof(int) * strands))) + (Unsafe.SizeOf<BlockStarts>() * sizes.Blocks);

    /// <summary>The phrases that start with a block's trigger, in lexicographic order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> PhrasesOf(int block) => Sorted.Slice(Blocks[block].Phrases, Blocks[block + 1].Phrases - Blocks[block].Phrases);

    /// <summary>The phrases that end with a block's trigger.</summary>
    public ReadOnlySpan<int> PhrasesBefore(int block) => Incoming.Slice(Blocks[block].PhrasesBefore, Blocks[block + 1].PhrasesBefore - Blocks[block].PhrasesBefore);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsStored(int block) => Blocks[block + 1].StoredRows > Blocks[block].StoredRows;

    /// <summary>Whether a phrase's rows lie in a block that is not stored.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsDerived(int phrase) => Links[phrase].StartBlock is not NoBlock and int block && !IsStored(block);

    /// <summary>The rows of the stored blocks before this one.</summary>
    public long FirstStoredRow(int block) => Blocks[block].StoredRows;

    public long RowsOf(int block)
    {
        long rows = 0;
        foreach (int phrase in PhrasesOf(block))
        {
            rows += Text.Dictionary.UsesOf(phrase);
        }

        return rows;
    }

    public void Dispose()
    {
        Links.Dispose();
        Sorted.Dispose();
        Incoming.Dispose();
        Blocks.Dispose();
    }
}
