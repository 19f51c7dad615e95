using Succinct.Basics;
using Succinct.Index.Storage;
using Succinct.Text;

namespace Succinct.Index.Sampled;

/// <summary>A text's suffix array, LCP array and transform. Any number of threads may read it.</summary>
internal sealed class SampledIndex(PackedText text, IBwt bwt, SuffixSamples samples, SuccinctLcp lcp, IRowSource rows) : IDisposable
{
    private readonly Lock _gate = new();

    /// <summary>The text, which the index does not own.</summary>
    public PackedText Text => text;

    public IBwt Bwt => bwt;

    public SuffixSamples Samples => samples;

    public SuccinctLcp Lcp => lcp;

    public IRowSource Rows => rows;

    public int SampleRate => samples.Rate;

    /// <summary>Present in a saved index, and once they have been asked for.</summary>
    public DocumentFrequencies? DocumentFrequencies { get; set; }

    /// <summary>The file that a saved index lies in.</summary>
    public MappedFile? File { get; init; }

    /// <summary>Whether it may be read without verifying each block first.</summary>
    public bool IsVerified => File?.IsVerified ?? true;

    public void Verify(Job job) => File?.VerifyAll(job);

    /// <summary>The document frequencies, built by the first thread that misses them.</summary>
    public DocumentFrequencies EnsureDocumentFrequencies(Func<DocumentFrequencies> build)
    {
        lock (_gate)
        {
            return DocumentFrequencies ??= build();
        }
    }

    public void Dispose()
    {
        DocumentFrequencies?.Dispose();
        rows.Dispose();
        lcp.Dispose();
        samples.Dispose();
        bwt.Dispose();
    }
}
