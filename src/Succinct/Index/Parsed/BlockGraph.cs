using Succinct.Basics;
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

/// <summary>The graph whose nodes are the triggers, each with its block, and whose edges are the phrases between them.</summary>
/// <remarks>
/// A phrase's rows are in the same order as the rows that follow them in the text. So a block follows from the blocks that
/// its phrases end at, and need not be stored. One block in 32 is stored, and so is one on every cycle. The others are
/// derived from those during each traversal.
/// </remarks>
internal sealed class BlockGraph : IDisposable
{
    public const int NoBlock = -1;

    /// <summary>The mean number of phrases between two stored blocks.</summary>
    public const int StoredSpacing = 32;

    private readonly AllocationGroup _memory = new();
    private readonly NativeBuffer<int> _sorted;
    private readonly NativeBuffer<int> _firstRanks;
    private readonly NativeBuffer<int> _incoming;
    private readonly NativeBuffer<int> _firstIncoming;
    private readonly NativeBuffer<long> _firstStoredRows;

    public BlockGraph(ParsedText text, Job job)
    {
        Text = text;
        PhraseDictionary dictionary = text.Dictionary;
        Links = _memory.Allocate<PhraseLinks>(2L * dictionary.Count);
        Links.Slice(0, (int)Links.Length).Fill(new PhraseLinks { StartBlock = NoBlock, EndBlock = NoBlock });
        int blocks = 0, ranked = 0;
        _sorted = _memory.Add(() => PhraseOrder.Sort(dictionary, job, (phrase, startsBlock) =>
        {
            blocks += startsBlock ? 1 : 0;
            Links[phrase] = new PhraseLinks { Rank = ranked++, StartBlock = blocks - 1, EndBlock = NoBlock };
        }));
        Count = blocks;
        _firstRanks = _memory.Allocate<int>(Count + 1L);
        _firstIncoming = _memory.Allocate<int>(Count + 1L);
        _firstStoredRows = _memory.Allocate<long>(Count + 1L);
        for (int rank = 0; rank < _sorted.Length; rank++)
        {
            _firstRanks[Links[_sorted[rank]].StartBlock + 1] = rank + 1;
        }

        _incoming = _memory.Allocate<int>(LinkEnds());
        for (int phrase = 0; phrase < Links.Length; phrase++)
        {
            if (Links[phrase].EndBlock != NoBlock)
            {
                _incoming[_firstIncoming[Links[phrase].EndBlock] + Links[phrase].IndexAtEnd] = phrase;
            }
        }

        bool[] isStored = ChooseStored();
        for (int block = 0; block < Count; block++)
        {
            long rows = RowsOf(block);
            LargestBlock = Math.Max(LargestBlock, rows);
            _firstStoredRows[block + 1] = _firstStoredRows[block] + (isStored[block] ? rows : 0);
        }
    }

    public ParsedText Text { get; }

    /// <summary>The number of blocks, which are numbered in lexicographic order.</summary>
    public int Count { get; }

    /// <summary>By phrase.</summary>
    public NativeBuffer<PhraseLinks> Links { get; }

    /// <summary>The rows of the largest block.</summary>
    public long LargestBlock { get; }

    public long StoredRows => _firstStoredRows[Count];

    public long Bytes => _sorted.Bytes + Links.Bytes + _firstRanks.Bytes + _incoming.Bytes + _firstIncoming.Bytes + _firstStoredRows.Bytes;

    /// <summary>The phrases that start with a block's trigger, in lexicographic order.</summary>
    public ReadOnlySpan<int> PhrasesOf(int block) => _sorted.Slice(_firstRanks[block], _firstRanks[block + 1] - _firstRanks[block]);

    /// <summary>The phrases that end with a block's trigger.</summary>
    public ReadOnlySpan<int> PhrasesBefore(int block) => _incoming.Slice(_firstIncoming[block], _firstIncoming[block + 1] - _firstIncoming[block]);

    public bool IsStored(int block) => _firstStoredRows[block + 1] > _firstStoredRows[block];

    /// <summary>Whether a phrase's rows lie in a block that is not stored.</summary>
    public bool IsDerived(int phrase) => Links[phrase].StartBlock is not NoBlock and int block && !IsStored(block);

    /// <summary>The rows of the stored blocks before this one.</summary>
    public long FirstStoredRow(int block) => _firstStoredRows[block];

    public long RowsOf(int block)
    {
        long rows = 0;
        foreach (int phrase in PhrasesOf(block))
        {
            rows += Text.Dictionary.UsesOf(phrase);
        }

        return rows;
    }

    public void Dispose() => _memory.Dispose();

    /// <summary>A phrase ends at the block that any phrase after it starts at.</summary>
    /// <returns>The number of phrases that end at a block.</returns>
    private int LinkEnds()
    {
        for (int phrase = 0; phrase < Links.Length; phrase++)
        {
            if (Text.Dictionary.Exists(phrase) && !Text.Dictionary.IsLast(phrase))
            {
                int block = Links[phrase].EndBlock = Links[Text.PhraseAt(Text.AnyEntryOf(phrase) + 1L)].StartBlock;
                Links[phrase].IndexAtEnd = _firstIncoming[block + 1]++;
            }
        }

        for (int block = 0; block < Count; block++)
        {
            _firstIncoming[block + 1] += _firstIncoming[block];
        }

        return _firstIncoming[Count];
    }

    /// <summary>Takes blocks by a hash of their number, and then each one at which a depth-first search closes a cycle.</summary>
    private bool[] ChooseStored()
    {
        const byte OnPath = 1, Finished = 2;
        bool[] isStored = new bool[Count];
        for (int block = 0; block < Count; block++)
        {
            isStored[block] = (uint)(block + 1) * 0x9E3779B1 < uint.MaxValue / StoredSpacing;
        }

        byte[] states = new byte[Count];
        var path = new Stack<(int Block, int NextPhrase)>();
        for (int root = 0; root < Count; root++)
        {
            for (path.Push((root, 0)); path.TryPop(out (int Block, int NextPhrase) top);)
            {
                ReadOnlySpan<int> phrases = PhrasesOf(top.Block);
                bool isDone = isStored[top.Block] || states[top.Block] == Finished || top.NextPhrase == phrases.Length;
                states[top.Block] = isDone ? Finished : OnPath;
                if (isDone)
                {
                    continue;
                }

                path.Push((top.Block, top.NextPhrase + 1));
                if (Links[phrases[top.NextPhrase]].EndBlock is not NoBlock and int next)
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
