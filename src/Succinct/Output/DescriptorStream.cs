using System.Runtime.InteropServices;
using Succinct.Basics;

namespace Succinct.Output;

/// <summary>Writes to a Unix descriptor that others may share, and does not own it.</summary>
/// <remarks>A <see cref="FileStream"/> keeps an offset of its own, so it and the other writers of a log would overwrite each other.</remarks>
internal sealed partial class DescriptorStream(int descriptor) : WriteOnlyStream
{
    /// <summary>The <see cref="Exception.HResult"/> of a write to a pipe that has no reader.</summary>
    public const int BrokenPipe = 32;

    private const int Interrupted = 4;
    private const int TooLarge = 27;

    /// <summary>
    /// Whether the process was started with this descriptor. If it was closed then, its number may now belong to a file of the
    /// runtime's, and those are all marked to close on exec.
    /// </summary>
    public static bool IsInherited(int descriptor) => Control(descriptor, command: 1) == 0;

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        while (!buffer.IsEmpty)
        {
            nint written = Write(descriptor, buffer, (nuint)buffer.Length);
            int error = Marshal.GetLastPInvokeError();
            if (written >= 0)
            {
                buffer = buffer[(int)written..];
            }
            else if (error == (OperatingSystem.IsLinux() ? 11 : 35))
            {
                // Another program has made the descriptor non-blocking.
                var request = new PollRequest(descriptor, Wanted: 4, Happened: 0);
                _ = Poll(ref request, 1, -1);
            }
            else if (error != Interrupted)
            {
                throw new IOException(error == TooLarge ? Ulimit.FileTooLarge : Marshal.GetPInvokeErrorMessage(error), error);
            }
        }
    }

    [LibraryImport("libc", EntryPoint = "write", SetLastError = true)]
    private static partial nint Write(int descriptor, ReadOnlySpan<byte> bytes, nuint count);

    [LibraryImport("libc", EntryPoint = "fcntl")]
    private static partial int Control(int descriptor, int command);

    [LibraryImport("libc", EntryPoint = "poll")]
    private static partial int Poll(ref PollRequest request, nuint count, int milliseconds);

    private readonly record struct PollRequest(int Descriptor, short Wanted, short Happened);
}
