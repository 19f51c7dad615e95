using Succinct.Basics;
using Succinct.Bits;
using Succinct.Changes;
using Succinct.Genes;
using Succinct.Input;
using Succinct.Input.Scanning;
using Succinct.Input.Sources;
using Succinct.Markers;
using Succinct.Mining;
using Succinct.Text;

namespace Succinct.Background;

/// <summary>Negatives that are never indexed. They are streamed past the windows that may pass, which the positives alone decide.</summary>
/// <remarks>This is Kügel and Ohlebusch's idea: the counts of separate databases, or of parts of one, can be found apart and added.</remarks>
internal sealed class StreamedNegatives : IStreamedNegatives, IDisposable
{
    private const int ChunkWindows = 1 << 16;

    /// <summary>Each pass over the negatives compares so many sites. One takes its flanks, its anchors and the letters of the other alleles.</summary>
    private const int SitesAtOnce = 1024, BytesPerSite = 80 << 10;

    private readonly SourceScan _scan;
    private readonly List<Source> _sources;
    private readonly Action<long> _reserve;
    private readonly WindowStore _store;
    private readonly WindowCounter _counter;
    private readonly NativeBuffer<int> _frequencies;

    /// <param name="positives">A corpus of the positives alone.</param>
    /// <param name="window">The letters of a window.</param>
    /// <param name="minSupport">The positives that must hold a window.</param>
    /// <param name="scan">Reads the negatives.</param>
    /// <param name="sources">All the negatives.</param>
    /// <param name="reserve">Called with the bytes that are about to be taken.</param>
    public StreamedNegatives(Corpus positives, int window, int minSupport, SourceScan scan, List<Source> sources, Action<long> reserve)
    {
        (_scan, _sources, _reserve, _store) = (scan, sources, reserve, new WindowStore(positives.Kind, window, reserve));
        try
        {
            AddWindows(positives, window, SufficientDocuments(positives.DatabaseOfDocument.Length, minSupport));
            reserve(2L * sizeof(int) * _store.Length);
        }
        catch
        {
            _store.Dispose();
            throw;
        }

        (_counter, _frequencies) = (new WindowCounter(_store, window), new NativeBuffer<int>(_store.Length + 1L));
    }

    /// <inheritdoc cref="WindowStore.Digest"/>
    public UInt128 Digest => _store.Digest;

    /// <summary>A window that enough positives hold is in one of any so many of them.</summary>
    public static int SufficientDocuments(int positives, int minSupport) => positives - minSupport + 1;

    /// <summary>About the most memory for some distinct windows: their store, their counts, and each thread's batches and decompressor.</summary>
    public static long BytesFor(long windows, bool findsChanges, int threads) =>
        ((WindowStore.BytesPerLetter + (2 * sizeof(int))) * windows) + (threads * (4L << 20)) + (findsChanges ? SitesAtOnce * BytesPerSite : 0);

    /// <summary>Streams some of the negatives.</summary>
    public PartCounts Count(List<Source> sources, Job job)
    {
        (TextShape shape, Remarks remarks) = (_scan with { Job = job }).Run(sources, _counter);
        return new PartCounts(shape.Documents, shape.Records, shape.Slots - shape.Segments, [.. remarks.Warnings], PartCounts.TakeSteps(_counter.Steps));
    }

    /// <summary>Adds up the counts of all the parts, after which <see cref="FrequencyOf"/> may be called.</summary>
    /// <param name="parts">They are taken one at a time, and may be counted as they are asked for.</param>
    /// <returns>Their sum, without its steps.</returns>
    public PartCounts Gather(IEnumerable<PartCounts> parts)
    {
        var sum = new PartCounts(0, 0, 0, [], []);
        foreach (PartCounts part in parts)
        {
            Array.ForEach(part.Steps, step => _frequencies[step.Window] += step.Step);
            sum = new(sum.Documents + part.Documents, sum.Records + part.Records, sum.Letters + part.Letters, [.. sum.Warnings.Union(part.Warnings)], []);
        }

        for (int window = 1; window < _store.Length; window++)
        {
            _frequencies[window] += _frequencies[window - 1];
        }

        Limits.Check(sum.Documents, Limits.Items, "documents");
        return sum;
    }

    public int FrequencyOf(ReadOnlySpan<byte> window) => _store.LikelyRunAt(window, 0) is { Count: 1 } run
        ? _frequencies[run.First]
        : throw new InvalidOperationException("A window that enough positives hold was not stored.");

    public Region[] WithChanges(Region[] regions, Findings windows)
    {
        (Corpus corpus, List<Region> changed) = (windows.Corpus, []);
        GeneFinder? genes = windows.Options.Genes is { } set ? new GeneFinder(set, corpus.Alphabet) : null;
        _reserve((long)Math.Min(regions.Length, SitesAtOnce) * BytesPerSite);
        foreach (Region[] some in regions.Chunk(SitesAtOnce))
        {
            // The sites of the last pass have grown old, and the collector would keep them until much later.
            if (changed.Count > 0)
            {
                GC.Collect();
            }

            changed.AddRange(WithChanges(some, corpus, genes));
        }

        return [.. changed];
    }

    public void Dispose() => Array.ForEach<IDisposable>([_store, _counter, _frequencies], owned => owned.Dispose());

    private Region[] WithChanges(Region[] regions, Corpus corpus, GeneFinder? genes)
    {
        using var scanner = new AlleleScanner(
            Array.ConvertAll(regions, region => new Site(corpus, region.Record, region.Start, region.Windows)), corpus.Kind, _reserve);
        _scan.Run(_sources, scanner);
        int negatives = corpus.Databases[1].Documents;
        return [.. regions.Zip(scanner.Tallies, (region, tally) => region with { Change = tally.Finish(negatives, genes, ofOthers: false) })];
    }

    private void AddWindows(Corpus corpus, int window, int documents)
    {
        (SegmentMap segments, Catalog catalog) = (corpus.Text.Segments, corpus.Catalog);
        byte[] chunk = new byte[ChunkWindows + window - 1];
        for (int segment = 0; segment < segments.ForwardCount && catalog.RecordDocuments[catalog.SegmentRecords[segment]] < documents; segment++)
        {
            for (long start = segments.StartOf(segment), end = segments.EndOf(segment); start + window <= end; start += ChunkWindows)
            {
                _scan.Job.Cancellation.ThrowIfCancellationRequested();
                Span<byte> letters = chunk.AsSpan(0, (int)Math.Min(chunk.Length, end - start));
                corpus.Text.CopyLetters(start, letters);
                _store.Add(letters);
            }
        }
    }
}
