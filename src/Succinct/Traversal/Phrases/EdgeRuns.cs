using System.Runtime.InteropServices;
using Succinct.Text;
using Succinct.Text.Parsing;

namespace Succinct.Traversal.Phrases;

/// <summary>Collects the edges that one thread finds, and hands them to the sorter in sorted runs. It is not thread-safe.</summary>
internal sealed class EdgeRuns(ParsedText text, MiningTask task, EdgeSorter sorter)
{
    private readonly List<SortKey> _keys = [];
    private readonly byte[] _chunk = new byte[EdgeSorter.ChunkBytes];
    private readonly SetSink? _sink = task.Demand.OpenSink?.Invoke();
    private byte[] _records = [];
    private DocumentCounts? _documents;
    private int _filled;

    /// <summary>The thread's own.</summary>
    public Selection Selection { get; } = new(task);

    public StringTotals Totals { get; private set; }

    public bool CarriesDocuments { get; } = task.CarriesDocuments;

    /// <summary>Each thread has a run, as much again for its keys, and the counts of one edge's documents.</summary>
    public static long BytesFor(MiningBuffers buffers, long symbols, long documents, int threads) =>
        Math.Min(threads * 2L * buffers.RunBytes, Spool.MostBytesOf(symbols)) + (threads * DocumentCounts.BytesFor(documents));

    /// <summary>Where the caller gathers an edge's documents. The next call empties it again.</summary>
    public DocumentCounts EmptyDocuments()
    {
        (_documents ??= new DocumentCounts(task.DatabaseOfDocument.Length)).Clear();
        return _documents;
    }

    public Spot SpotAt(ParsePlace place) => Spot.At(place, text);

    /// <summary>A sink takes single strings. A longer edge may hold both strands, which are told apart only after sorting.</summary>
    public bool HasSinkFor(Lengths lengths) => _sink is not null && lengths.Shortest == lengths.Longest;

    /// <summary>Offers a string to the sink, and tells whether that took it.</summary>
    public bool GoesToSink(Spot spot, Lengths lengths, in Counts counts, DocumentSet documents) =>
        _sink!(new HeldString(spot, lengths.Longest, KeyOf(spot.FirstBases(text, KeyLetters(lengths)), lengths), counts.Frequencies, documents));

    /// <summary>Whether to add an edge that passes. One with several strings may hold both strands, and is always added.</summary>
    public bool Wants(Spot spot, Lengths lengths, in Counts counts) =>
        Selection.Admits(counts, lengths.Longest)
        && (lengths.Shortest < lengths.Longest || !text.Segments.BothStrands || Selection.IsWantedStrand(spot.CompareStrands(text, lengths.Longest)))
        && (task.Sieve?.Invoke(counts.Frequencies) ?? true);

    public void Add(ParsePlace place, Lengths lengths, in Counts counts, ReadOnlySpan<byte> documents)
    {
        var header = new EdgeHeader(text.OpeningAt(place, lengths.Longest), place, text.PositionOf(place), counts.Occurrences, lengths, documents.Length);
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
        _keys.Add(new SortKey(KeyOf(header.Opening[0], lengths), _filled));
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

    private static int KeyLetters(Lengths lengths) => Math.Min(lengths.Shortest, PackedText.BasesPerWindow);

    /// <summary>The first letters of the shortest string, the first in the high bits, and in the low byte how many they are.</summary>
    private static ulong KeyOf(ulong bases, Lengths lengths) => Bases.Reverse(Bases.First(bases, KeyLetters(lengths))) | (uint)KeyLetters(lengths);

    private ref readonly EdgeHeader HeaderAt(int offset) => ref MemoryMarshal.AsRef<EdgeHeader>(_records.AsSpan(offset));

    [StructLayout(LayoutKind.Sequential, Pack = 4)]
    private readonly record struct SortKey(ulong Key, int Offset) : IComparable<SortKey>
    {
        public int CompareTo(SortKey other) => Key.CompareTo(other.Key);
    }
}
