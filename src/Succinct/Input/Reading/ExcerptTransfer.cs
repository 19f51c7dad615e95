using System.Text;
using Succinct.Input.Packing;
using Succinct.Text;

namespace Succinct.Input.Reading;

/// <summary>Sends an <see cref="Excerpt"/> through a stream to another process.</summary>
/// <remarks>
/// A header, then for each document its database, its number of unbroken stretches, and each one's length and letters.
/// The letters go through the same sinks as a file's, so a damaged stream cannot produce an invalid text.
/// </remarks>
internal static class ExcerptTransfer
{
    private const long Signature = 0x01_454C504D415353;
    private const int ChunkLetters = 1 << 16;

    public static SampleReport Write(Corpus corpus, Excerpt excerpt, Stream stream)
    {
        using var writer = new BinaryWriter(stream, Encoding.UTF8, leaveOpen: true);
        writer.Write(Signature);
        writer.Write((byte)corpus.Alphabet);
        writer.Write(corpus.Strand == Strand.Both);
        writer.Write(corpus.Databases.Count);
        foreach (Database database in corpus.Databases)
        {
            writer.Write(database.Name);
        }

        long[] starts = new long[excerpt.Lengths.Length];
        for (int document = 1; document < starts.Length; document++)
        {
            starts[document] = starts[document - 1] + excerpt.Lengths[document - 1];
        }

        long symbols = 0;
        byte[] chunk = new byte[ChunkLetters];
        writer.Write(excerpt.Documents.Length);
        foreach (int document in excerpt.Documents)
        {
            long taken = Math.Min(excerpt.Lengths[document], excerpt.SymbolsOf(document));
            (long Start, int Letters)[] stretches = [.. Stretches(corpus.Text, starts[document], taken)];
            writer.Write(corpus.DatabaseOfDocument[document]);
            writer.Write(stretches.Length);
            foreach ((long start, int letters) in stretches)
            {
                symbols += (corpus.Text.Symbols?.Within(start, letters) ?? letters) + 1L;
                writer.Write(letters);
                for (long done = 0; done < letters; done += ChunkLetters)
                {
                    Span<byte> part = chunk.AsSpan(0, (int)Math.Min(ChunkLetters, letters - done));
                    corpus.Text.CopyLetters(start + done, part);
                    writer.Write(part);
                }
            }
        }

        return new SampleReport(corpus.Strand == Strand.Both ? 2 * symbols : symbols, excerpt.Documents.Length, excerpt.Share == 1);
    }

    public static Corpus Read(Stream stream)
    {
        try
        {
            using var reader = new BinaryReader(stream, Encoding.UTF8, leaveOpen: true);
            Require(reader.ReadInt64() == Signature);
            (var alphabet, bool bothStrands, int databases) = ((Alphabet)reader.ReadByte(), reader.ReadBoolean(), reader.ReadInt32());
            Require(Enum.IsDefined(alphabet) && (alphabet == Alphabet.Dna || !bothStrands) && databases > 0 && databases <= Limits.Databases);
            string[] names = [.. Enumerable.Range(0, databases).Select(_ => reader.ReadString())];

            using var sink = RecordSink.For(alphabet);
            using var parts = new CorpusAssembler(Stage(reader, sink, databases), bothStrands);
            Dictionary<int, int> sizes = parts.DatabaseOfDocument.CountBy(database => database).ToDictionary();
            Require(sizes.Count == databases);
            var report = new ReadReport(0, parts.Catalog.RecordCount, alphabetDetected: false, [], []);
            return parts.ToCorpus(alphabet, [.. names.Select((name, database) => new Database(name, sizes[database]))], report);
        }
        catch (Exception exception) when (exception is IOException or FormatException or LineFaultException)
        {
            throw new InputException("The sample is cut short, damaged or from another version. Write it again.", exception);
        }
    }

    private static IEnumerable<(long Start, int Letters)> Stretches(IText text, long start, long symbols)
    {
        for (long end = start + symbols; end - start >= 2;)
        {
            int letters = (int)Math.Min(text.Segments.LettersFrom(start), end - start - 1);

            // Only whole characters and words are taken.
            yield return (start, text.Symbols is { } map ? map.LettersOf(start, map.Within(start, letters)) : letters);
            start += letters + 1L;
        }
    }

    private static List<StagedSource> Stage(BinaryReader reader, RecordSink sink, int databases)
    {
        var staged = new List<StagedSource>();
        byte[] chunk = new byte[ChunkLetters];
        (string? Name, int Database)? open = null;
        for (int documents = reader.ReadInt32(); documents > 0; documents--)
        {
            (int database, int stretches) = (reader.ReadInt32(), reader.ReadInt32());
            Require(database >= 0 && database < databases && stretches >= 0);

            // Documents of one stretch become records of a shared file, so that a million reads do not need a million objects.
            if (stretches != 1 || open != (null, database))
            {
                Close();
                open = (stretches == 1 ? null : "document", database);
                sink.BeginFile("sample");
            }

            for (int stretch = 0; stretch < stretches; stretch++)
            {
                sink.BeginRecord([], stretch + 1);
                for (int left = reader.ReadInt32(); left > 0; left -= ChunkLetters)
                {
                    Span<byte> part = chunk.AsSpan(0, Math.Min(ChunkLetters, left));
                    reader.BaseStream.ReadExactly(part);
                    sink.Append(part);
                }
            }
        }

        Require(open is not null);
        Close();
        return staged;

        void Close()
        {
            if (open is { } source)
            {
                staged.Add(new StagedSource(source.Name, source.Database, [sink.EndFile()]));
            }
        }
    }

    private static void Require(bool isValid)
    {
        if (!isValid)
        {
            throw new FormatException();
        }
    }
}
