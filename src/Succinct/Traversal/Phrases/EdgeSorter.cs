using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Succinct.Basics;
using Succinct.Index;
using Succinct.Text;
using Succinct.Text.Parsing;

namespace Succinct.Traversal.Phrases;

/// <summary>The start of a found edge's record. Its frequencies follow, and then its packed documents.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal readonly struct EdgeHeader(Opening opening, ParsePlace place, long position, long occurrences, Lengths lengths, int documentBytes)
{
    /// <summary>The first bases of its longest string.</summary>
    public readonly Opening Opening = opening;

    /// <summary>Where one occurrence starts.</summary>
    public readonly ParsePlace Place = place;
    public readonly long Position = position;
    public readonly long Occurrences = occurrences;
    public readonly Lengths Lengths = lengths;
    public readonly int DocumentBytes = documentBytes;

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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Compare(in EdgeHeader first, in EdgeHeader second)
    {
        (int firstLength, int secondLength) = (first.Lengths.Shortest, second.Lengths.Shortest);
        int shorter = Math.Min(firstLength, secondLength), order = Opening.Compare(first.Opening, second.Opening, shorter);
        return order != 0 ? order
            : shorter <= Opening.MostBases ? firstLength - secondLength
            : Compare(text, first.Place, firstLength, second.Place, secondLength);
    }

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

    private static KeptEdge Decode(ReadOnlySpan<byte> record)
    {
        ref readonly EdgeHeader header = ref MemoryMarshal.AsRef<EdgeHeader>(record);
        var edge = new Edge(Locus.Unknown, header.Occurrences, header.Position, header.Lengths.Shortest, header.Lengths.Longest);
        int[] frequencies = MemoryMarshal.Cast<byte, int>(record[EdgeHeader.Bytes..^header.DocumentBytes]).ToArray();
        return new KeptEdge(edge, frequencies)
        {
            Documents = header.DocumentBytes == 0 ? null : record[^header.DocumentBytes..].ToArray(),
            Bases = edge.Longest <= Opening.MostBases ? header.Opening[..Bases.WordsFor(edge.Longest)].ToArray() : null,
            IsWantedStrand = edge.Shortest == edge.Longest,
        };
    }

    /// <summary>Merges the oldest runs by a tournament. Each record is valid until the next one is asked for.</summary>
    private IEnumerable<ReadOnlyMemory<byte>> Merge(int count, CancellationToken cancellation)
    {
        // The runs are the leaves, and every other node has the winner of its two children. A run that has ended is null.
        var winners = new Cursor?[2 * count];
        for (int leaf = count; leaf < winners.Length; leaf++)
        {
            var cursor = new Cursor(this, _runs.Dequeue(), task.Databases) { Leaf = leaf };
            winners[leaf] = cursor.MoveNext() ? cursor : null;
        }

        for (int node = count - 1; node > 0; node--)
        {
            winners[node] = Least(winners[2 * node], winners[(2 * node) + 1]);
        }

        while (count > 0 && winners[1] is { } least)
        {
            cancellation.ThrowIfCancellationRequested();
            yield return least.Record;
            Cursor? winner = winners[least.Leaf] = least.MoveNext() ? least : null;
            for (int node = least.Leaf; node > 1; node >>= 1)
            {
                winners[node >> 1] = winner = Least(winner, winners[node ^ 1]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Cursor? Least(Cursor? first, Cursor? second) => first is null || (second is not null && Compare(second.Header, first.Header) < 0) ? second : first;

    private sealed class Cursor(EdgeSorter sorter, List<Spool.Chunk> run, int databases)
    {
        private byte[] _buffer = [];
        private ReadOnlyMemory<byte> _unread;
        private int _nextChunk;
        private EdgeHeader _header;

        public int Leaf { get; init; }

        public ref readonly EdgeHeader Header => ref _header;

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

            _header = MemoryMarshal.Read<EdgeHeader>(_unread.Span);
            Record = _unread[..Header.RecordBytes(databases)];
            _unread = _unread[Record.Length..];
            return true;
        }
    }
}
