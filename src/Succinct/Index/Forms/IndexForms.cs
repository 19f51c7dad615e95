using Succinct.Basics;
using Succinct.Index.Sampled;
using Succinct.Index.Sampled.Construction;
using Succinct.Text;

namespace Succinct.Index.Forms;

/// <summary>The one place that names the forms of index. It sizes, builds, saves and opens them.</summary>
internal static class IndexForms
{
    /// <inheritdoc cref="SampledCost.Layouts"/>
    public static IEnumerable<IndexLayout> Layouts(TextShape shape, TextKind kind, int? sampleRate, int threads) =>
        SampledCost.Layouts(shape, kind, sampleRate, threads);

    public static ISuffixArray Build(IText text, IndexOptions options, Job job) => SampledIndexBuilder.Build((PackedText)text, options, job);

    public static void Write(Corpus corpus, ISuffixArray index, DocumentFrequencies frequencies, Stream stream, Job job) =>
        SampledIndexWriter.Write(corpus, (SampledIndex)index, frequencies, stream, job);

    /// <returns>The corpus and its index, and the file that they lie in, which is to be disposed after both.</returns>
    /// <exception cref="InputException">The file is missing, foreign, newer, cut short or damaged.</exception>
    public static (Corpus Corpus, IIndex Index, IDisposable File) Open(string path)
    {
        (Corpus corpus, SampledIndex index) = SampledIndexLoader.Open(path);
        return (corpus, index, index.File!);
    }
}
