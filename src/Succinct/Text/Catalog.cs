using System.Text;
using Succinct.Bits;

namespace Succinct.Text;

/// <summary>The names of documents and records, and where each forward segment lies in its record.</summary>
/// <remarks>
/// These flat arrays are saved and loaded unchanged. A record takes 20 bytes and its name, a segment 12 bytes and a document 4.
/// The pool starts with the names of the records, in order. Then come the names of documents that are whole files. Any other
/// document shares the name of its record. Records are ordered by document, and segments by record. Names may repeat.
/// </remarks>
internal sealed class Catalog : IDisposable
{
    /// <summary>Every name in UTF-8, with nothing between them.</summary>
    public required NativeBuffer<byte> NamePool { get; init; }

    /// <summary>Where each name ends in <see cref="NamePool"/>.</summary>
    public required NativeBuffer<long> NameEnds { get; init; }

    /// <summary>Each document's index in <see cref="NameEnds"/>.</summary>
    public required NativeBuffer<int> DocumentNames { get; init; }

    public required NativeBuffer<int> RecordDocuments { get; init; }

    /// <summary>Each record's length as given, breaks included.</summary>
    public required NativeBuffer<long> RecordLengths { get; init; }

    public required NativeBuffer<int> SegmentRecords { get; init; }

    /// <summary>Where each forward segment starts in its record, from 0, breaks included.</summary>
    public required NativeBuffer<long> SegmentOffsets { get; init; }

    public int DocumentCount => (int)DocumentNames.Length;

    public int RecordCount => (int)RecordLengths.Length;

    public long Bytes => NamePool.Bytes + NameEnds.Bytes + DocumentNames.Bytes + RecordDocuments.Bytes + RecordLengths.Bytes
        + SegmentRecords.Bytes + SegmentOffsets.Bytes;

    public ReadOnlySpan<byte> RecordName(int record) => Name(record);

    public ReadOnlySpan<byte> DocumentName(int document) => Name(DocumentNames[document]);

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
        NamePool.Dispose();
        NameEnds.Dispose();
        DocumentNames.Dispose();
        RecordDocuments.Dispose();
        RecordLengths.Dispose();
        SegmentRecords.Dispose();
        SegmentOffsets.Dispose();
    }

    private ReadOnlySpan<byte> Name(int index)
    {
        long start = index == 0 ? 0 : NameEnds[index - 1];
        return NamePool.Slice(start, (int)(NameEnds[index] - start));
    }
}
