using System.Text;
using Succinct.Cli.Hosting;
using Succinct.Output;

namespace Succinct.Cli;

/// <summary>Standard error that drops what it cannot write, so that a full or closed log does not cost the result.</summary>
internal sealed class StandardError : WriteOnlyStream
{
    private const int Descriptor = 2;

    private readonly Stream _stream = OperatingSystem.IsWindows() ? Console.OpenStandardError()
        : DescriptorStream.IsInherited(Descriptor) ? new DescriptorStream(Descriptor)
        : Null;

    /// <summary>A log on Windows would otherwise get an old code page, which lacks most letters.</summary>
    private static Encoding Encoding => OperatingSystem.IsWindows() ? Utf8Console.Encoding : Console.OutputEncoding;

    /// <summary>Puts it in the place of <see cref="Console.Error"/>, by which progress bars know that they are on the terminal.</summary>
    public static void Install() => Console.SetError(new StreamWriter(new StandardError(), Encoding) { AutoFlush = true });

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        try
        {
            _stream.Write(buffer);
        }
        catch (IOException)
        {
            // There is nowhere left to report it.
        }
    }
}
