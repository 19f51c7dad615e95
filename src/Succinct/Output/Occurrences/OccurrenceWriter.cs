using Succinct.Basics;
using Succinct.Index;
using Succinct.Mining;
using Succinct.Search;
using Succinct.Text;
using Succinct.Traversal;

namespace Succinct.Output.Occurrences;

/// <summary>Locates and formats batches of patterns on all threads, and writes them in order.</summary>
internal static class OccurrenceWriter
{
    private const int BatchBytes = 1 << 19;
    private const int BatchPatterns = 1024;

    /// <summary>The memory of some batches: their lines, in streams that double as they grow, and each one's tally of documents.</summary>
    public static long BytesFor(TextShape shape, long batches) =>
        Math.Min(batches * 5 * BatchBytes, (4 << 20) + (256 * shape.Slots)) + (batches * DocumentTally.BytesFor(shape.Documents));

    /// <returns>The number of patterns that the format took.</returns>
    public static long Write(IEnumerable<Match> patterns, OccurrenceLines lines, Corpus corpus, IIndex index, Job job, Stream stream)
    {
        var direct = new OutputBuffer(stream);
        lines.WriteHeader(direct);
        long row = 0, taken = 0;
        Batch NewBatch() => new(new Locator(corpus, index, job.Cancellation), lines);
        using var batches = new OrderedWork<Batch>(job.Threads, NewBatch, batch => batch.Format(), batch =>
        {
            direct.Flush();
            taken += batch.MoveTo(stream);
        });
        foreach (Match match in patterns)
        {
            long bytes = lines.EstimateBytes(match.Locus);
            row++;
            if (bytes > BatchBytes)
            {
                // Output too large for a batch is written directly to the stream, once all earlier batches have been written.
                batches.Start();
                batches.FinishAll();
                batches.Next.Locator.MoveTo(match.Locus);
                taken += lines.Write(batches.Next.Locator, row, direct) ? 1 : 0;
            }
            else if (batches.Next.AddAndIsFull(match.Locus, row, bytes))
            {
                batches.Start();
            }
        }

        batches.Start();
        batches.FinishAll();
        return taken;
    }

    private sealed class Batch : IDisposable
    {
        private readonly OccurrenceLines _lines;
        private readonly Locus[] _loci = new Locus[BatchPatterns];
        private readonly MemoryStream _text = new();
        private readonly OutputBuffer _output;
        private long _lastRow;
        private long _cost;
        private int _count;
        private int _taken;

        public Batch(Locator locator, OccurrenceLines lines) => (Locator, _lines, _output) = (locator, lines, new OutputBuffer(_text, capacity: 1 << 14));

        public Locator Locator { get; }

        public bool AddAndIsFull(in Locus locus, long row, long bytes)
        {
            (_loci[_count++], _lastRow) = (locus, row);
            _cost += bytes + locus.Occurrences;
            return _count == BatchPatterns || _cost >= BatchBytes;
        }

        public void Format()
        {
            _taken = 0;
            for (int i = 0; i < _count; i++)
            {
                Locator.MoveTo(_loci.AsSpan(i.._count));
                _taken += _lines.Write(Locator, _lastRow - _count + 1 + i, _output) ? 1 : 0;
            }

            _output.Flush();
        }

        public int MoveTo(Stream stream)
        {
            _text.WriteTo(stream);
            _text.SetLength(0);
            (_count, _cost) = (0, 0);
            return _taken;
        }

        public void Dispose()
        {
            Locator.Dispose();
            _text.Dispose();
        }
    }
}
