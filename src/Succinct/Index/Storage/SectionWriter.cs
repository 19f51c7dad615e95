using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CommunityToolkit.HighPerformance;
using Succinct.Basics;
using Succinct.Bits;

namespace Succinct.Index.Storage;

/// <summary>Writes the container: a header, aligned sections, and a checksum for each block of all that.</summary>
internal sealed class SectionWriter(Stream stream, Job job)
{
    public const int BufferBytes = 16 * IndexFormat.BlockBytes;

    private readonly List<(Section Name, long Bytes, Action Write)> _sections = [];
    private readonly List<ulong> _checksums = [];
    private readonly byte[] _buffer = new byte[BufferBytes];
    private long _written;
    private long _bodyBytes;

    public void Add<T>(Section name, NativeBuffer<T> values)
        where T : unmanaged => _sections.Add((name, values.Bytes, () => Write(values)));

    public void Add<T>(Section name, T[] values)
        where T : unmanaged => _sections.Add((name, (long)values.Length * Unsafe.SizeOf<T>(), () => Write<T>(values)));

    /// <summary>Adds values that are worked out while they are written.</summary>
    public void Add<T>(Section name, long count, IEnumerable<T> values)
        where T : unmanaged => _sections.Add((name, count * Unsafe.SizeOf<T>(), () => WriteEach(values)));

    /// <summary>Adds numbered pieces that make up a known number of bytes.</summary>
    public void AddPieces(Section name, long bytes, int count, Func<int, ReadOnlySpan<byte>> piece) => _sections.Add((name, bytes, () => WriteEach(count, piece)));

    public void Finish(int version)
    {
        long[,] table = new long[_sections.Count, IndexFormat.SectionEntryBytes / sizeof(long)];
        _bodyBytes = PaddedEnd(IndexFormat.HeaderBytes + (_sections.Count * IndexFormat.SectionEntryBytes));
        for (int i = 0; i < _sections.Count; i++)
        {
            (table[i, 0], table[i, 1], table[i, 2]) = (IndexFormat.TagOf(_sections[i].Name), _bodyBytes, _sections[i].Bytes);
            _bodyBytes = PaddedEnd(_bodyBytes + _sections[i].Bytes);
        }

        Write(IndexFormat.Magic);
        Write([version, _sections.Count]);
        Write([_bodyBytes, .. table.AsSpan()]);
        Pad();
        foreach ((_, _, Action write) in _sections)
        {
            write();
            Pad();
        }

        Flush((int)(_written % BufferBytes));
        _checksums.Add(IndexFormat.Checksum(CollectionsMarshal.AsSpan(_checksums).AsBytes(), _checksums.Count));
        stream.Write(CollectionsMarshal.AsSpan(_checksums).AsBytes());
    }

    /// <summary>Rounds up to the alignment and adds one more unit of it, which a mapped view needs as its margin.</summary>
    private static long PaddedEnd(long end) => (end + (2 * IndexFormat.Alignment) - 1) & -IndexFormat.Alignment;

    private void Pad() => Write<byte>(new byte[PaddedEnd(_written) - _written]);

    private void WriteEach<T>(IEnumerable<T> values)
        where T : unmanaged
    {
        foreach (T value in values)
        {
            Write(new ReadOnlySpan<T>(in value));
        }
    }

    private void WriteEach(int count, Func<int, ReadOnlySpan<byte>> piece)
    {
        for (int i = 0; i < count; i++)
        {
            Write(piece(i));
        }
    }

    private void Write<T>(NativeBuffer<T> values)
        where T : unmanaged
    {
        for (long done = 0; done < values.Length; done += BufferBytes)
        {
            Write<T>(values.Slice(done, (int)Math.Min(BufferBytes, values.Length - done)));
        }
    }

    private void Write<T>(ReadOnlySpan<T> values)
        where T : unmanaged
    {
        for (ReadOnlySpan<byte> bytes = values.AsBytes(); !bytes.IsEmpty;)
        {
            int filled = (int)(_written % BufferBytes), count = Math.Min(bytes.Length, BufferBytes - filled);
            bytes[..count].CopyTo(_buffer.AsSpan(filled));
            bytes = bytes[count..];
            _written += count;
            if (filled + count == BufferBytes)
            {
                Flush(BufferBytes);
            }
        }
    }

    private void Flush(int count)
    {
        job.Cancellation.ThrowIfCancellationRequested();
        job.Report(Phase.Writing, (double)_written / _bodyBytes);
        for (int start = 0; start < count; start += IndexFormat.BlockBytes)
        {
            _checksums.Add(IndexFormat.Checksum(_buffer.AsSpan(start, Math.Min(IndexFormat.BlockBytes, count - start)), _checksums.Count));
        }

        stream.Write(_buffer, 0, count);
    }
}
