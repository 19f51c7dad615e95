using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;
using Succinct.Basics;

namespace Succinct.Cli.Hosting;

/// <summary>Has Linux hold back a program that opens a saved index for writing, until this run has stopped with an error.</summary>
/// <remarks>
/// The index is mapped, and .NET cannot recover from reading a page that has been cut off. A lease is granted only to the
/// file's owner, and not by every file system.
/// </remarks>
internal sealed partial class IndexLease : IDisposable
{
    private const int SetLease = 1024, GetLease = 1025, ForReading = 0, Released = 2;
    private const PosixSignal LeaseBroken = (PosixSignal)29;

    private readonly SafeFileHandle _file;
    private readonly PosixSignalRegistration _signal;

    private IndexLease(SafeFileHandle file, Action onWriter)
    {
        _file = file;
        _signal = PosixSignalRegistration.Create(LeaseBroken, context =>
        {
            context.Cancel = true;
            try
            {
                Answer(onWriter);
            }
            catch (ObjectDisposedException)
            {
                // The run has ended meanwhile.
            }
        });
        _ = Control(file, SetLease, ForReading);
    }

    /// <param name="path">The index.</param>
    /// <param name="onWriter">Called on another thread once a writer waits.</param>
    /// <returns>Null on other systems, and where the path is no file that can be read.</returns>
    public static IndexLease? Take(string path, Action onWriter)
    {
        try
        {
            return OperatingSystem.IsLinux() && FileStatus.Of(path) is { IsRegular: true }
                ? new IndexLease(File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete), onWriter)
                : null;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            // Opening it as an index will say why.
            return null;
        }
    }

    public void Dispose()
    {
        _file.Dispose();
        _signal.Dispose();
    }

    private void Answer(Action onWriter)
    {
        if (Control(_file, GetLease, 0) != Released)
        {
            return;
        }

        // A program that does not wait, such as touch, has been turned away. The lease is renewed unless a writer has the file open.
        Thread.Sleep(TimeSpan.FromMilliseconds(100));
        if (Control(_file, SetLease, ForReading) != 0 && (HasWaiter() || Control(_file, SetLease, Released) != 0 || Control(_file, SetLease, ForReading) != 0))
        {
            onWriter();
        }
    }

    /// <summary>The kernel lists a waiter with an arrow, under the lock that it waits for.</summary>
    private static bool HasWaiter() => File.ReadLines("/proc/locks").Any(line => line.Contains("-> LEASE", StringComparison.Ordinal));

    [LibraryImport("libc", EntryPoint = "fcntl")]
    private static partial int Control(SafeFileHandle file, int command, int argument);
}
