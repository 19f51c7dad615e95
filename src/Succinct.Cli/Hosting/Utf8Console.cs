using System.Text;

namespace Succinct.Cli.Hosting;

/// <summary>Has a Windows console show UTF-8, in which results are written. The setting outlives the process, so it is put back.</summary>
internal sealed class Utf8Console(Encoding before) : IDisposable
{
    public static Encoding Encoding => new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

    /// <returns>Null on other systems, and where there is no console.</returns>
    public static Utf8Console? OnWindows() => OperatingSystem.IsWindows() && Console.OutputEncoding is var before && TrySet(Encoding) ? new(before) : null;

    public void Dispose() => TrySet(before);

    private static bool TrySet(Encoding encoding)
    {
        try
        {
            Console.OutputEncoding = encoding;
            return true;
        }
        catch (IOException)
        {
            return false;
        }
    }
}
