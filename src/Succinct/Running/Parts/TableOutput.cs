using System.Buffers.Binary;
using System.IO.Hashing;

namespace Succinct.Running.Parts;

/// <summary>Writes the bytes of a table: its header, what the caller puts in the buffer, and the checksum.</summary>
internal sealed class TableOutput
{
    private readonly Stream _stream;
    private readonly XxHash3 _checksum = new();
    private int _filled = TableHeader.Bytes;

    public TableOutput(Stream stream, TableHeader header)
    {
        _stream = stream;
        header.ToBytes().CopyTo(Buffer, 0);
    }

    public byte[] Buffer { get; } = new byte[1 << 16];

    /// <summary>Makes room for some bytes.</summary>
    /// <returns>Where they go in <see cref="Buffer"/>. The caller advances it.</returns>
    public ref int Reserve(int bytes)
    {
        if (_filled > Buffer.Length - bytes)
        {
            Flush();
        }

        return ref _filled;
    }

    public void Finish()
    {
        Flush();
        BinaryPrimitives.WriteUInt64LittleEndian(Buffer, _checksum.GetCurrentHashAsUInt64());
        _stream.Write(Buffer, 0, sizeof(ulong));
    }

    private void Flush()
    {
        _checksum.Append(Buffer.AsSpan(0, _filled));
        _stream.Write(Buffer, 0, _filled);
        _filled = 0;
    }
}
