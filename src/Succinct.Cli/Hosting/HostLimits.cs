using System.Runtime.InteropServices;
using System.Text;
using Succinct.Basics;

namespace Succinct.Cli.Hosting;

/// <summary>Readies the process for the limits of <c>ulimit</c>, and names the one that a failure comes from.</summary>
internal static partial class HostLimits
{
    /// <summary>The runtime holds two for each assembly that it has loaded.</summary>
    private const int LeastOpenFiles = 128;

    /// <returns>False if no run could succeed. The user has then been told.</returns>
    public static bool Prepare()
    {
        if (Ulimit.OpenFiles < LeastOpenFiles)
        {
            // Console is not used, since it would need more files.
            using var error = new StandardError();
            error.Write(Encoding.UTF8.GetBytes($"succinct: ulimit -n allows too few open files. Raise it to {LeastOpenFiles} or more.\n"));
            return false;
        }

        if (Ulimit.FileBytes is not null)
        {
            // SIGXFSZ would kill the process. While it is ignored, the write fails instead.
            const int FileTooLarge = 25, Ignore = 1;
            _ = Signal(FileTooLarge, Ignore);
        }

        SmallRuntime.RestartIfLimited();
        return true;
    }

    /// <returns>Null if no such limit is behind the failure.</returns>
    public static string? Explain(Exception failure)
    {
        const int TooManyFiles = 24, UsualOpenFiles = 1024;
        for (Exception? cause = failure; cause is not null; cause = cause.InnerException)
        {
            if (cause is OutOfMemoryException && Ulimit.AddressBytes is { } bytes)
            {
                return $"out of memory under ulimit -v, which allows {bytes >> 20}M of address space. Raise that limit (h_vmem in Grid Engine), or give a lower --max-memory.";
            }

            // An assembly that cannot be opened is reported as missing.
            bool lacksAssembly = cause is FileLoadException || (cause as FileNotFoundException)?.FileName?.Contains("Version=", StringComparison.Ordinal) == true;
            if (Ulimit.OpenFiles is { } files && (cause is IOException { HResult: TooManyFiles } || (lacksAssembly && files < UsualOpenFiles)))
            {
                return $"too many open files: ulimit -n allows {files}. Raise it, or give fewer --threads.";
            }
        }

        return null;
    }

    [LibraryImport("libc", EntryPoint = "signal")]
    private static partial nint Signal(int signal, nint handler);
}
