using Succinct.Basics;
using Succinct.Input.Streams;

namespace Succinct.Input.Sources;

/// <summary>A file, a pipe, standard input or a caller's stream. Peeking at its start consumes nothing, even from a pipe.</summary>
/// <param name="path">Where the file is, or the name of the stream.</param>
/// <param name="anyBytes">Whether zero bytes may be content.</param>
/// <param name="stream">The content, if it is not to be opened by its path. It is left open.</param>
internal sealed class InputFile(string path, bool anyBytes = false, Stream? stream = null) : IDisposable
{
    public const string StandardInput = "-";

    private LineReader? _open;
    private Stream? _source;

    /// <summary>From the first opening, so that a change between two passes is noticed too.</summary>
    private FileStamp? _stamp;

    public string Path => path;

    /// <summary>Whether <see cref="Path"/> is only a name, and not a place in the file system.</summary>
    public bool IsStream => stream is not null;

    /// <summary>Where the file lies in an archive. Its <see cref="Path"/> is then the archive's, followed by its own.</summary>
    public ArchiveMember? Member { get; init; }

    /// <summary>Whether it can be read only once.</summary>
    public bool IsPipe => Member is null && (IsStream || path == StandardInput || FileStatus.Of(path) is { IsRegular: false });

    /// <summary>Its own path, or that of its archive.</summary>
    public string StoredPath => Member?.Archive.Path ?? path;

    /// <summary>The file at that path, past any links; null for a pipe.</summary>
    public FileInfo? Stored =>
        IsPipe ? null : File.ResolveLinkTarget(System.IO.Path.GetFullPath(StoredPath), returnFinalTarget: true) as FileInfo ?? new FileInfo(StoredPath);

    public long StoredBytes => Stored is { Exists: true } file ? file.Length : 0;

    /// <summary>What a look at its start showed. It is kept, because a member of a tar is costly to open again.</summary>
    public Glance? Seen { get; set; }

    /// <summary>The name in messages.</summary>
    public string Name => !IsStream && path == StandardInput ? "standard input" : Wording.Printable(path);

    /// <summary>Whether a file exists. Unlike <see cref="File.Exists"/>, this is false for a dangling link.</summary>
    public static bool Exists(string path)
    {
        try
        {
            // Asking for the mode follows links without opening the file, which would disturb a pipe.
            return File.Exists(path) && (OperatingSystem.IsWindows() || File.GetUnixFileMode(path) >= UnixFileMode.None);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    /// <summary>Whether it has content that a look does not use up. A pipe has no length, and opening one could wait for ever.</summary>
    public bool CanLookAt() => Member is not null
        || (!IsStream && path != StandardInput && Exists(path) && Stored is { Exists: true, Length: > 0 });

    /// <summary>Decides something from the file's first bytes, decoded.</summary>
    public T Peek<T>(Func<ReadOnlySpan<byte>, T> look) => Use(lines => look(lines.Ahead), keepPipe: true);

    /// <summary>Reads the file, and adds its name and the line number to any error.</summary>
    public T Read<T>(Func<LineReader, T> read) => Use(read, keepPipe: false);

    /// <summary>Whether the file that is being read could be read again.</summary>
    public bool CanReopen(LineReader lines) => Member is not null || lines.CanReopen;

    /// <summary>For those who read an ordinary file by its path. They call it before and after.</summary>
    /// <exception cref="InputException">The file has changed since it was first opened.</exception>
    public void CheckUnchanged()
    {
        using var file = (FileStream)OpenStream();
        if (FileStamp.Of(file) is var now && (_stamp ??= now) != now)
        {
            throw Changed();
        }
    }

    public void Dispose()
    {
        _open?.Dispose();
        (_open, _source) = (null, null);
    }

    private T Use<T>(Func<LineReader, T> action, bool keepPipe)
    {
        bool keep = false;
        try
        {
            _open ??= new LineReader(stream ?? OpenStamped(), Name, anyBytes, leaveOpen: IsStream);
            T result = action(_open);
            keep = keepPipe && !CanReopen(_open);
            return HasChanged() ? throw Changed() : result;
        }
        catch (LineFaultException fault)
        {
            throw HasChanged() ? Changed() : fault.In(Name, _open!.Number);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new InputException(Name + exception switch
            {
                _ when IsStream => $": cannot be read. {exception.Message}",
                FileNotFoundException or DirectoryNotFoundException => ": no such file. Check the path.",
                _ when Directory.Exists(path) => ": this is a folder. Name a file.",
                UnauthorizedAccessException => ": permission denied. Make the file readable.",
                _ => $": cannot be read. {exception.Message}",
            }, exception);
        }
        finally
        {
            if (!keep)
            {
                Dispose();
            }
        }
    }

    private bool HasChanged() => Member?.Archive.HasChanged() ?? (_stamp is not null && Stamp() != _stamp);

    private InputException Changed() =>
        new($"{Wording.Printable(Member?.Archive.Path ?? Name)}: the file changed while it was being read. Run the command again once it is complete.");

    private FileStamp? Stamp() => _source is FileStream file ? FileStamp.Of(file) : Member is null ? FileStamp.OfStandardInput() : null;

    private Stream OpenStamped()
    {
        _source = OpenStream();
        _stamp ??= Stamp();
        return _source;
    }

    private Stream OpenStream() => path switch
    {
        _ when Member is not null => Member.Archive.Open(Member),
        StandardInput => Console.OpenStandardInput(),
        "" => throw new FileNotFoundException(),
        _ => new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0, FileOptions.SequentialScan),
    };
}
