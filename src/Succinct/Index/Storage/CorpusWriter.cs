using System.Text;
using Succinct.Text;

namespace Succinct.Index.Storage;

/// <summary>Adds the sections that every form of index has: its settings, its names and its segments.</summary>
internal static class CorpusWriter
{
    public static void AddTo(SectionWriter writer, Corpus corpus, int sampleRate, long documentFrequencyBits)
    {
        (Catalog catalog, IText text) = (corpus.Catalog, corpus.Text);
        writer.Add<Settings>(Section.Settings, [new((long)corpus.Alphabet, corpus.Kind.Strands, sampleRate, IndexFormat.PlanarBwt, documentFrequencyBits)]);
        writer.Add(Section.Letters, text.Letters.ToArray());
        writer.Add(Section.DbNames, LengthPrefixed(corpus.Databases));
        writer.Add(Section.DocDb, corpus.DatabaseOfDocument);
        NameList names = catalog.Names;
        writer.AddPieces(Section.Names, names.PlainEnds().LastOrDefault(), names.Count, name => names[name]);
        writer.Add(Section.NameEnds, names.Count, names.PlainEnds());
        Add(writer, Section.DocName, catalog.DocumentNames);
        Add(writer, Section.RecDoc, catalog.RecordDocuments);
        Add(writer, Section.RecLen, catalog.RecordLengths);
        Add(writer, Section.SegRec, catalog.SegmentRecords);
        Add(writer, Section.SegStart, catalog.SegmentOffsets);
        writer.Add(Section.SegEnd, text.Segments.Ends);
        if (text.Symbols is { } symbols)
        {
            writer.Add(Section.Shifts, symbols.Shifts.Entries);
        }
    }

    private static void Add<T>(SectionWriter writer, Section name, Column<T> column)
        where T : unmanaged => writer.Add(name, column.Length, column.Values());

    private static byte[] LengthPrefixed(IEnumerable<Database> databases) =>
        [.. databases.Select(database => Encoding.UTF8.GetBytes(database.Name)).SelectMany(name => BitConverter.GetBytes(name.Length).Concat(name))];
}
