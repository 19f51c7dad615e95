using System.Runtime.InteropServices;
using Succinct.Basics;

namespace Succinct.Cli.Hosting;

/// <summary>Starts the process again with a runtime that fits under <c>ulimit -v</c> or a low <c>ulimit -f</c>.</summary>
/// <remarks>
/// Left alone, the collector takes half of the address space, the compiler a fifth, and malloc 64 MiB for each thread.
/// The settings are read before any of our code runs. As defaults they would cap the heap and slow malloc.
/// </remarks>
internal static unsafe partial class SmallRuntime
{
    private const long MiB = 1 << 20;

    /// <summary>The runtime maps compiled code twice, through a file that counts against the limit, and aborts once that is full.</summary>
    private const long RoomForCode = 64 * MiB;

    /// <summary>Returns if there is no such limit, if the settings are made already, or if the restart fails.</summary>
    public static void RestartIfLimited()
    {
        bool isChanged = OperatingSystem.IsLinux() && Ulimit.FileBytes < RoomForCode && Suggest("DOTNET_EnableWriteXorExecute", "0");
        if (Ulimit.AddressBytes is { } limit)
        {
            // The runtime reads hexadecimal. Bulk data lies outside the heap.
            isChanged |= Suggest("DOTNET_GCRegionRange", $"{Math.Max(256 * MiB, limit / 6) / MiB * MiB:x}");
            isChanged |= Suggest("DOTNET_InitialExecMemoryPercent", $"{Math.Clamp(128 * MiB * 100 / limit, 1, 9)}");
            isChanged |= Suggest("DOTNET_Thread_DefaultStackSize", $"{2 * MiB:x}");
            isChanged |= Suggest("MALLOC_ARENA_MAX", $"{Math.Clamp(limit / (1024 * MiB), 1, 8 * Environment.ProcessorCount)}");
        }

        if (isChanged && Environment.ProcessPath is { } program && File.Exists("/proc/self/cmdline"))
        {
            Restart(program);
        }
    }

    private static void Restart(string program)
    {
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

    /// <returns>Whether it is new. What the user has set stays.</returns>
    private static bool Suggest(string variable, string value) => Environment.GetEnvironmentVariable(variable) is null && SetVariable(variable, value, overwrite: 1) == 0;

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
