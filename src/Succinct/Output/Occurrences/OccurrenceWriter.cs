using Succinct.Basics;
using Succinct.Index.Sampled;
using Succinct.Mining;
using Succinct.Search;
using Succinct.Text;

namespace Succinct.Output.Occurrences;

/// <summary>Locates and formats batches of patterns on all threads, and writes them in order.</summary>
internal static class OccurrenceWriter
{
    private const int BatchBytes = 1 << 19;
    private const int BatchPatterns = 1024;

    /// <returns>The number of patterns that the format took.</returns>
    public static long Write(IEnumerable<Match> patterns, OccurrenceLines lines, Corpus corpus, SampledIndex index, Job job, Stream stream)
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
            long bytes = lines.EstimateBytes(match);
            row++;
            if (bytes > BatchBytes)
            {
                // Lines that would not fit a batch go straight to the stream, after all that come before them.
                batches.Start();
                batches.FinishAll();
                batches.Next.Locator.MoveTo([match]);
                taken += lines.Write(batches.Next.Locator, row, direct) ? 1 : 0;
            }
            else if (batches.Next.AddAndIsFull(match, row, bytes))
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
        private readonly Match[] _matches = new Match[BatchPatterns];
        private readonly MemoryStream _text = new();
        private readonly OutputBuffer _output;
        private long _lastRow;
        private long _cost;
        private int _count;
        private int _taken;

        public Batch(Locator locator, OccurrenceLines lines) => (Locator, _lines, _output) = (locator, lines, new OutputBuffer(_text, capacity: 1 << 14));

        public Locator Locator { get; }

        public bool AddAndIsFull(in Match match, long row, long bytes)
        {
            // Frequencies that waited here would outlive young collections, and pile up by tens of megabytes.
            (_matches[_count++], _lastRow) = (match.WithoutFrequencies(), row);
            _cost += bytes + match.EndRow - match.FirstRow;
            return _count == BatchPatterns || _cost >= BatchBytes;
        }

        public void Format()
        {
            _taken = 0;
            for (int i = 0; i < _count; i++)
            {
                Locator.MoveTo(_matches.AsSpan(i.._count));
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
