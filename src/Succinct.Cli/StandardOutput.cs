using System.Runtime.InteropServices;
using Succinct.Output;

namespace Succinct.Cli;

/// <summary>The reader of standard output has closed the pipe, as <c>head</c> does. This is not an error.</summary>
internal sealed class ClosedPipeException : Exception;

/// <summary>Standard output that detects a closed pipe. The stream that .NET provides ignores that and keeps writing.</summary>
internal sealed partial class StandardOutput : WriteOnlyStream
{
    private const short ErrorOrHangUp = 0x8 | 0x10;

    private readonly Stream _stream = Console.OpenStandardOutput();

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        try
        {
            _stream.Write(buffer);
        }
        catch (IOException exception)
        {
            throw new IOException($"cannot write to standard output: {exception.Message.TrimEnd('.')}. What was written is incomplete.", exception);
        }

        var request = new PollRequest { Descriptor = 1 };
        if (!OperatingSystem.IsWindows() && Poll(ref request, 1, 0) > 0 && (request.Happened & ErrorOrHangUp) != 0)
        {
            throw new ClosedPipeException();
        }
    }

    [LibraryImport("libc", EntryPoint = "poll")]
    private static partial int Poll(ref PollRequest request, nuint count, int milliseconds);

    [StructLayout(LayoutKind.Sequential)]
    private struct PollRequest
    {
        public int Descriptor;
        public short Wanted;
        public short Happened;
    }
}
