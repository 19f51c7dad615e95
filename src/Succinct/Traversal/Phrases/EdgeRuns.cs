using System.Runtime.InteropServices;
using Succinct.Index;
using Succinct.Text;
using Succinct.Text.Parsing;

namespace Succinct.Traversal.Phrases;

/// <summary>Collects the edges that one thread finds, and hands them to the sorter in sorted runs. It is not thread-safe.</summary>
internal sealed class EdgeRuns(ParsedText text, MiningTask task, EdgeSorter sorter)
{
    private readonly List<SortKey> _keys = [];
    private readonly byte[] _chunk = new byte[EdgeSorter.ChunkBytes];
    private byte[] _records = [];
    private DocumentCounts? _documents;
    private int _filled;

    /// <summary>The thread's own.</summary>
    public Selection Selection { get; } = new(task);

    public StringTotals Totals { get; private set; }

    /// <summary>Where the caller gathers an edge's documents before it adds the edge; null where they are not wanted.</summary>
    public DocumentCounts? DocumentsFor(Selection selection) =>
        (selection.IsOfMisses ? task.Misses!.NeedsDocuments : task.Options.CarriesDocuments) ? _documents ??= new DocumentCounts(task.DatabaseOfDocument.Length) : null;

    /// <summary>Whether to add an edge that passes. One with several strings may hold both strands, and is always added.</summary>
    public bool Wants(ParsePlace place, Lengths lengths, in Counts counts) =>
        Selection.Admits(counts, lengths.Longest)
        && (lengths.Shortest < lengths.Longest || !text.Segments.BothStrands || Selection.IsWantedStrand(text.CompareStrands(place, lengths.Longest)))
        && (task.Sieve?.Invoke(counts.Frequencies) ?? true);

    public void Add(Selection selection, ParsePlace place, Lengths lengths, in Counts counts)
    {
        ReadOnlySpan<byte> documents = DocumentsFor(selection) is { } gathered ? gathered.Pack() : [];
        if (selection.IsOfMisses)
        {
            task.Misses!.Add(new Edge(Locus.Unknown, counts.Occurrences, text.PositionOf(place), lengths.Shortest, lengths.Longest), counts.Frequencies, documents);
            return;
        }

        if (Selection.KeepsMisses)
        {
            task.Misses!.End();
        }

        int letters = Math.Min(lengths.Shortest, PackedText.BasesPerWindow);
        var header = new EdgeHeader(Bases.Reverse(text.CodesAt(place, letters)) | (uint)letters, place, counts.Occurrences, lengths, documents.Length);
        int bytes = header.RecordBytes(task.Databases);
        if (_filled + bytes > _records.Length)
        {
            Flush();
            _records = _records.Length >= bytes ? _records : GC.AllocateUninitializedArray<byte>(Math.Max(bytes, task.Options.Buffers.RunBytes));
        }

        Span<byte> record = _records.AsSpan(_filled, bytes);
        MemoryMarshal.Write(record, header);
        MemoryMarshal.AsBytes(counts.Frequencies).CopyTo(record[EdgeHeader.Bytes..]);
        documents.CopyTo(record[^documents.Length..]);
        _keys.Add(new SortKey(header.Key, _filled));
        _filled += bytes;
        Totals += StringTotals.Of(lengths.Shortest, lengths.Longest, counts.Occurrences, counts.Frequencies)
            .OnOneStrand(text.Segments.BothStrands && lengths.Shortest < lengths.Longest);
    }

    /// <summary>Must follow the last <see cref="Add"/>.</summary>
    public void Flush()
    {
        if (_keys.Count == 0)
        {
            return;
        }

        Span<SortKey> keys = CollectionsMarshal.AsSpan(_keys);
        keys.Sort();
        Comparison<SortKey> byLetters = (first, second) => sorter.Compare(HeaderAt(first.Offset), HeaderAt(second.Offset));
        for (int start = 0, end = 1; start < keys.Length; start = end++)
        {
            while (end < keys.Length && keys[end].Key == keys[start].Key)
            {
                end++;
            }

            keys[start..end].Sort(byLetters);
        }

        sorter.AddRun(_keys.Select(key => new ReadOnlyMemory<byte>(_records, key.Offset, HeaderAt(key.Offset).RecordBytes(task.Databases))), _chunk, _keys.Count);
        _keys.Clear();
        _filled = 0;
    }

    private EdgeHeader HeaderAt(int offset) => MemoryMarshal.Read<EdgeHeader>(_records.AsSpan(offset));

    [StructLayout(LayoutKind.Sequential, Pack = 4)]
    private readonly record struct SortKey(ulong Key, int Offset) : IComparable<SortKey>
    {
        public int CompareTo(SortKey other) => Key.CompareTo(other.Key);
    }
}
