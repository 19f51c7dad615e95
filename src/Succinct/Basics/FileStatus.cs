using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Succinct.Basics;

/// <summary>What a path opens, whatever links, case or mounts it is spelled with. Two are equal if they are the same file.</summary>
/// <param name="Device">The file system.</param>
/// <param name="Number">The file's number in it.</param>
/// <param name="IsRegular">False for a folder, a device, a pipe and a socket.</param>
internal readonly partial record struct FileStatus(long Device, long Number, bool IsRegular)
{
    // The runtime's own wrapper has one layout on every Unix, which libc's stat has not.
    private const string Runtime = "libSystem.Native";

    /// <returns>Null where there is no such file.</returns>
    public static FileStatus? Of(string path) => OperatingSystem.IsWindows() ? OnWindows(path) : Stat(path, out UnixStatus status) == 0 ? From(status) : null;

    /// <summary>The same for a descriptor on Unix.</summary>
    public static FileStatus? Of(int descriptor) => !OperatingSystem.IsWindows() && Stat(descriptor, out UnixStatus status) == 0 ? From(status) : null;

    private static FileStatus From(in UnixStatus status) => new(status.Device, status.Number, IsRegular: (status.Mode & 0xF000) == 0x8000);

    private static FileStatus? OnWindows(string path)
    {
        try
        {
            // NUL, CON and named pipes all resolve to this prefix.
            if (Path.GetFullPath(path).StartsWith(@"\\.\", StringComparison.Ordinal))
            {
                return new FileStatus(0, 0, IsRegular: false);
            }

            using SafeFileHandle file = File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);
            return GetFileInformationByHandle(file, out WindowsStatus status) != 0 ? new FileStatus(status.Volume, status.Number, IsRegular: true) : null;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return null;
        }
    }

    [LibraryImport(Runtime, EntryPoint = "SystemNative_Stat", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Stat(string path, out UnixStatus status);

    [LibraryImport(Runtime, EntryPoint = "SystemNative_FStat")]
    private static partial int Stat(nint descriptor, out UnixStatus status);

    [LibraryImport("kernel32")]
    private static partial int GetFileInformationByHandle(SafeFileHandle file, out WindowsStatus status);

    [StructLayout(LayoutKind.Explicit, Size = 256)]
    private struct UnixStatus
    {
        [FieldOffset(4)]
        public int Mode;

        [FieldOffset(88)]
        public long Device;

        [FieldOffset(104)]
        public long Number;
    }

    [StructLayout(LayoutKind.Explicit, Size = 56)]
    private struct WindowsStatus
    {
        [FieldOffset(28)]
        public uint Volume;

        [FieldOffset(44)]
        public long Number;
    }
}
