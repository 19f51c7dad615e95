using System.Runtime.InteropServices;
using Succinct.Basics;
using Succinct.Text.Parsing;

namespace Succinct.Index;

/// <summary>An index of a prefix-free parse. A string without a trigger is found in its dictionary, and any other in a block.</summary>
internal interface IPhraseIndex : IIndex
{
    ParsedText Parse { get; }

    /// <summary>Which half a traversal had best visit first.</summary>
    bool StartsWithBlocks { get; }

    /// <summary>Hands each block to some thread, in no promised order, with the number of that thread's worker.</summary>
    void VisitBlocks(Job job, Action<PhraseBlock, int> visit);

    /// <summary>Lends the suffixes of the distinct phrases. A row's document is its segment of the dictionary.</summary>
    void VisitDictionary(Job job, Action<ISuffixArray> visit);
}

/// <summary>An entry of the parse that starts with a trigger, as a row of the text's suffix array.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal struct BlockRow
{
    public long Entry;

    /// <summary>The letters that it shares with the row before it in its block.</summary>
    public int Lcp;

    /// <summary>The letters from its start to its segment's end.</summary>
    public int Remaining;

    public int Document;
}

/// <summary>All the rows that start with one trigger, in sorted order, with the phrases before them. It is valid during one call.</summary>
internal readonly ref struct PhraseBlock(ReadOnlySpan<BlockRow> rows, ReadOnlySpan<int> phrasesBefore, ReadOnlySpan<int> phraseOfRow)
{
    public ReadOnlySpan<BlockRow> Rows { get; } = rows;

    /// <summary>The distinct phrases that end with the trigger.</summary>
    public ReadOnlySpan<int> PhrasesBefore { get; } = phrasesBefore;

    /// <summary>For each row, the index in <see cref="PhrasesBefore"/> of the phrase before it.</summary>
    public ReadOnlySpan<int> PhraseOfRow { get; } = phraseOfRow;
}
