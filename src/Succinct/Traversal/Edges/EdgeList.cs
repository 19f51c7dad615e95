namespace Succinct.Traversal;

/// <summary>Edges with their frequencies, kept in a <see cref="Spool"/> and read back last first.</summary>
/// <remarks>The traversal runs from the last row to the first, which makes its post-order the reverse of lexicographic order.</remarks>
internal sealed class EdgeList(Spool spool, int databases) : IEdgeSink
{
    private readonly List<Spool.Chunk> _chunks = [];
    private readonly int _recordBytes = EdgeRecord.Bytes(databases);
    private int _filled;

    public StringTotals Totals { get; private set; }

    /// <summary>Makes the buffer that one thread needs to add to lists or to read them.</summary>
    public static byte[] MakeBuffer(int databases) => new byte[EdgeRecord.ChunkBytes(databases, 64 << 10)];

    public void Add(in Edge edge, ReadOnlySpan<int> frequencies, byte[] buffer)
    {
        EdgeRecord.Write(edge, frequencies, buffer.AsSpan(_filled));
        Totals += StringTotals.Of(edge, frequencies);
        _filled += _recordBytes;
        if (_filled == buffer.Length)
        {
            Flush(buffer);
        }
    }

    public void Flush(byte[] buffer)
    {
        if (_filled > 0)
        {
            _chunks.Add(spool.Add(buffer.AsSpan(0, _filled)));
            _filled = 0;
        }
    }

    public IEnumerable<KeptEdge> ReadBackwards(byte[] buffer)
    {
        for (int chunk = _chunks.Count - 1; chunk >= 0; chunk--)
        {
            byte[] bytes = spool.Read(_chunks[chunk], buffer);
            for (int start = _chunks[chunk].Length - _recordBytes; start >= 0; start -= _recordBytes)
            {
                ReadOnlySpan<byte> record = bytes.AsSpan(start, _recordBytes);
                yield return new KeptEdge(EdgeRecord.EdgeOf(record), EdgeRecord.FrequenciesOf(record).ToArray());
            }
        }
    }
}
