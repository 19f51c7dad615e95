using Succinct.Basics;
using Succinct.Output;

namespace Succinct;

/// <summary>A file that appears under its name only when it is committed. Until then an older one stays whole.</summary>
/// <remarks>A name that ends in <c>.gz</c> is compressed. Every <see cref="IOException"/> names the file.</remarks>
public sealed class OutputFile : IDisposable
{
    private readonly string _path;
    private readonly AtomicFile _file;

    /// <summary>Starts the file, so that a place that cannot be written is known before any long work.</summary>
    /// <param name="path">The name that it will have.</param>
    /// <param name="threads">The threads that compress; all cores when null.</param>
    public OutputFile(string path, int? threads = null)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        ArgumentOutOfRangeException.ThrowIfLessThan(threads ?? 1, 1, nameof(threads));
        _path = path;
        try
        {
            _file = new AtomicFile(path);
        }
        catch (Exception exception) when (IsWriteFailure(exception))
        {
            throw Named(exception);
        }

        Stream = new NamingStream(this);
        Stream = path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? new ParallelGzipStream(Stream, threads ?? Environment.ProcessorCount) : Stream;
    }

    /// <summary>Takes the content.</summary>
    public Stream Stream { get; }

    /// <summary>The folder whose disk takes the content, once links are followed. It is null for a device, a pipe or an open stream.</summary>
    public string? Folder => _file.Folder;

    /// <summary>Compresses on no more than these threads, such as <see cref="RunPlan.Threads"/>. Call it before the first write.</summary>
    /// <param name="threads">At least one.</param>
    /// <exception cref="InvalidOperationException">Compression has begun.</exception>
    public void LimitThreads(int threads)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(threads, 1);
        (Stream as ParallelGzipStream)?.LimitThreads(threads);
    }

    /// <summary>Completes the file, and gives it its name.</summary>
    public void Commit()
    {
        (Stream as ParallelGzipStream)?.Complete();
        try
        {
            _file.Commit();
        }
        catch (Exception exception) when (IsWriteFailure(exception))
        {
            throw Named(exception);
        }
    }

    /// <summary>Drops the file unless it was committed.</summary>
    public void Dispose()
    {
        Stream.Dispose();
        _file.Dispose();
    }

    // .NET reports a file-size limit as an argument out of range.
    private static bool IsWriteFailure(Exception exception) => exception is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException;

    private IOException Named(Exception cause) => new(
        cause is ArgumentOutOfRangeException
            ? $"cannot write {_path}: {Ulimit.FileTooLarge}. Raise that limit, or write less."
            : $"cannot write {_path}: {cause.Message.TrimEnd('.')}. Name a file in a folder that you may write to, with room for it.",
        cause);

    private sealed class NamingStream(OutputFile owner) : WriteOnlyStream
    {
        public override void Write(ReadOnlySpan<byte> buffer)
        {
            try
            {
                owner._file.Stream.Write(buffer);
            }
            catch (Exception exception) when (IsWriteFailure(exception))
            {
                throw owner.Named(exception);
            }
        }
    }
}
