using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Succinct.Cli.Hosting;

/// <summary>The most resident memory that this process has had.</summary>
internal static partial class PeakMemory
{
    private const int ThisProcess = 0;

    public static long Bytes
    {
        get
        {
            // .NET knows no peak on macOS. On Linux this call would not serve, since it counts the parent's peak too.
            if (OperatingSystem.IsMacOS() && GetUsage(ThisProcess, out MacUsage usage) == 0)
            {
                return usage.PeakBytes;
            }

            using var process = Process.GetCurrentProcess();
            return Math.Max(process.PeakWorkingSet64, process.WorkingSet64);
        }
    }

    [LibraryImport("libc", EntryPoint = "getrusage")]
    private static partial int GetUsage(int who, out MacUsage usage);

    [StructLayout(LayoutKind.Explicit, Size = 144)]
    private struct MacUsage
    {
        [FieldOffset(32)]
        public long PeakBytes;
    }
}
