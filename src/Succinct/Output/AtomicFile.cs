using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Succinct.Output;

/// <summary>A file that appears under its name only when complete. Until then an older one stays whole.</summary>
/// <remarks>
/// On Linux it is written with no name at all, so even a kill leaves nothing. Where the file system cannot do that, it
/// has a hidden name ending in <c>.partial</c>. Devices, pipes and open streams are written directly.
/// </remarks>
internal sealed partial class AtomicFile : IDisposable
{
    private readonly Stream _stream;
    private readonly string _target;
    private readonly string? _partial;
    private readonly bool _unnamed;

    /// <exception cref="IOException">The file cannot be written there.</exception>
    public AtomicFile(string path)
    {
        _target = Path.GetFullPath(path);
        if (Directory.Exists(_target))
        {
            throw new IOException("it is a folder");
        }

        if (Destination.OpenInPlace(_target) is { } inPlace)
        {
            _stream = inPlace;
            return;
        }

        _target = Destination.NameToReplace(_target);
        string folder = Path.GetDirectoryName(_target)!;
        if (!Directory.Exists(folder))
        {
            throw new IOException($"there is no folder {folder}");
        }

        _partial = Path.Combine(folder, $".{Path.GetRandomFileName()}.partial");
        FileStream? unnamed = OpenUnnamed(folder);
        _unnamed = unnamed is not null;
        _stream = unnamed ?? new FileStream(_partial, FileMode.CreateNew, FileAccess.Write, FileShare.Read | FileShare.Delete, 0);
    }

    public Stream Stream => _stream;

    /// <summary>The folder whose disk takes the content; null where that is written in place.</summary>
    public string? Folder => Path.GetDirectoryName(_partial);

    public void Commit()
    {
        if (_partial is null || _stream is not FileStream file)
        {
            return;
        }

        file.Flush(flushToDisk: true);
        if (!OperatingSystem.IsWindows() && File.Exists(_target))
        {
            File.SetUnixFileMode(file.SafeFileHandle, File.GetUnixFileMode(_target));
        }

        const int WorkingFolder = -100, FollowLink = 0x400;
        if (_unnamed && Link(WorkingFolder, $"/proc/self/fd/{file.SafeFileHandle.DangerousGetHandle()}", WorkingFolder, _partial, FollowLink) != 0)
        {
            throw new IOException(Marshal.GetLastPInvokeErrorMessage());
        }

        _stream.Dispose();
        File.Move(_partial, _target, overwrite: true);
    }

    public void Dispose()
    {
        _stream.Dispose();
        if (File.Exists(_partial))
        {
            File.Delete(_partial);
        }
    }

    private static FileStream? OpenUnnamed(string folder)
    {
        // O_TMPFILE | O_WRONLY. The first differs between architectures.
        int flags = RuntimeInformation.ProcessArchitecture switch { Architecture.X64 => 0x410001, Architecture.Arm64 => 0x404001, _ => 0 };
        const int ReadAndWriteForAll = 0b110_110_110;
        int descriptor = OperatingSystem.IsLinux() && flags != 0 && Directory.Exists("/proc/self/fd") ? Open(folder, flags, ReadAndWriteForAll) : -1;
        return descriptor < 0 ? null : new FileStream(new SafeFileHandle(descriptor, ownsHandle: true), FileAccess.Write, 0);
    }

    [LibraryImport("libc", EntryPoint = "open", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Open(string path, int flags, int mode);

    [LibraryImport("libc", EntryPoint = "linkat", StringMarshalling = StringMarshalling.Utf8, SetLastError = true)]
    private static partial int Link(int fromFolder, string from, int toFolder, string to, int flags);
}
