using System.Text;
using Succinct.Basics;
using Succinct.Input.Reading;
using Succinct.Text;

namespace Succinct.Tests.Input;

/// <summary>A temporary folder of input files, and plain views of what is read from them.</summary>
public abstract class Scratch : IDisposable
{
    private readonly string _folder = Directory.CreateTempSubdirectory("succinct-reading-").FullName;

    public void Dispose()
    {
        Directory.Delete(_folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    /// <summary>Each segment as <c>document/record@offset:letters</c>.</summary>
    internal static string[] Segments(Corpus corpus) => [.. Enumerable.Range(0, corpus.Text.Segments.ForwardCount).Select(segment =>
    {
        Catalog catalog = corpus.Catalog;
        int document = corpus.Text.Segments.DocumentAt(corpus.Text.Segments.StartOf(segment));
        int record = catalog.SegmentRecords[segment];
        Assert.Equal(document, catalog.RecordDocuments[record]);
        return $"{Encoding.UTF8.GetString(catalog.DocumentName(document))}/{Encoding.UTF8.GetString(catalog.RecordName(record))}"
            + $"@{catalog.SegmentOffsets[segment]}:{Letters(corpus, segment)}";
    })];

    internal static string Letters(Corpus corpus, int segment)
    {
        long start = corpus.Text.Segments.StartOf(segment);
        byte[] letters = new byte[corpus.Text.Segments.EndOf(segment) - start];
        corpus.Text.CopyLetters(start, letters);
        return Encoding.Latin1.GetString(letters);
    }

    internal static Corpus Read(params string[] arguments) => Read(new ReadOptions(), arguments);

    internal static Corpus Read(ReadOptions options, params string[] arguments) => CorpusReader.Read(arguments, options, new Job(2));

    internal static string Refusal(params string[] arguments) => Assert.Throws<InputException>(() => Read(arguments)).Message;

    internal string PathOf(string name) => Path.Join(_folder, name);

    internal string Write(string name, string content) => Write(name, Encoding.UTF8.GetBytes(content));

    internal string Write(string name, byte[] content)
    {
        string path = PathOf(name);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllBytes(path, content);
        return path;
    }
}
