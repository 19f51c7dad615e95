using System.Numerics;
using System.Runtime.CompilerServices;
using Succinct.Index;
using Succinct.Text;

namespace Succinct.Traversal;

/// <summary>Lists the rows of a string's left extensions by one whole character or word. It is not thread-safe.</summary>
/// <remarks>A backward search branches at each letter, until it reaches one that starts a symbol.</remarks>
internal sealed class LeftSymbols(ISuffixArray index)
{
    /// <summary>The letters before more rows than this are counted by ranks.</summary>
    private const int MostRowsRead = 512;

    private readonly IBackwardSearch _bwt = index.Bwt;
    private readonly SymbolMap _symbols = index.Text.Symbols!;
    private readonly byte[] _letters = index.Text.Letters.ToArray();
    private readonly int[] _counts = new int[index.Bwt.LetterCount + 1];
    private readonly short[] _before = new short[MostRowsRead];
    private readonly Stack<Branch> _branches = new();
    private long _least;

    /// <summary>The rows of the string that some letters make when they are put before another, given that one's rows.</summary>
    public static (long First, long End) Prepend(ISuffixArray index, ReadOnlySpan<byte> letters, (long First, long End) rows)
    {
        for (int i = letters.Length - 1; i >= 0 && rows.First < rows.End; i--)
        {
            int symbol = index.Text.Letters.IndexOf(letters[i]) + 1;
            rows = symbol == 0 ? default : (index.Bwt.Step(symbol, rows.First), index.Bwt.Step(symbol, rows.End));
        }

        return rows;
    }

    /// <summary>Starts on a string's rows. Extensions with fewer than <paramref name="least"/> occurrences are left out.</summary>
    public void MoveTo(long firstRow, long endRow, long least)
    {
        _branches.Clear();
        _branches.Push(new Branch(firstRow, endRow, 0, IsWhole: false));
        _least = Math.Max(1, least);
    }

    /// <summary>Gives the next extension, in no promised order.</summary>
    public bool Next(out long firstRow, out long endRow)
    {
        Branch branch;
        while (_branches.TryPop(out branch) && !branch.IsWhole)
        {
            if (branch.EndRow - branch.FirstRow <= MostRowsRead)
            {
                SplitByReading(branch);
            }
            else
            {
                SplitByRanks(branch);
            }
        }

        (firstRow, endRow) = (branch.FirstRow, branch.EndRow);
        return branch.IsWhole;
    }

    private void SplitByReading(in Branch branch)
    {
        Span<short> before = _before.AsSpan(0, (int)(branch.EndRow - branch.FirstRow));
        _bwt.ReadSymbols(branch.FirstRow, before);
        foreach (short symbol in before)
        {
            _counts[symbol]++;
        }

        foreach (short symbol in before)
        {
            if (symbol != 0 && _counts[symbol] >= _least)
            {
                Push(symbol, _bwt.Step(symbol, branch.FirstRow), _counts[symbol], branch.Letters + 1);
            }

            _counts[symbol] = 0;
        }
    }

    private void SplitByRanks(in Branch branch)
    {
        long remaining = branch.EndRow - branch.FirstRow;
        for (int symbol = 1; symbol <= _letters.Length && remaining >= _least; symbol++)
        {
            long first = _bwt.Step(symbol, branch.FirstRow), rows = _bwt.Step(symbol, branch.EndRow) - first;
            remaining -= rows;
            if (rows >= _least)
            {
                Push(symbol, first, rows, branch.Letters + 1);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Push(int symbol, long firstRow, long rows, int letters)
    {
        byte letter = _letters[symbol - 1];
        bool isWhole = _symbols.StartsSymbol(letter);

        // The empty string also stands inside characters. The leading ones of a first byte tell how many bytes a whole one has.
        if (!isWhole || BitOperations.LeadingZeroCount(~((uint)letter << 24)) <= letters)
        {
            _branches.Push(new Branch(firstRow, firstRow + rows, letters, isWhole));
        }
    }

    private readonly record struct Branch(long FirstRow, long EndRow, int Letters, bool IsWhole);
}
