using System.Buffers.Binary;
using System.IO.Hashing;

namespace Succinct.Running.Parts;

/// <summary>One part's result, in an open file: a header, entries in lexicographic order, and a checksum.</summary>
/// <param name="file">The file, which it takes over.</param>
/// <param name="hasRows">Whether it is the anchor's own.</param>
internal sealed class Table(FileStream file, bool hasRows) : IDisposable
{
    public const int Version = 1;
    public const int HeaderBytes = 32;
    public const int CursorBytes = 8 << 10;

    public static byte[] Header(UInt128 key, bool hasRows)
    {
        byte[] header = new byte[HeaderBytes];
        "SUCCPART"u8.CopyTo(header);
        BinaryPrimitives.WriteInt32LittleEndian(header.AsSpan(8), Version);
        BinaryPrimitives.WriteInt32LittleEndian(header.AsSpan(12), hasRows ? 1 : 0);
        BinaryPrimitives.WriteUInt128LittleEndian(header.AsSpan(16), key);
        return header;
    }

    /// <summary>Whether the table is complete, has this version, and was made for the task with that key.</summary>
    public bool IsValid(UInt128 key, CancellationToken cancellation)
    {
        long end = file.Length - sizeof(ulong);
        byte[] buffer = new byte[1 << 16];
        if (end < HeaderBytes || !Read(buffer.AsSpan(0, HeaderBytes), 0).SequenceEqual(Header(key, hasRows)))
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

    public Cursor Open() => new(this, new EntryCoder(hasRows), file.Length - sizeof(ulong));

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

    /// <summary>Reads the entries once, in order.</summary>
    internal sealed class Cursor(Table table, EntryCoder coder, long end)
    {
        private readonly byte[] _buffer = new byte[CursorBytes];
        private EntryCoder _coder = coder;
        private TableEntry _current = new(-1, 0, 0, 0, 0);
        private long _unread = HeaderBytes;
        private int _offset;
        private int _filled;

        public ref readonly TableEntry Current => ref _current;

        public bool MoveNext()
        {
            if (_filled - _offset < EntryCoder.MostBytes && _unread < end)
            {
                int held = _filled - _offset, wanted = (int)Math.Min(CursorBytes - held, end - _unread);
                _buffer.AsSpan(_offset, held).CopyTo(_buffer);
                table.Read(_buffer.AsSpan(held, wanted), _unread);
                (_offset, _filled, _unread) = (0, held + wanted, _unread + wanted);
            }

            _current = _offset < _filled ? _coder.Read(_buffer, ref _offset) : new TableEntry(long.MaxValue, 0, 0, 0, 0);
            return _current.Rank != long.MaxValue;
        }

        /// <summary>The frequency of a string that is no earlier than the last one asked for; zero where it has no entry.</summary>
        /// <returns>The frequency, and the greatest length up to which longer strings of that rank have the same frequency.</returns>
        public (int Frequency, int Longest) Seek(long rank, int length)
        {
            while (_current.Rank < rank || (_current.Rank == rank && _current.Longest < length))
            {
                MoveNext();
            }

            return _current.Rank > rank ? (0, int.MaxValue) : _current.Shortest > length ? (0, _current.Shortest - 1) : (_current.Frequency, _current.Longest);
        }
    }
}
