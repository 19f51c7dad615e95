using Succinct.Output;

namespace Succinct.Cli;

/// <summary>The reader of standard output has closed the pipe, as <c>head</c> does. This is not an error.</summary>
internal sealed class ClosedPipeException : Exception;

/// <summary>Standard output that detects a closed pipe. The stream that .NET provides ignores that and keeps writing.</summary>
internal sealed class StandardOutput : WriteOnlyStream
{
    public const int Descriptor = 1;

    private readonly Stream _stream = OperatingSystem.IsWindows()
        ? Console.OpenStandardOutput()
        : new DescriptorStream(DescriptorStream.IsInherited(Descriptor) ? Descriptor : -1);

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        try
        {
            _stream.Write(buffer);
        }
        catch (IOException exception) when (exception.HResult == DescriptorStream.BrokenPipe)
        {
            throw new ClosedPipeException();
        }
        catch (IOException exception)
        {
            throw new IOException($"cannot write to standard output: {exception.Message.TrimEnd('.')}. What was written is incomplete.", exception);
        }
    }
}
