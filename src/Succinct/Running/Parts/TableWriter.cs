using System.Buffers.Binary;
using System.IO.Hashing;

namespace Succinct.Running.Parts;

/// <summary>Writes a table. Entries that continue each other are joined, so its bytes do not depend on threads or rates.</summary>
internal sealed class TableWriter
{
    private readonly Stream _stream;
    private readonly XxHash3 _checksum = new();
    private readonly byte[] _buffer = new byte[1 << 16];
    private EntryCoder _coder;
    private TableEntry? _pending;
    private int _filled = Table.HeaderBytes;

    public TableWriter(Stream stream, UInt128 key, bool hasRows)
    {
        (_stream, _coder) = (stream, new EntryCoder(hasRows));
        Table.Header(key, hasRows).CopyTo(_buffer, 0);
    }

    public void Add(in TableEntry entry)
    {
        if (_pending is { } pending && pending.IsContinuedBy(entry))
        {
            _pending = pending with { Longest = entry.Longest };
        }
        else
        {
            WritePending();
            _pending = entry;
        }
    }

    public void Finish()
    {
        WritePending();
        Flush();
        BinaryPrimitives.WriteUInt64LittleEndian(_buffer, _checksum.GetCurrentHashAsUInt64());
        _stream.Write(_buffer, 0, sizeof(ulong));
    }

    private void WritePending()
    {
        if (_pending is { } pending)
        {
            _coder.Write(pending, _buffer, ref _filled);
        }

        if (_filled > _buffer.Length - EntryCoder.MostBytes)
        {
            Flush();
        }
    }

    private void Flush()
    {
        _checksum.Append(_buffer.AsSpan(0, _filled));
        _stream.Write(_buffer, 0, _filled);
        _filled = 0;
    }
}
