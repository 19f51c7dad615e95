using System.Globalization;
using System.Runtime.InteropServices;
using Succinct.Basics;

namespace Succinct.Output;

/// <summary>Finds what a path opens, and so whether it may be replaced by a new file.</summary>
internal static partial class Destination
{
    private const int MostLinks = 40;

    /// <summary>Opens what must be written in place: a device, a pipe, or a file that is named as an open stream.</summary>
    /// <returns>Null for an ordinary file, and where there is none yet.</returns>
    public static Stream? OpenInPlace(string path)
    {
        if (FileStatus.Of(path) is not { } status)
        {
            return null;
        }

        string? streamName = OperatingSystem.IsWindows() ? null : Links(path).FirstOrDefault(NamesADescriptor);
        int[] named = int.TryParse(Path.GetFileName(streamName), CultureInfo.InvariantCulture, out int number) ? [number] : [];
        foreach (int descriptor in status.IsRegular ? [.. named, 1, 2] : named)
        {
            if (FileStatus.Of(descriptor) == status && DescriptorStream.IsInherited(descriptor))
            {
                return new DescriptorStream(descriptor);
            }
        }

        if (status.IsRegular && streamName is null)
        {
            return null;
        }

        if (streamName is not null && named is [<= 2 and int standard] && FileStatus.Of(standard) == status)
        {
            // The number has since gone to a file of the runtime's.
            throw new IOException("that stream is closed");
        }

        var stream = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, 0);
        if (status.IsRegular)
        {
            stream.Seek(0, SeekOrigin.End);
        }

        return stream;
    }

    /// <summary>The name that a path's links end at, which need not exist.</summary>
    /// <exception cref="IOException">The file there is write-protected, or the links form a loop.</exception>
    public static string NameToReplace(string path)
    {
        const int MayWrite = 2;
        string target = Links(path).Last();

        // It is not opened to find out, since a run that reads it as an index would take that for a change.
        bool isProtected = File.Exists(target) && (OperatingSystem.IsWindows() ? new FileInfo(target).IsReadOnly : Access(target, MayWrite) != 0);
        return isProtected ? throw new IOException("it is write-protected") : target;
    }

    /// <summary>The path, and then each link's target in turn.</summary>
    private static IEnumerable<string> Links(string path)
    {
        for (int links = 0; links <= MostLinks; links++)
        {
            yield return path = InRealFolder(path);
            if (new FileInfo(path).LinkTarget is not { } target)
            {
                yield break;
            }

            path = Path.Combine(Path.GetDirectoryName(path)!, target);
        }

        throw new IOException("its links form a loop");
    }

    private static bool NamesADescriptor(string path) =>
        Path.GetDirectoryName(path) is { } folder && (folder == "/dev/fd" || (folder.StartsWith("/proc/", StringComparison.Ordinal) && Path.GetFileName(folder) == "fd"));

    /// <summary>The system resolves the folder, since .NET would drop a <c>..</c> together with the link before it.</summary>
    private static string InRealFolder(string path)
    {
        const int LongestPath = 4096;
        byte[] real = new byte[LongestPath];
        return OperatingSystem.IsWindows() || Path.GetDirectoryName(path) is not { } folder || RealPath(folder, real) == 0
            ? path
            : Path.Join(System.Text.Encoding.UTF8.GetString(real, 0, Array.IndexOf(real, (byte)0)), Path.GetFileName(path));
    }

    [LibraryImport("libc", EntryPoint = "realpath", StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint RealPath(string path, Span<byte> real);

    [LibraryImport("libc", EntryPoint = "access", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Access(string path, int mode);
}
