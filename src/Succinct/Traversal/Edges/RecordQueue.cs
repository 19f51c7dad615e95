using System.Runtime.InteropServices;

namespace Succinct.Traversal;

/// <summary>Records of any size that wait in a <see cref="Spool"/>, and are read back once in their order. It is not thread-safe.</summary>
internal sealed class RecordQueue(Spool spool, int chunkBytes)
{
    private readonly List<Spool.Chunk> _chunks = [];
    private byte[] _buffer = [];
    private int _filled;

    /// <summary>Makes room for a record, which the caller fills before the next call.</summary>
    public Span<byte> Add(int bytes)
    {
        int needed = sizeof(int) + bytes;
        if (_filled + needed > _buffer.Length)
        {
            Flush();
            _buffer = _buffer.Length >= needed ? _buffer : new byte[Math.Max(needed, chunkBytes)];
        }

        MemoryMarshal.Write(_buffer.AsSpan(_filled), bytes);
        _filled += needed;
        return _buffer.AsSpan(_filled - bytes, bytes);
    }

    /// <summary>Each record is valid until the next one is asked for.</summary>
    public IEnumerable<ReadOnlyMemory<byte>> Drain()
    {
        Flush();
        foreach (Spool.Chunk chunk in _chunks)
        {
            byte[] bytes = spool.Read(chunk, _buffer);
            for (int start = 0, length; start < chunk.Length; start += sizeof(int) + length)
            {
                length = MemoryMarshal.Read<int>(bytes.AsSpan(start));
                yield return bytes.AsMemory(start + sizeof(int), length);
            }
        }
    }

    private void Flush()
    {
        if (_filled > 0)
        {
            _chunks.Add(spool.Add(_buffer.AsSpan(0, _filled)));
            _filled = 0;
        }
    }
}
