using System.Buffers.Binary;
using System.Diagnostics;
using System.IO.MemoryMappedFiles;
using CommunityToolkit.HighPerformance;
using Succinct.Basics;
using Succinct.Bits;

namespace Succinct.Index.Storage;

/// <summary>A saved index's container, mapped into memory. Each block's checksum is verified when it is first asked for.</summary>
/// <remarks>
/// Every view of a section refers to this object, and so keeps the file mapped. If it is never disposed, the mapping's
/// handle unmaps the file once the last view is unreachable.
/// </remarks>
internal sealed unsafe class MappedFile : IMemoryGuard, IDisposable
{
    private const int BlocksPerTask = 256;

    private readonly string _path;
    private readonly FileStream _file;
    private readonly ulong _lastChecksum;
    private readonly MemoryMappedViewAccessor _view;
    private readonly byte* _start;
    private readonly long _bodyBytes;
    private readonly bool[] _verified;
    private readonly Dictionary<long, (long Offset, long Bytes)> _sections = [];
    private DateTime _written;
    private volatile bool _isVerified;

    /// <exception cref="InputException">The file is missing, foreign, newer, cut short or damaged.</exception>
    public MappedFile(string path)
    {
        _path = path;
        _file = Open(path);
        try
        {
            (int sections, _bodyBytes) = ReadHeader(_file);
            _written = File.GetLastWriteTimeUtc(_file.SafeFileHandle);
            _verified = new bool[IndexFormat.BlocksIn(_bodyBytes)];
            using var mapping = MemoryMappedFile.CreateFromFile(_file, null, 0, MemoryMappedFileAccess.Read, HandleInheritability.None, leaveOpen: true);
            _view = mapping.CreateViewAccessor(0, 0, MemoryMappedFileAccess.Read);
            _start = (byte*)_view.SafeMemoryMappedViewHandle.DangerousGetHandle() + _view.PointerOffset;

            // The list of checksums ends with a checksum of the list itself.
            var checksums = new ReadOnlySpan<byte>(Checksums, sizeof(ulong) * _verified.Length);
            _lastChecksum = Checksums[_verified.Length];
            Require(IndexFormat.Checksum(checksums, _verified.Length) == _lastChecksum, "its checksums are wrong");
            ReadSectionTable(sections);
        }
        catch
        {
            _view?.Dispose();
            _file.Dispose();
            throw;
        }
    }

    public int Version { get; private set; }

    public bool IsParsed => Version is IndexFormat.PlainParseVersion or IndexFormat.ParsedVersion;

    public bool IsVerified => _isVerified;

    private ulong* Checksums => (ulong*)(_start + _bodyBytes);

    public bool Has(Section name) => _sections.ContainsKey(IndexFormat.TagOf(name));

    /// <summary>A section in place, not yet verified.</summary>
    public NativeBuffer<T> View<T>(Section name)
        where T : unmanaged
    {
        Require(_sections.TryGetValue(IndexFormat.TagOf(name), out (long Offset, long Bytes) section)
            && section.Bytes % sizeof(T) == 0, $"section {name} is missing or cut");
        return new NativeBuffer<T>((T*)(_start + section.Offset), section.Bytes / sizeof(T), this);
    }

    /// <summary>A small section in place, verified at once.</summary>
    public NativeBuffer<T> Table<T>(Section name)
        where T : unmanaged
    {
        NativeBuffer<T> table = View<T>(name);
        table.Verify(0, table.Length);
        return table;
    }

    public void Verify(void* start, long bytes)
    {
        Debug.Assert(!_view.SafeMemoryMappedViewHandle.IsClosed, "The file is no longer mapped.");
        long offset = (byte*)start - _start;
        if (offset < 0 || bytes > _bodyBytes - offset)
        {
            throw Damaged("it points outside itself");
        }

        for (long block = offset >> IndexFormat.BlockShift; block << IndexFormat.BlockShift < offset + bytes; block++)
        {
            if (!_verified[block])
            {
                VerifyBlock(block);
            }
        }
    }

    public void VerifyAll(Job job)
    {
        const long TaskBytes = BlocksPerTask * IndexFormat.BlockBytes;
        CheckForChange();
        int tasks = _isVerified ? 0 : (_verified.Length + BlocksPerTask - 1) / BlocksPerTask;
        job.ForEach(tasks, task =>
        {
            job.Report(Phase.Reading, (double)task / tasks);
            Verify(_start + (task * TaskBytes), Math.Min(TaskBytes, _bodyBytes - (task * TaskBytes)));
        });
        _isVerified = true;
    }

