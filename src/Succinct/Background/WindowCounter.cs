using Succinct.Bits;
using Succinct.Input.Scanning;

namespace Succinct.Background;

/// <summary>Counts for each window of a store the streamed documents that hold it, each document once.</summary>
/// <remarks>
/// A document's windows are gathered as ranges of their numbers, and joined when it ends. The counts are kept as the steps between
/// neighbouring windows, so a range costs two updates, and a background that is unrelated leaves few steps that are not zero.
/// </remarks>
internal sealed class WindowCounter(WindowStore store, int window) : IPieceScanner, IDisposable
{
    private const int FewRanges = 1 << 12;

    private readonly ThreadLocal<List<WindowRun>> _runs = new(() => []);

    /// <summary>Each window's count less that of the window before.</summary>
    public NativeBuffer<int> Steps { get; } = new(store.Length + 1L);

    public int Overlap => window - 1;

    public void Scan(in Piece piece, ReadOnlySpan<byte> letters)
    {
        List<WindowRun> runs = _runs.Value!;
        runs.Clear();
        store.FindRuns(letters, runs);
        if (runs.Count == 0)
        {
            return;
        }

        lock (piece.Document)
        {
            var ranges = (List<(int Start, int End)>)(piece.Document.Findings ??= new List<(int, int)>());
            foreach (WindowRun run in runs)
            {
                // Reads cover the same windows again and again. Joining before the list grows bounds it by the store.
                if (ranges.Count == ranges.Capacity && ranges.Count >= FewRanges)
                {
                    Join(ranges);
                    ranges.EnsureCapacity(2 * ranges.Count);
                }

                ranges.Add((run.First, run.First + run.Count));
            }
        }
    }

    public void Finish(ScannedDocument document)
    {
        var ranges = (List<(int Start, int End)>)document.Findings!;
        Join(ranges);
        foreach ((int start, int end) in ranges)
        {
            Interlocked.Increment(ref Steps[start]);
            Interlocked.Decrement(ref Steps[end]);
        }
    }

    public void Dispose()
    {
        _runs.Dispose();
        Steps.Dispose();
    }

    private static void Join(List<(int Start, int End)> ranges)
    {
        ranges.Sort();
        int kept = 0;
        for (int i = 1; i < ranges.Count; i++)
        {
            bool touches = ranges[i].Start <= ranges[kept].End;
            ranges[touches ? kept : ++kept] = touches ? (ranges[kept].Start, Math.Max(ranges[kept].End, ranges[i].End)) : ranges[i];
        }

        ranges.RemoveRange(kept + 1, ranges.Count - kept - 1);
    }
}
