using System.Text;

namespace Succinct.Text;

/// <summary>The names of documents and records, and where each forward segment lies in its record.</summary>
/// <remarks>
/// The names of the records come first, in order. Then come the names of documents that are whole files. Any other document
/// shares the name of its record. Records are ordered by document, and segments by record. Names may repeat.
/// </remarks>
internal sealed class Catalog : IDisposable
{
    public required NameList Names { get; init; }

    /// <summary>Each document's index in <see cref="Names"/>.</summary>
    public required Column<int> DocumentNames { get; init; }

    public required Column<int> RecordDocuments { get; init; }

    /// <summary>Each record's length as given, breaks included.</summary>
    public required Column<long> RecordLengths { get; init; }

    public required Column<int> SegmentRecords { get; init; }

    /// <summary>Where each forward segment starts in its record, from 0, breaks included.</summary>
    public required Column<long> SegmentOffsets { get; init; }

    public int DocumentCount => (int)DocumentNames.Length;

    public int RecordCount => (int)RecordLengths.Length;

    public long Bytes => Names.Bytes + DocumentNames.Bytes + RecordDocuments.Bytes + RecordLengths.Bytes + SegmentRecords.Bytes + SegmentOffsets.Bytes;

    /// <summary>The size of a catalog of packed columns, on the high side for records of uneven lengths with breaks.</summary>
    public static long BytesFor(TextShape shape) => shape.NameBytes + (3 * shape.Records) + shape.Documents + (2 * shape.Segments);

    public ReadOnlySpan<byte> RecordName(int record) => Names[record];

    public ReadOnlySpan<byte> DocumentName(int document) => Names[DocumentNames[document]];

    /// <summary>Decodes the name of every document, for matching with a table of groups.</summary>
    public string[] DecodeDocumentNames()
    {
        string[] names = new string[DocumentCount];
        for (int document = 0; document < names.Length; document++)
        {
            names[document] = Encoding.UTF8.GetString(DocumentName(document));
        }

        return names;
    }

    public void Dispose()
    {
        Names.Dispose();
        DocumentNames.Dispose();
        RecordDocuments.Dispose();
        RecordLengths.Dispose();
        SegmentRecords.Dispose();
        SegmentOffsets.Dispose();
    }
}
