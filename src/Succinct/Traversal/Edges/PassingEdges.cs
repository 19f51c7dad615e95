using System.Runtime.InteropServices;

namespace Succinct.Traversal;

/// <summary>Edges in lexicographic order, in a <see cref="Spool"/>, to be read either way or searched.</summary>
internal sealed class PassingEdges(Spool spool, int databases)
{
    private const int UsualChunkBytes = 16 << 10;

    private readonly List<Spool.Chunk> _chunks = [];
    private readonly List<(long Row, int Length)> _firstStrings = [];
    private readonly int _recordBytes = EdgeRecord.Bytes(databases);
    private readonly byte[] _buffer = new byte[ChunkBytes(databases)];
    private int _filled;

    public long Count { get; private set; }

    public StringTotals Totals { get; private set; }

    private int PerChunk => _buffer.Length / _recordBytes;

    public static int ChunkBytes(int databases) => EdgeRecord.ChunkBytes(databases, UsualChunkBytes);

    public void Add(in Edge edge, ReadOnlySpan<int> frequencies)
    {
        if (_filled == 0)
        {
            _firstStrings.Add((edge.FirstRow, edge.Shortest));
        }

        EdgeRecord.Write(edge, frequencies, _buffer.AsSpan(_filled));
        Count++;
        Totals += StringTotals.Of(edge, frequencies);
        if ((_filled += _recordBytes) == _buffer.Length)
        {
            Finish();
        }
    }

    /// <summary>Must follow the last <see cref="Add"/>.</summary>
    public void Finish()
    {
        if (_filled > 0)
        {
            _chunks.Add(spool.Add(_buffer.AsSpan(0, _filled)));
            _filled = 0;
        }
    }

    public IEnumerable<KeptEdge> InOrder(CancellationToken cancellation)
    {
        var reader = new Reader(this);
        for (long i = 0; i < Count; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            yield return new KeptEdge(reader.EdgeAt(i), reader.FrequenciesAt(i).ToArray());
        }
    }

    /// <summary>Caches one chunk, so access is fast when edges are requested in ascending or descending order.</summary>
    internal sealed class Reader(PassingEdges edges)
    {
        private readonly byte[] _buffer = new byte[edges._buffer.Length];
        private byte[] _bytes = [];
        private long _first;
        private long _end;

        public Edge EdgeAt(long index) => EdgeRecord.EdgeOf(Record(index));

        public ReadOnlySpan<int> FrequenciesAt(long index) => EdgeRecord.FrequenciesOf(Record(index));

        /// <summary>The index of the edge that holds a string, or -1.</summary>
        public long Find(long firstRow, int length) =>
            LastBy(firstRow, length) is >= 0 and long index && EdgeAt(index) is var edge && edge.FirstRow == firstRow && length <= edge.Longest ? index : -1;

        /// <summary>The index of the last edge that starts no later than a string, or -1.</summary>
        public long LastBy(long firstRow, int length)
        {
            int found = CollectionsMarshal.AsSpan(edges._firstStrings).BinarySearch((firstRow, length));
            if (found == -1)
            {
                return -1;
            }

            long low = (long)(found < 0 ? ~found - 1 : found) * edges.PerChunk;
            for (long high = Math.Min(edges.Count, low + edges.PerChunk) - 1; low < high;)
            {
                long middle = (low + high + 1) >>> 1;
                Edge probe = EdgeAt(middle);
                (low, high) = probe.FirstRow < firstRow || (probe.FirstRow == firstRow && probe.Shortest <= length) ? (middle, high) : (low, middle - 1);
            }

            return low;
        }

        private ReadOnlySpan<byte> Record(long index)
        {
            if (index < _first || index >= _end)
            {
                int chunk = (int)(index / edges.PerChunk);
                _bytes = edges.Read(chunk, _buffer);
                _first = (long)chunk * edges.PerChunk;
                _end = _first + edges.PerChunk;
            }

            return _bytes.AsSpan((int)(index - _first) * edges._recordBytes, edges._recordBytes);
        }
    }

    private byte[] Read(int chunk, byte[] buffer) => spool.Read(_chunks[chunk], buffer);
}
