using Microsoft.Win32.SafeHandles;
using Succinct.Basics;

namespace Succinct.Input.Streams;

/// <summary>An open file's length and time of change, which show whether it was written while it was being read.</summary>
internal readonly record struct FileStamp(long Length, DateTime Written)
{
    /// <returns>Null for a pipe.</returns>
    public static FileStamp? Of(FileStream file) => file.CanSeek ? Of(file.SafeFileHandle) : null;

    /// <returns>Null unless standard input is an ordinary file.</returns>
    public static FileStamp? OfStandardInput()
    {
        using var handle = new SafeFileHandle(0, ownsHandle: false);
        return FileStatus.Of(0) is { IsRegular: true } ? Of(handle) : null;
    }

    private static FileStamp Of(SafeFileHandle file) => new(RandomAccess.GetLength(file), File.GetLastWriteTimeUtc(file));
}
