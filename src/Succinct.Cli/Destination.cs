using System.IO.Compression;
using Succinct.Export;

namespace Succinct.Cli;

/// <summary>Standard output, or a file that appears only when it is complete.</summary>
internal sealed class Destination : IDisposable
{
    private readonly string? _path;
    private readonly AtomicFile? _file;
    private readonly Stream _stream;

    public Destination(string? path, Stream standardOutput)
    {
        _path = path;
        try
        {
            _file = path is null ? null : new AtomicFile(path);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw Failure(exception);
        }

        _stream = new NamingStream(_file?.Stream ?? standardOutput, this);
    }

    public bool IsStandardOutput => _path is null;

    /// <summary>Lets a writer fill the destination, then completes it.</summary>
    public T Write<T>(Func<Stream, T> write)
    {
        T result;
        using (Stream? compressor = _path is not null && _path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase)
            ? new GZipStream(_stream, CompressionLevel.Fastest, leaveOpen: true)
            : null)
        {
            result = write(compressor ?? _stream);
        }

        try
        {
            _file?.Commit();
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw Failure(exception);
        }

        return result;
    }

    public void Dispose()
    {
        _stream.Dispose();
        _file?.Dispose();
    }

    private IOException Failure(Exception cause) =>
        new($"cannot write {_path ?? "to standard output"}: {cause.Message.TrimEnd('.')}. Choose a place with room that you may write to.", cause);

    /// <summary>Puts the destination's name on write errors, and on no others.</summary>
    private sealed class NamingStream(Stream stream, Destination destination) : WriteOnlyStream
    {
        public override void Write(ReadOnlySpan<byte> buffer)
        {
            try
            {
                stream.Write(buffer);
            }
            catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
            {
                // .NET reports a file-size limit as an argument out of range.
                throw destination.Failure(exception);
            }
        }
    }
}
