using Succinct.Sequences;

namespace Succinct.Indexing;

/// <summary>A text's suffix array, LCP array and transform. Any number of threads may read it.</summary>
internal sealed class SuffixIndex(PackedText text, IBwt bwt, IRowSource rows, int sampleRate) : IDisposable
{
    /// <summary>The text, which the index does not own.</summary>
    public PackedText Text => text;

    public IBwt Bwt => bwt;

    public IRowSource Rows => rows;

    public int SampleRate => sampleRate;

    public void Dispose()
    {
        rows.Dispose();
        bwt.Dispose();
    }
}
