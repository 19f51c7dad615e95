using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Succinct.Basics;
using Succinct.Index;
using Succinct.Text.Parsing;

namespace Succinct.Traversal.Phrases;

/// <summary>The start of a found edge's record. Its frequencies follow, and then its packed documents.</summary>
/// <param name="Key">Its first letters, the first in the high bits, and in the low byte how many they are.</param>
/// <param name="Place">Where one occurrence starts.</param>
/// <param name="Occurrences">As in <see cref="Edge"/>.</param>
/// <param name="Lengths">The lengths of its strings.</param>
/// <param name="DocumentBytes">The size of its packed documents.</param>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal readonly record struct EdgeHeader(ulong Key, ParsePlace Place, long Occurrences, Lengths Lengths, int DocumentBytes)
{
    public static int Bytes => Unsafe.SizeOf<EdgeHeader>();

    public int RecordBytes(int databases) => Bytes + (sizeof(int) * databases) + DocumentBytes;
}

/// <summary>Puts edges that threads find in any order into lexicographic order, by an external merge sort.</summary>
/// <remarks>Each thread sorts runs of its own with an <see cref="EdgeRuns"/>. Edges do not overlap, so their shortest strings order them.</remarks>
internal sealed class EdgeSorter(ParsedText text, MiningTask task) : IDisposable
{
    public const int ChunkBytes = 16 << 10;

    private readonly Lock _gate = new();
    private readonly Spool _spool = new(task.Options.Buffers.SpoolBytes);
    private readonly Queue<List<Spool.Chunk>> _runs = new();
    private long _edges;

    /// <summary>The memory of the merge.</summary>
    public static long BytesFor(long symbols) => Math.Min((long)FanIn(symbols) * ChunkBytes, Spool.MostBytesOf(symbols));

    /// <summary>The most runs that are merged at once. Each holds a chunk in memory, which a larger input can better afford.</summary>
    public static int FanIn(long symbols) => (int)Math.Clamp(symbols / (128 * ChunkBytes), 64, 1024);

    /// <summary>Orders two edges by their shortest strings.</summary>
    public static int Compare(ParsedText text, ParsePlace first, int firstLength, ParsePlace second, int secondLength)
    {
        int order = text.Compare(first, second, Math.Min(firstLength, secondLength));
        return order != 0 ? order : firstLength - secondLength;
    }

    public int Compare(in EdgeHeader first, in EdgeHeader second) => first.Key != second.Key
        ? first.Key.CompareTo(second.Key)
        : Compare(text, first.Place, first.Lengths.Shortest, second.Place, second.Lengths.Shortest);

    /// <summary>Takes a run of records in order. Threads may call it at once.</summary>
    public void AddRun(IEnumerable<ReadOnlyMemory<byte>> records, byte[] chunk, int newEdges)
    {
        List<Spool.Chunk> run = [];
        int filled = 0;
        foreach (ReadOnlyMemory<byte> record in records)
        {
            if (filled > 0 && filled + record.Length > chunk.Length)
            {
                run.Add(_spool.Add(chunk.AsSpan(0, filled)));
                filled = 0;
            }

            if (record.Span.TryCopyTo(chunk.AsSpan(filled)))
            {
                filled += record.Length;
            }
            else
            {
                run.Add(_spool.Add(record.Span));
            }
        }

        run.AddRange(filled > 0 ? [_spool.Add(chunk.AsSpan(0, filled))] : []);
        lock (_gate)
        {
            _runs.Enqueue(run);
            _edges += newEdges;
        }
    }

    public IEnumerable<KeptEdge> InOrder(Job job)
    {
        job.Report(Phase.Writing, 0);
        int fanIn = Math.Min(FanIn(text.Length), task.Options.Buffers.MostRunsMerged);
        while (_runs.Count > fanIn)
        {
            AddRun(Merge(Math.Min(fanIn, _runs.Count - fanIn + 1), job.Cancellation), new byte[ChunkBytes], newEdges: 0);
        }

        long done = 0;
        foreach (ReadOnlyMemory<byte> record in Merge(_runs.Count, job.Cancellation))
        {
            if (++done % (1 << 14) == 0)
            {
                job.Report(Phase.Writing, (double)done / _edges);
            }

            yield return Decode(record.Span);
        }
    }

    public void Dispose() => _spool.Dispose();

    private KeptEdge Decode(ReadOnlySpan<byte> record)
    {
        EdgeHeader header = MemoryMarshal.Read<EdgeHeader>(record);
        var edge = new Edge(Locus.Unknown, header.Occurrences, text.PositionOf(header.Place), header.Lengths.Shortest, header.Lengths.Longest);
        int[] frequencies = MemoryMarshal.Cast<byte, int>(record[EdgeHeader.Bytes..^header.DocumentBytes]).ToArray();
        return new KeptEdge(edge, frequencies)
        {
            Documents = header.DocumentBytes == 0 ? null : record[^header.DocumentBytes..].ToArray(),
            IsWantedStrand = edge.Shortest == edge.Longest,
        };
    }

    /// <summary>Merges the oldest runs. Each record is valid until the next one is asked for.</summary>
    private IEnumerable<ReadOnlyMemory<byte>> Merge(int count, CancellationToken cancellation)
    {
        var heads = new PriorityQueue<Cursor, Head>();
        for (; count > 0; count--)
        {
            var cursor = new Cursor(this, _runs.Dequeue(), task.Databases);
            if (cursor.MoveNext())
            {
                heads.Enqueue(cursor, new Head(cursor.Header, this));
            }
        }

        while (heads.TryPeek(out Cursor? least, out _))
        {
            cancellation.ThrowIfCancellationRequested();
            yield return least.Record;
            _ = least.MoveNext() ? heads.DequeueEnqueue(least, new Head(least.Header, this)) : heads.Dequeue();
        }
    }

    /// <summary>A copy of a cursor's header, since the heap compares a cursor's next record with the one that it replaces.</summary>
    private readonly struct Head(EdgeHeader header, EdgeSorter sorter) : IComparable<Head>
    {
        private readonly EdgeHeader _header = header;

        public int CompareTo(Head other) => sorter.Compare(_header, other._header);
    }

    private sealed class Cursor(EdgeSorter sorter, List<Spool.Chunk> run, int databases)
    {
        private byte[] _buffer = [];
        private ReadOnlyMemory<byte> _unread;
        private int _nextChunk;

        public EdgeHeader Header { get; private set; }

        public ReadOnlyMemory<byte> Record { get; private set; }

        public bool MoveNext()
        {
            if (_unread.IsEmpty)
            {
                if (_nextChunk == run.Count)
                {
                    return false;
                }

                Spool.Chunk chunk = run[_nextChunk++];
                _buffer = chunk.Held is not null || _buffer.Length >= chunk.Length ? _buffer : new byte[Math.Max(ChunkBytes, chunk.Length)];
                _unread = sorter._spool.Read(chunk, _buffer).AsMemory(0, chunk.Length);
            }

            Header = MemoryMarshal.Read<EdgeHeader>(_unread.Span);
            Record = _unread[..Header.RecordBytes(databases)];
            _unread = _unread[Record.Length..];
            return true;
        }
    }
}
