using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance;
using Succinct.Bits;
using Succinct.Index;

namespace Succinct.Traversal;

/// <summary>Counts, for each letter, the documents in which it stands before a node's string.</summary>
/// <remarks>
/// Children are closed before their parents. So when a node contains the previous one, only the rows outside that one are
/// added. This keeps the time linear on nested repeats.
/// </remarks>
internal sealed class LeftTally(IBackwardSearch bwt, RowTask task)
{
    private const int Chunk = 512;

    private readonly DocumentSet?[] _documents = new DocumentSet?[bwt.LetterCount + 1];
    private readonly int[] _totals = new int[bwt.LetterCount + 1];
    private readonly int[]?[] _frequencies = new int[bwt.LetterCount + 1][];
    private readonly List<(int Symbol, int Document)> _members = [];
    private long _firstRow;
    private long _endRow;

    /// <summary>The most documents that one letter has.</summary>
    public int Best { get; private set; }

    /// <summary>A set of documents for each letter, and the list of their members, which doubles as it grows.</summary>
    public static long BytesFor(long documents, int letters) => (((letters + 3) / 4) + (4 * sizeof(int))) * documents;

    /// <summary>Whether the string passes with some letter before it.</summary>
    public bool AnyPasses()
    {
        for (int symbol = 1; symbol < _totals.Length; symbol++)
        {
            if (_totals[symbol] >= task.Test.MinimumTotal && task.Test.Passes(_frequencies[symbol]))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Moves to a node.</summary>
    /// <returns>The rows already counted. Those before and after them are to be added.</returns>
    public (long First, long End) MoveTo(long firstRow, long endRow)
    {
        (long First, long End) counted = (_firstRow, _endRow);
        if (firstRow > _firstRow || endRow < _endRow)
        {
            foreach ((int symbol, int document) in _members.AsSpan())
            {
                _documents[symbol]!.Clear();
                _totals[symbol] = 0;
                _frequencies[symbol]![task.DatabaseOfDocument[document]] = 0;
            }

            _members.Clear();
            Best = 0;
            counted = (endRow, endRow);
        }

        (_firstRow, _endRow) = (firstRow, endRow);
        return counted;
    }

    [MethodImpl(Kernel.Loop)]
    public void Add(long firstRow, ReadOnlySpan<int> documents)
    {
        int[] databases = task.DatabaseOfDocument;
        Span<short> symbols = stackalloc short[Math.Min(Chunk, documents.Length)];
        for (int done = 0; done < documents.Length; done += Chunk)
        {
            symbols = symbols[..Math.Min(Chunk, documents.Length - done)];
            bwt.ReadSymbols(firstRow + done, symbols);
            for (int i = 0; i < symbols.Length; i++)
            {
                int symbol = symbols[i], document = documents[done + i];
                bool counts = symbol != 0 && databases[document] >= 0;
                if (counts && (_documents[symbol] ??= new DocumentSet(databases.Length)).Add(document))
                {
                    _members.Add((symbol, document));
                    (_frequencies[symbol] ??= new int[task.Databases])[databases[document]]++;
                    Best = Math.Max(Best, ++_totals[symbol]);
                }
            }
        }
    }
}
