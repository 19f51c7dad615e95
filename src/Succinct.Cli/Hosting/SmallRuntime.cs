using System.Runtime.InteropServices;
using Succinct.Basics;

namespace Succinct.Cli.Hosting;

/// <summary>Under <c>ulimit -v</c>, starts the process again with a runtime that reserves little address space.</summary>
/// <remarks>
/// Left alone, the collector takes half of the limit, the compiler a fifth, and malloc 64 MiB for each thread. The settings
/// are read before any of our code runs. As defaults they would cap the heap and slow malloc where there is no limit.
/// </remarks>
internal static unsafe partial class SmallRuntime
{
    private const long MiB = 1 << 20;
    private const string HeapRange = "DOTNET_GCRegionRange";

    /// <summary>Returns if there is no such limit, if the heap's range is set already, or if the restart fails.</summary>
    public static void RestartIfLimited()
    {
        if (Ulimit.AddressBytes is not { } limit || Environment.GetEnvironmentVariable(HeapRange) is not null
            || Environment.ProcessPath is not { } program || !File.Exists("/proc/self/cmdline"))
        {
            return;
        }

        // The runtime reads hexadecimal. Bulk data lies outside the heap.
        Suggest(HeapRange, $"{Math.Max(256 * MiB, limit / 6) / MiB * MiB:x}");
        Suggest("DOTNET_InitialExecMemoryPerc", $"{Math.Clamp(128 * MiB * 100 / limit, 1, 20):x}");
        Suggest("DOTNET_Thread_DefaultStackSize", $"{2 * MiB:x}");
        Suggest("MALLOC_ARENA_MAX", $"{Math.Clamp(limit / (1024 * MiB), 1, 8 * Environment.ProcessorCount)}");
        RemoveDiagnosticPorts();

        // The arguments go on as bytes, since they need not be UTF-8.
        byte[] commandLine = File.ReadAllBytes("/proc/self/cmdline");
        fixed (byte* start = commandLine)
        {
            List<nint> arguments = [];
            for (int offset = 0; offset < commandLine.Length; offset = Array.IndexOf(commandLine, (byte)0, offset) + 1)
            {
                arguments.Add((nint)(start + offset));
            }

            _ = Execute(program, [.. arguments, 0]);
        }
    }

    private static void Suggest(string variable, string value) => _ = SetVariable(variable, value, overwrite: 0);

    /// <summary>The runtime removes these as it exits, which this one never will.</summary>
    private static void RemoveDiagnosticPorts()
    {
        try
        {
            // They are named by the process's number and its start time, which is the 20th field after its name.
            string status = File.ReadAllText("/proc/self/stat");
            string key = $"{Environment.ProcessId}-{status[(status.LastIndexOf(')') + 2)..].Split(' ')[19]}";
            foreach (string name in (string[])[$"dotnet-diagnostic-{key}-socket", $"clr-debug-pipe-{key}-in", $"clr-debug-pipe-{key}-out"])
            {
                File.Delete(Path.Join(Path.GetTempPath(), name));
            }
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            // The runtime could not have made them there either.
        }
    }

    [LibraryImport("libc", EntryPoint = "setenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetVariable(string name, string value, int overwrite);

    [LibraryImport("libc", EntryPoint = "execv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Execute(string program, ReadOnlySpan<nint> arguments);
}
