using Succinct.Basics;
using Succinct.Bits;
using Succinct.Index.Parsed;
using Succinct.Index.Sampled;
using Succinct.Index.Storage;
using Succinct.Text;
using Succinct.Text.Parsing;

namespace Succinct.Index.Forms;

/// <summary>Saves and opens indexes.</summary>
/// <remarks>The sampled form has format 1, which every release reads, or 3 for characters and words. The parsed form has format 4.</remarks>
internal static class IndexFiles
{
    /// <summary>The buffers of <see cref="Write"/>.</summary>
    public const long WritingBytes = 2 * SectionWriter.BufferBytes;

    /// <param name="corpus">The names.</param>
    /// <param name="index">The index.</param>
    /// <param name="frequencies">The document frequencies, which an index of all suffixes is saved with.</param>
    /// <param name="stream">Where to write.</param>
    /// <param name="job">Progress and cancellation.</param>
    public static void Write(Corpus corpus, IIndex index, DocumentFrequencies? frequencies, Stream stream, Job job)
    {
        if (!BitConverter.IsLittleEndian)
        {
            throw new PlatformNotSupportedException("An index can be saved only on a little-endian machine.");
        }

        var writer = new SectionWriter(stream, job);
        CorpusWriter.AddTo(writer, corpus, index.SampleRate, frequencies?.Bits.Length ?? 0);
        if (index is ParsedIndex parsed)
        {
            ParsedSections.AddTo(writer, parsed);
            writer.Finish(IndexFormat.ParsedVersion);
        }
        else
        {
            SampledSections.AddTo(writer, (SampledIndex)index, frequencies, withLcp: true);
            writer.Finish(corpus.Alphabet.IsDecoded() ? IndexFormat.SymbolsVersion : IndexFormat.SampledVersion);
        }
    }

    /// <returns>The corpus and its index, and what frees them both and closes the file.</returns>
    /// <exception cref="InputException">The file is missing, foreign, newer, cut short or damaged.</exception>
    public static (Corpus Corpus, IIndex Index, IDisposable Owner) Open(string path)
    {
        var owned = new AllocationGroup();
        MappedFile file = owned.Add(() => new MappedFile(path));
        try
        {
            Settings settings = file.Table<Settings>(Section.Settings).OfLength(1)[0];
            file.Require(settings.SampleRate >= 1 && settings.SampleRate <= IndexOptions.LargestSampleRate && settings.BwtForm == IndexFormat.PlanarBwt, "its settings are wrong");
            Corpus corpus = owned.Add(() => CorpusLoader.Load(file, settings, (letters, segments) =>
                file.IsParsed ? ParsedSections.LoadText(file, letters, segments) : SampledSections.LoadText(file, letters, segments)));
            IIndex index = owned.Add<IIndex>(() =>
                corpus.Text is ParsedText parse ? ParsedSections.Load(file, parse, settings) : SampledSections.Load(file, (PackedText)corpus.Text, settings));
            return (corpus, index, owned);
        }
        catch (Exception exception)
        {
            owned.Dispose();
            if (exception is InvalidDataException)
            {
                throw file.Damaged(exception.Message);
            }

            throw;
        }
    }
}
