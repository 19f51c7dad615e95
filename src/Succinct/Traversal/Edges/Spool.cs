using Succinct.Basics;

namespace Succinct.Traversal;

/// <summary>Stores chunks of bytes for later: in memory up to a budget, and then in a temporary file.</summary>
/// <remarks>It is thread-safe.</remarks>
internal sealed class Spool(int memoryBytes) : IDisposable
{
    private readonly Lock _gate = new();
    private FileStream? _file;
    private long _fileBytes;
    private long _heldBytes;

    /// <summary>About the most that the results of a text can take. It keeps the plan of a short text from allowing for full buffers.</summary>
    public static long MostBytesOf(long symbols) => 64 * symbols;

    /// <summary>The budget, and the chunks that are being filled.</summary>
    public static long BytesFor(int budget, long symbols) => Math.Min(budget + (1L << 20), MostBytesOf(symbols));

    public Chunk Add(ReadOnlySpan<byte> bytes)
    {
        try
        {
            lock (_gate)
            {
                if (_heldBytes + bytes.Length <= memoryBytes)
                {
                    _heldBytes += bytes.Length;
                    return new Chunk(bytes.ToArray(), 0, bytes.Length);
                }

                _file ??= CreateFile();
                RandomAccess.Write(_file.SafeFileHandle, bytes, _fileBytes);
                _fileBytes += bytes.Length;
                return new Chunk(null, _fileBytes - bytes.Length, bytes.Length);
            }
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException || IsTooLarge(exception))
        {
            throw NoRoom(exception);
        }
    }

    /// <summary>Fills a temporary file, which is gone once it is closed.</summary>
    public static FileStream WriteFile(Action<Stream> write)
    {
        FileStream? file = null;
        try
        {
            write(file = CreateFile());
            return file;
        }
        catch (Exception exception)
        {
            file?.Dispose();
            if (exception is IOException { InnerException: null } or UnauthorizedAccessException || IsTooLarge(exception))
            {
                throw NoRoom(exception);
            }

            throw;
        }
    }

    /// <summary>The chunk's bytes, read into <paramref name="buffer"/> where they are not in memory.</summary>
    public byte[] Read(Chunk chunk, byte[] buffer)
    {
        for (int done = 0, read; chunk.Held is null && done < chunk.Length; done += read)
        {
            read = RandomAccess.Read(_file!.SafeFileHandle, buffer.AsSpan(done, chunk.Length - done), chunk.Offset + done);
            if (read == 0)
            {
                throw new EndOfStreamException($"A temporary file in {Path.GetTempPath()} was cut short while in use.");
            }
        }

        return chunk.Held ?? buffer;
    }

    public void Dispose() => _file?.Dispose();

    // This is how .NET reports a limit on the size of files.
    private static bool IsTooLarge(Exception exception) => exception is ArgumentOutOfRangeException { ParamName: "value" } && Ulimit.FileBytes is not null;

    private static IOException NoRoom(Exception cause) => new(
        $"Cannot keep results in the temporary folder {Path.GetTempPath()}: "
        + (IsTooLarge(cause) ? $"{Ulimit.FileTooLarge}. Raise that limit." : $"{cause.Message} Point TMPDIR at a folder with room."),
        cause);

    /// <summary>The file is unlinked at once, so it disappears even if the process is killed.</summary>
    private static FileStream CreateFile()
    {
        string path = Path.GetTempFileName();
        bool windows = OperatingSystem.IsWindows();
        var file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None, 0, windows ? FileOptions.DeleteOnClose : FileOptions.None);
        if (!windows)
        {
            File.Delete(path);
        }

        return file;
    }

    internal readonly record struct Chunk(byte[]? Held, long Offset, int Length);
}
