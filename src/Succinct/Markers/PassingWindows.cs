using System.Runtime.InteropServices;
using Succinct.Basics;
using Succinct.Mining;
using Succinct.Traversal;

namespace Succinct.Markers;

/// <summary>Mines the windows that pass, sorts them into classes, and keeps them in a spool.</summary>
internal sealed class PassingWindows(Findings findings) : IDisposable
{
    private const int BatchWindows = 512;
    private const int SliceWindows = 32;

    private readonly Spool _spool = new(findings.Options.Buffers.SpoolBytes / 8);
    private readonly List<Spool.Chunk> _chunks = [];

    public WindowClasses Classes { get; } = new();

    /// <param name="reserve">Called with the bytes that are about to be taken.</param>
    public void Mine(Action<long> reserve)
    {
        int[] databaseOfDocument = findings.Corpus.DatabaseOfDocument;
        int[] positives = [.. Enumerable.Range(0, databaseOfDocument.Length).Where(document => databaseOfDocument[document] == 0)];

        // Where every positive document holds every window, the first places them all, and no document need be looked up.
        bool isUniversal = findings.Rule.MinimumTotal == positives.Length;
        using var finders = new PerWorker<DocumentFinder>(findings.Job, () => new DocumentFinder(findings.Index, databaseOfDocument, findings.Job.Cancellation));
        byte[][] keys = new byte[BatchWindows][];
        var windows = new PassingWindow[BatchWindows];
        long reserved = 0;
        foreach (Match[] batch in (isUniversal ? findings.Matches : findings.MatchesWithDocuments).Chunk(BatchWindows))
        {
            findings.Job.ForEach((batch.Length + SliceWindows - 1) / SliceWindows, (slice, worker) =>
            {
                for (int i = slice * SliceWindows; i < Math.Min(batch.Length, (slice + 1) * SliceWindows); i++)
                {
                    ReadOnlySpan<int> documents = isUniversal ? positives.AsSpan(0, 1) : finders[worker].Find(batch[i].Locus, batch[i].Frequencies.Total());
                    keys[i] = WindowClasses.KeyOf(batch[i].Frequencies, documents, databaseOfDocument);
                }
            });
            for (int i = 0; i < batch.Length; i++)
            {
                windows[i] = new PassingWindow(batch[i].Locus.Position, Classes.Add(keys[i]));
            }

            _chunks.Add(_spool.Add(MemoryMarshal.AsBytes(windows.AsSpan(0, batch.Length))));
            if (Classes.Bytes > reserved + (1 << 20))
            {
                // The classes are in memory already. The other half of their estimate is for choosing their owners, which is still to come.
                reserved = Classes.Bytes;
                reserve(reserved / 2);
            }
        }
    }

    public void ForEach(Action<PassingWindow> visit)
    {
        byte[] buffer = new byte[BatchWindows * Marshal.SizeOf<PassingWindow>()];
        foreach (Spool.Chunk chunk in _chunks)
        {
            findings.Job.Cancellation.ThrowIfCancellationRequested();
            foreach (PassingWindow window in MemoryMarshal.Cast<byte, PassingWindow>(_spool.Read(chunk, buffer).AsSpan(0, chunk.Length)))
            {
                visit(window);
            }
        }
    }

    public void Dispose() => _spool.Dispose();
}
