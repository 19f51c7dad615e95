using System.Diagnostics;
using System.Runtime.CompilerServices;
using Succinct.Bits;
using Succinct.Text;

namespace Succinct.Index.Sampled;

/// <summary>Reads the depths of the wanted nodes from the text, where the thresholds leave too little for an LCP array to pay.</summary>
/// <remarks>
/// One window of each suffix is compared with the row before. Neighbours that agree throughout are compared further only if
/// enough of them follow each other to make a wanted node. The others keep the window's length, which changes no wanted node.
/// </remarks>
internal static unsafe class ShallowLcps
{
    /// <summary>Fills in the documents and the LCP values of a block that holds its positions.</summary>
    /// <param name="text">The text.</param>
    /// <param name="block">The block.</param>
    /// <param name="scan">The wanted nodes.</param>
    /// <param name="before">The position of the row before the block, or -1 if no wanted node holds both rows.</param>
    public static void Read(PackedText text, RowBlock block, RowScan scan, long before)
    {
        Debug.Assert(block.Count > 0 && before < text.Length);
        var previous = before < 0 ? default : new Suffix(text.Window(before), text.Segments.LettersFrom(before));
        for (int done = 0; done < block.Count; done += Cache.Burst)
        {
            previous = CompareWindows(text, block, done, Math.Min(Cache.Burst, block.Count - done), previous);
        }

        if (scan.Longest > text.WindowLetters)
        {
            DeepenRuns(text, block, scan, before);
        }
    }

    /// <summary>Takes a burst of rows through its cache misses, one kind at a time, and returns the last row's suffix.</summary>
    [MethodImpl(Kernel.Loop)]
    private static Suffix CompareWindows(PackedText text, RowBlock block, int first, long count, Suffix previous)
    {
        SegmentMap segments = text.Segments;
        long* positions = block.Positions + first;
        int* documents = block.Documents + first, lcps = block.Lcps + first;
        for (long i = 0; i < count; i++)
        {
            text.Prefetch(positions[i]);
        }

        segments.FindDocuments(positions, count, documents, letters: lcps);
        (ulong previousWindow, int previousLetters) = previous;
        for (long i = 0; i < count; i++)
        {
            // The smaller suffix reaches its end mark first, if either does.
            (ulong window, int letters) = (text.Window(positions[i]), lcps[i]);
            lcps[i] = Branchless.Smaller(text.Agreement(previousWindow, window), previousLetters);
            (previousWindow, previousLetters) = (window, letters);
        }

        return new Suffix(previousWindow, previousLetters);
    }

    /// <summary>Finds the exact values in each run of full windows that is long enough, or that may go on in another block.</summary>
    [MethodImpl(Kernel.Loop)]
    private static void DeepenRuns(PackedText text, RowBlock block, RowScan scan, long before)
    {
        Span<int> lcps = block.LcpSpan;
        int full = text.WindowLetters;

        // A long enough run holds one of every so many values, and the values between those need not be looked at.
        int shortestRun = scan.FewestRows - 1;
        for (long seen = 0; seen < lcps.Length;)
        {
            int start = (int)seen, end = start;
            if (lcps[start] == full)
            {
                start = lcps[..start].LastIndexOfAnyExcept(full) + 1;
                end = lcps[end..].IndexOfAnyExcept(full) is >= 0 and int length ? end + length : lcps.Length;
                if (end - start >= shortestRun || start == 0 || end == lcps.Length)
                {
                    Deepen(text, block, start, end, scan.Longest, before);
                }
            }

            seen = end + 1 >= lcps.Length ? lcps.Length : Math.Min(lcps.Length - 1, (long)end + shortestRun);
        }
    }

    [MethodImpl(Kernel.Loop)]
    private static void Deepen(PackedText text, RowBlock block, int start, int end, int longest, long before)
    {
        long* positions = block.Positions;
        long previous = start > 0 ? positions[start - 1] : before;
        for (int row = start; row < end; previous = positions[row++])
        {
            if ((row - start) % Cache.Burst == 0)
            {
                for (int ahead = row; ahead < Math.Min(end, row + Cache.Burst); ahead++)
                {
                    text.Prefetch(positions[ahead]);
                }
            }

            block.Lcps[row] = text.CommonPrefix(previous, positions[row], Math.Min(longest, text.Segments.LettersFrom(previous)));
        }
    }

    /// <summary>The first window of a suffix, and its letters up to its end mark.</summary>
    private readonly record struct Suffix(ulong Window, int Letters);
}
