using System.Buffers.Binary;
using System.IO.Hashing;

namespace Succinct.Running.Parts;

/// <summary>What a table starts with, which says what it holds.</summary>
/// <param name="Version">1 for a part in the sampled form, and 2 for one in the parsed form.</param>
/// <param name="HasRows">Whether it is an anchor's own table.</param>
/// <param name="Key">A hash of all that its content depends on.</param>
internal readonly record struct TableHeader(int Version, bool HasRows, UInt128 Key)
{
    public const int Bytes = 32;

    public byte[] ToBytes()
    {
        byte[] header = new byte[Bytes];
        "SUCCPART"u8.CopyTo(header);
        BinaryPrimitives.WriteInt32LittleEndian(header.AsSpan(8), Version);
        BinaryPrimitives.WriteInt32LittleEndian(header.AsSpan(12), HasRows ? 1 : 0);
        BinaryPrimitives.WriteUInt128LittleEndian(header.AsSpan(16), Key);
        return header;
    }
}

/// <summary>One part's result, in an open file: a header, entries in lexicographic order, and a checksum.</summary>
/// <param name="file">The file, which it takes over.</param>
/// <param name="header">What it should hold.</param>
internal sealed class Table(FileStream file, TableHeader header) : IDisposable
{
    public const int ReaderBytes = 8 << 10;

    public TableHeader Header => header;

    /// <summary>Reads of an index are unchecked, so a table's entries are validated even if its checksum is right.</summary>
    public static InputException Foreign() => new("A table in the work folder does not belong to these sequences. Empty the folder, and run the command again.");

    /// <summary>Whether the table is complete, and has the header that it should.</summary>
    public bool IsValid(CancellationToken cancellation)
    {
        long end = file.Length - sizeof(ulong);
        byte[] buffer = new byte[1 << 16];
        if (end < TableHeader.Bytes || !Read(buffer.AsSpan(0, TableHeader.Bytes), 0).SequenceEqual(header.ToBytes()))
        {
            return false;
        }

        var checksum = new XxHash3();
        for (long offset = 0; offset < end; offset += buffer.Length)
        {
            cancellation.ThrowIfCancellationRequested();
            checksum.Append(Read(buffer.AsSpan(0, (int)Math.Min(buffer.Length, end - offset)), offset));
        }

        return BinaryPrimitives.ReadUInt64LittleEndian(Read(buffer.AsSpan(0, sizeof(ulong)), end)) == checksum.GetCurrentHashAsUInt64();
    }

    public Reader Open() => new(this, file.Length - sizeof(ulong));

    public void Dispose() => file.Dispose();

    private Span<byte> Read(Span<byte> target, long offset)
    {
        for (int done = 0, read; done < target.Length; done += read)
        {
            read = RandomAccess.Read(file.SafeFileHandle, target[done..], offset + done);
            if (read == 0)
            {
                throw new EndOfStreamException($"{file.Name} was cut short while in use. Run the command again.");
            }
        }

        return target;
    }

    /// <summary>Reads the bytes of the entries once, in order.</summary>
    internal sealed class Reader(Table table, long end)
    {
        private long _unread = TableHeader.Bytes;
        private int _offset;
        private int _filled;

        public byte[] Buffer { get; } = new byte[ReaderBytes];

        /// <summary>Where the next entry starts in <see cref="Buffer"/>. The caller advances it.</summary>
        public ref int Offset => ref _offset;

        /// <summary>Makes sure that the buffer holds some more bytes, or all that are left.</summary>
        /// <returns>Whether any is left.</returns>
        public bool Fill(int bytes)
        {
            if (_filled - _offset < bytes && _unread < end)
            {
                int held = _filled - _offset, wanted = (int)Math.Min(ReaderBytes - held, end - _unread);
                Buffer.AsSpan(_offset, held).CopyTo(Buffer);
                table.Read(Buffer.AsSpan(held, wanted), _unread);
                (_offset, _filled, _unread) = (0, held + wanted, _unread + wanted);
            }

            return _offset < _filled;
        }
    }
}
