using System.Buffers;
using Succinct.Basics;
using Succinct.Traversal;

namespace Succinct.Gwas;

/// <summary>Packed sets that wait in a spool under their numbers. They are read back chunk by chunk on many threads, or singly.</summary>
internal sealed class SetSpool(int memoryBytes) : IDisposable
{
    private const int ChunkBytes = 64 << 10;
    private const int LongestHeader = 10;

    private readonly Spool _spool = new(memoryBytes);
    private readonly List<Spool.Chunk> _chunks = [];
    private readonly List<Writer> _writers = [];
    private (int Chunk, ushort Offset, ushort Length)[] _places = [];

    public delegate void Visitor(int number, ReadOnlySpan<byte> packed);

    private delegate void RecordVisitor(int number, int offset, ReadOnlySpan<byte> packed);

    public int Chunks => _chunks.Count;

    /// <summary>Gives one thread a writer of its own.</summary>
    public Writer Open()
    {
        lock (_writers)
        {
            _writers.Add(new Writer(this));
            return _writers[^1];
        }
    }

    /// <summary>Ends the writing, and notes where each of the sets lies.</summary>
    public void Close(int sets, Job job)
    {
        _writers.ForEach(writer => writer.Flush());
        _writers.Clear();
        _places = new (int, ushort, ushort)[sets];
        job.ForEach(Chunks, chunk => ReadRecords(chunk, (number, offset, packed) => _places[number] = (chunk, (ushort)offset, checked((ushort)packed.Length))));
    }

    public void Read(int chunk, Visitor visit) => ReadRecords(chunk, (number, _, packed) => visit(number, packed));

    public ReadOnlySpan<byte> Find(int number)
    {
        (int place, int offset, int length) = _places[number];
        Spool.Chunk chunk = _chunks[place];
        return chunk.Held is { } held ? held.AsSpan(offset, length)
            : _spool.Read(chunk with { Offset = chunk.Offset + offset, Length = length }, new byte[length]);
    }

    public void Dispose() => _spool.Dispose();

    private void ReadRecords(int chunk, RecordVisitor visit)
    {
        byte[] buffer = ArrayPool<byte>.Shared.Rent(ChunkBytes);
        ReadOnlySpan<byte> records = _spool.Read(_chunks[chunk], buffer).AsSpan(0, _chunks[chunk].Length);
        for (int offset = 0, length; offset < records.Length; offset += length)
        {
            int number = (int)Leb128.Read(records, ref offset);
            length = (int)Leb128.Read(records, ref offset);
            visit(number, offset, records.Slice(offset, length));
        }

        ArrayPool<byte>.Shared.Return(buffer);
    }

    internal sealed class Writer(SetSpool owner)
    {
        private readonly byte[] _records = new byte[ChunkBytes];
        private int _filled;

        /// <summary>A set of at most half of <see cref="GwasOptions.MostSamples"/> always fits in a chunk.</summary>
        public void Add(int number, ReadOnlySpan<byte> packed)
        {
            if (_filled + LongestHeader + packed.Length >= ChunkBytes)
            {
                Flush();
            }

            Leb128.Write(number, _records, ref _filled);
            Leb128.Write(packed.Length, _records, ref _filled);
            packed.CopyTo(_records.AsSpan(_filled));
            _filled += packed.Length;
        }

        public void Flush()
        {
            Spool.Chunk chunk = owner._spool.Add(_records.AsSpan(0, _filled));
            _filled = 0;
            lock (owner._chunks)
            {
                owner._chunks.Add(chunk);
            }
        }
    }
}