    public void Require(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw Damaged(otherwise);
        }
    }

    public InputException Damaged(string how) => new($"{_path}: the index is damaged ({how}). Copy it again, or rebuild it with 'succinct index'.");

    public void Dispose()
    {
        _view.Dispose();
        _file.Dispose();
    }

    private static FileStream Open(string path)
    {
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete, 0);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                Directory.Exists(path) ? $"{path}: this is a folder, not an index. Make one with 'succinct index'."
                : File.Exists(path) ? $"{path}: cannot be read. {exception.Message}"
                : $"{path}: no such file. Check the path.",
                exception);
        }
    }

    private (int Sections, long BodyBytes) ReadHeader(FileStream file)
    {
        if (!file.CanSeek || !BitConverter.IsLittleEndian)
        {
            throw new InputException($"{_path}: an index is mapped into memory, which needs an ordinary file and a little-endian machine.");
        }

        Span<byte> header = stackalloc byte[IndexFormat.HeaderBytes];
        int read = file.ReadAtLeast(header, header.Length, throwOnEndOfStream: false);
        if (read == 0 || !IndexFormat.Magic.StartsWith(header[..Math.Min(read, IndexFormat.Magic.Length)]))
        {
            throw new InputException(
                $"{_path}: this is not a Succinct index, or its start is damaged. Make one with 'succinct index'; it must not be compressed.");
        }

        Require(read == header.Length, "it is cut short");
        uint version = BinaryPrimitives.ReadUInt32LittleEndian(header[8..]);
        if (version > IndexFormat.NewestVersion)
        {
            throw new InputException($"{_path}: the index has format version {version}, and this release reads up to {IndexFormat.NewestVersion}. Upgrade Succinct, or rebuild the index.");
        }

        Version = (int)version;
        int sections = BinaryPrimitives.ReadInt32LittleEndian(header[12..]);
        long body = BinaryPrimitives.ReadInt64LittleEndian(header[16..]);
        Require(version > 0 && sections is > 0 and <= IndexFormat.MostSections
            && body is > 0 and < 1L << 44 && body % IndexFormat.Alignment == 0, "its header is wrong");
        long expected = body + (8 * (IndexFormat.BlocksIn(body) + 1));
        Require(file.Length == expected, $"{(file.Length < expected ? "it is cut short: " : "")}it has {file.Length} bytes where its header says {expected}");
        return (sections, body);
    }

    private void ReadSectionTable(int sections)
    {
        long end = IndexFormat.HeaderBytes + (sections * IndexFormat.SectionEntryBytes);
        Verify(_start, end);
        var table = new ReadOnlySpan2D<long>(_start + IndexFormat.HeaderBytes, height: sections, width: IndexFormat.SectionEntryBytes / sizeof(long), pitch: 0);
        for (int i = 0; i < sections; i++)
        {
            // A section has padding on both sides, which serves as the margins of its view.
            (long tag, long offset, long bytes) = (table[i, 0], table[i, 1], table[i, 2]);
            bool startFits = offset % IndexFormat.Alignment == 0 && offset >= end + IndexFormat.Alignment && offset < _bodyBytes;
            bool endFits = bytes >= 0 && bytes <= _bodyBytes - IndexFormat.Alignment - offset;
            Require(startFits && endFits && _sections.TryAdd(tag, (offset, bytes)), "its sections overlap");
            end = offset + bytes;
        }
    }

    /// <summary>Asks the file and not the mapping, whose pages may be gone. If only its time is new, every block is verified again.</summary>
    private void CheckForChange()
    {
        Span<byte> end = stackalloc byte[sizeof(ulong) + 1];
        if (RandomAccess.Read(_file.SafeFileHandle, end, _bodyBytes + (sizeof(ulong) * (long)_verified.Length)) != sizeof(ulong)
            || BinaryPrimitives.ReadUInt64LittleEndian(end) != _lastChecksum)
        {
            throw new InputException($"{_path}: the index was overwritten while it was read. Run again, and replace an index only by renaming a new file over it.");
        }

        DateTime written = File.GetLastWriteTimeUtc(_file.SafeFileHandle);
        if (written != _written)
        {
            Array.Clear(_verified);
            (_written, _isVerified) = (written, false);
        }
    }

    private void VerifyBlock(long block)
    {
        long offset = block << IndexFormat.BlockShift;
        int bytes = (int)Math.Min(IndexFormat.BlockBytes, _bodyBytes - offset);
        if (IndexFormat.Checksum(new ReadOnlySpan<byte>(_start + offset, bytes), block) != Checksums[block])
        {
            CheckForChange();
            throw Damaged($"bytes {offset} to {offset + bytes - 1} do not match their checksum");
        }

        _verified[block] = true;
    }
}
