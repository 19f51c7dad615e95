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
            var ranges = (RangeUnion)(piece.Document.Findings ??= new RangeUnion());
            runs.ForEach(run => ranges.Add(run.First, run.First + run.Count));
        }
    }

    public void Finish(ScannedDocument document)
    {
        foreach ((int start, int end) in ((RangeUnion)document.Findings!).Joined())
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
}
