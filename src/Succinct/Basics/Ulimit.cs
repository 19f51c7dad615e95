using System.Runtime.InteropServices;

namespace Succinct.Basics;

/// <summary>The limits that <c>ulimit</c> or a scheduler has set on this process. Each is null where there is none.</summary>
internal static partial class Ulimit
{
    /// <summary><c>ulimit -f</c>, in bytes.</summary>
    public static long? FileBytes => Read(1);

    /// <summary><c>ulimit -n</c>.</summary>
    public static long? OpenFiles => Read(OperatingSystem.IsLinux() ? 7 : 8);

    /// <summary><c>ulimit -v</c>, in bytes. Only Linux enforces it.</summary>
    public static long? AddressBytes => OperatingSystem.IsLinux() ? Read(9) : null;

    /// <summary>Why a write fails that would make a file too long.</summary>
    public static string FileTooLarge => FileBytes is { } bytes ? $"ulimit -f allows a file only {bytes >> 10}K" : "the file system allows no file so large";

    private static long? Read(int resource) =>
        !OperatingSystem.IsWindows() && Environment.Is64BitProcess && GetLimit(resource, out Limits limits) == 0 && limits.Soft is >= 0 and < long.MaxValue
            ? limits.Soft
            : null;

    [LibraryImport("libc", EntryPoint = "getrlimit")]
    private static partial int GetLimit(int resource, out Limits limits);

    private readonly record struct Limits(long Soft, long Hard);
}
