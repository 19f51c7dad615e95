using Succinct.Basics;
using Succinct.Index.Storage;
using Succinct.Text;

namespace Succinct.Index.Sampled;

/// <summary>The sampled form: a text's transform, its sampled suffix array and its LCP array.</summary>
internal sealed class SampledIndex(PackedText text, IBwt bwt, SuffixSamples samples, DeferredLcp lcp, IRowSource rows) : ISuffixArray
{
    public PackedText Text => text;

    public IBwt Bwt => bwt;

    public SuffixSamples Samples => samples;

    public SuccinctLcp Lcp => lcp.Value;

    public int SampleRate => samples.Rate;

    public DocumentFrequencies? DocumentFrequencies { get; init; }

    /// <summary>The file that a saved index lies in. The index does not own it.</summary>
    public MappedFile? File { get; init; }

    /// <summary>Whether it may be read without verifying each block first.</summary>
    public bool IsVerified => File?.IsVerified ?? true;

    public IReadOnlyList<IndexComponent> Components =>
    [
        new("text", text.Bytes),
        new("BWT", bwt.Arrays.Bytes),
        new("suffix samples", samples.Bytes),
        new("LCP", lcp.Bytes + rows.OwnBytes),
        .. DocumentFrequencies is { } stored ? [new("document frequencies", stored.Bytes)] : Array.Empty<IndexComponent>(),
    ];

    IText IIndex.Text => text;

    IBackwardSearch ISuffixArray.Bwt => bwt;

    public void Verify(Job job) => File?.VerifyAll(job);

    public RowScan PlanScan(RowScan wanted, Job job) => rows.PlanScan(wanted, job);

    public IRowReader OpenRows(int capacity) => rows.OpenReader(capacity);

    public IOccurrenceReader OpenOccurrences() => new RowOccurrences(this);

    public int? StoredFrequency(in Locus locus) => DocumentFrequencies?.Count(locus.FirstRow, locus.EndRow);

    /// <summary>Backward search. The patterns take one step each in turn, so that their cache misses overlap.</summary>
    public void Find(ReadOnlySpan<byte[]> patterns, Span<Locus> found)
    {
        Span<int> active = stackalloc int[patterns.Length];
        int count = 0;
        for (int i = 0; i < patterns.Length; i++)
        {
            found[i] = new Locus(Locus.Unknown, patterns[i].Length, FirstRow: 0, Occurrences: patterns[i].Length > 0 ? text.Length : 0);
            active[count] = i;
            count += found[i].Occurrences > 0 ? 1 : 0;
        }

        for (int step = 1; count > 0; step++)
        {
            active = active[..count];
            foreach (int i in active)
            {
                bwt.Prefetch(found[i].FirstRow);
                bwt.Prefetch(found[i].EndRow);
            }

            count = 0;
            foreach (int i in active)
            {
                found[i] = Step(patterns[i][^step] + 1, found[i]);
                active[count] = i;
                count += step < patterns[i].Length && found[i].Occurrences > 0 ? 1 : 0;
            }
        }
    }

    public Locus ExtendLeft(ReadOnlySpan<byte> codes, in Locus rest) =>
        Step(codes[0] + 1, codes.Length > 1 ? rest : new Locus(Locus.Unknown, 0, FirstRow: 0, text.Length));

    public void Dispose()
    {
        DocumentFrequencies?.Dispose();
        rows.Dispose();
        lcp.Dispose();
        samples.Dispose();
        bwt.Dispose();
    }

    private Locus Step(int symbol, in Locus locus)
    {
        bwt.Verify(locus.FirstRow);
        bwt.Verify(locus.EndRow);
        long firstRow = bwt.Step(symbol, locus.FirstRow);
        return locus with { FirstRow = firstRow, Occurrences = bwt.Step(symbol, locus.EndRow) - firstRow };
    }
}
