using System.Runtime.CompilerServices;
using Succinct.Bits;

namespace Succinct.Traversal.Phrases;

/// <summary>Some rows of a block, counted from its start.</summary>
internal record struct RowStretch(int First, int End);

/// <summary>Finds the stretches of a block of the dictionary that can hold a pattern, before any LCP is read.</summary>
/// <remarks>
/// A node that passes has no ruled-out row, so it lies in one run of rows between two ruled-out ones. That run must have enough
/// occurrences, and must branch on the left. In a cohort most runs have only rare variants, and fail. A stretch includes the
/// ruled-out row at either end, so a node that reaches further is still seen to be ruled out.
/// </remarks>
internal static unsafe class LiveStretches
{
    /// <summary>Writes ascending stretches that do not touch. The first starts the block and the last ends it, since their runs may go on.</summary>
    /// <param name="rows">The block, of at least one row.</param>
    /// <param name="selection">What is wanted.</param>
    /// <param name="triggerLength">The overlap of phrases.</param>
    /// <param name="stretches">Has room for one more than the rows. It is not bounds-checked.</param>
    /// <returns>The number of stretches.</returns>
    public static int Find(ReadOnlySpan<DictionaryRow> rows, Selection selection, int triggerLength, RowStretch* stretches)
    {
        // A string that fails may still lead to a minimal pattern.
        if (selection.IsMinimal)
        {
            stretches[0] = new RowStretch(0, rows.Length);
            return 1;
        }

        int runs = FindRuns(rows, selection.MinimumTotal, needsBranch: selection.Cut.IsEmpty, triggerLength, stretches), last = 0;
        for (int run = 1; run < runs; run++)
        {
            if (stretches[run].First > stretches[last].End)
            {
                stretches[++last].First = stretches[run].First;
            }

            stretches[last].End = stretches[run].End;
        }

        return last + 1;
    }

    /// <summary>To avoid a branch, the open run is always written. It is kept only where a ruled-out row ends it, and it is live.</summary>
    [MethodImpl(Kernel.Loop)]
    private static int FindRuns(ReadOnlySpan<DictionaryRow> rows, long least, bool needsBranch, int triggerLength, RowStretch* runs)
    {
        // The open run has a bit for each symbol that stands before one of its rows. An end mark is a branch by itself.
        const long EndMark = 1;
        long count = 0, first = 0, occurrences = least, symbols = EndMark, symbolsAtStart = needsBranch ? 0 : EndMark;
        for (int i = 0; i < rows.Length; i++)
        {
            ref readonly DictionaryRow row = ref rows[i];
            long isRuledOut = -(long)Unsafe.BitCast<bool, byte>(row.IsRuledOut);
            long branches = Branchless.MaskIfPositive((symbols & (symbols - 1)) | (symbols & EndMark));
            runs[count] = new RowStretch((int)first, i + 1);
            count -= isRuledOut & branches & Branchless.MaskIfLess(least - 1, occurrences);
            first = Branchless.Choose(isRuledOut, i, first);
            occurrences = (occurrences + row.Occurrences(0, triggerLength)) & ~isRuledOut;
            symbols = ((symbols | (1L << row.Symbol)) & ~isRuledOut) | symbolsAtStart;
        }

        runs[count] = new RowStretch((int)first, rows.Length);
        return (int)count + 1;
    }
}
