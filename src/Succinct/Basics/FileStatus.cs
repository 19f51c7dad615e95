using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Succinct.Basics;

/// <summary>What a path opens, whatever links, case or mounts it is spelled with. Two are equal if they are the same file.</summary>
/// <param name="Device">The file system.</param>
/// <param name="Number">The file's number in it.</param>
/// <param name="IsRegular">False for a folder, a device, a pipe and a socket.</param>
internal readonly partial record struct FileStatus(long Device, long Number, bool IsRegular)
{
    /// <returns>Null where there is no such file.</returns>
    public static FileStatus? Of(string path) => OperatingSystem.IsWindows() ? OnWindows(path) : OperatingSystem.IsMacOS() ? Mac.Of(path) : Linux.Of(path);

    /// <summary>The same for a descriptor on Unix.</summary>
    public static FileStatus? Of(int descriptor) => OperatingSystem.IsWindows() ? null : OperatingSystem.IsMacOS() ? Mac.Of(descriptor) : Linux.Of(descriptor);

    private static FileStatus OnUnix(long device, long number, ushort mode) => new(device, number, IsRegular: (mode & 0xF000) == 0x8000);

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

    [LibraryImport("kernel32")]
    private static partial int GetFileInformationByHandle(SafeFileHandle file, out WindowsStatus status);

    [StructLayout(LayoutKind.Explicit, Size = 56)]
    private struct WindowsStatus
    {
        [FieldOffset(28)]
        public uint Volume;

        [FieldOffset(44)]
        public long Number;
    }

    /// <summary>Calls statx(2), whose structure has one layout on every processor, as that of stat(2) has not.</summary>
    private static partial class Linux
    {
        private const int WorkingFolder = -100;
        private const int EmptyPath = 0x1000;
        private const uint TypeAndNumber = 0x101;

        public static FileStatus? Of(string path) => Of(WorkingFolder, path, 0);

        public static FileStatus? Of(int descriptor) => Of(descriptor, "", EmptyPath);

        private static FileStatus? Of(int descriptor, string path, int flags) =>
            Statx(descriptor, path, flags, TypeAndNumber, out Status status) == 0 ? OnUnix(status.Device, status.Number, status.Mode) : null;

        [LibraryImport("libc", EntryPoint = "statx", StringMarshalling = StringMarshalling.Utf8)]
        private static partial int Statx(int descriptor, string path, int flags, uint mask, out Status status);

        [StructLayout(LayoutKind.Explicit, Size = 256)]
        private struct Status
        {
            [FieldOffset(28)]
            public ushort Mode;

            [FieldOffset(32)]
            public long Number;

            /// <summary>The major and the minor number together.</summary>
            [FieldOffset(136)]
            public long Device;
        }
    }

    /// <summary>Calls stat(2) with 64-bit file numbers. On Intel processors that form has a name of its own.</summary>
    private static partial class Mac
    {
        private static bool IsIntel => RuntimeInformation.ProcessArchitecture == Architecture.X64;

        public static FileStatus? Of(string path) => From(IsIntel ? StatOnIntel(path, out Status status) : Stat(path, out status), status);

        public static FileStatus? Of(int descriptor) => From(IsIntel ? StatOnIntel(descriptor, out Status status) : Stat(descriptor, out status), status);

        private static FileStatus? From(int result, Status status) => result == 0 ? OnUnix(status.Device, status.Number, status.Mode) : null;

        [LibraryImport("libc", EntryPoint = "stat", StringMarshalling = StringMarshalling.Utf8)]
        private static partial int Stat(string path, out Status status);

        [LibraryImport("libc", EntryPoint = "fstat")]
        private static partial int Stat(int descriptor, out Status status);

        [LibraryImport("libc", EntryPoint = "stat$INODE64", StringMarshalling = StringMarshalling.Utf8)]
        private static partial int StatOnIntel(string path, out Status status);

        [LibraryImport("libc", EntryPoint = "fstat$INODE64")]
        private static partial int StatOnIntel(int descriptor, out Status status);

        [StructLayout(LayoutKind.Explicit, Size = 144)]
        private struct Status
        {
            [FieldOffset(0)]
            public int Device;

            [FieldOffset(4)]
            public ushort Mode;

            [FieldOffset(8)]
            public long Number;
        }
    }
}
