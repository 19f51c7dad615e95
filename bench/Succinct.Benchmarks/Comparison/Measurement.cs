using System.Diagnostics;
using System.Globalization;

namespace Succinct.Benchmarks.Comparison;

/// <summary>One whole process, as GNU time saw it.</summary>
internal sealed record Measurement(int ExitCode, double Seconds, long PeakBytes, long Lines, string Messages)
{
    public const string GnuTime = "/usr/bin/time";
    public const int TimedOut = 124;

    public static Measurement Of(string[] command, int limitSeconds, string scratch)
    {
        string usage = Path.Combine(scratch, "usage");
        var start = new ProcessStartInfo(GnuTime, ["-f", "%e %M", "-o", usage, "timeout", $"{limitSeconds}", .. command])
        {
            // Some peers leave working files where they run.
            WorkingDirectory = scratch,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using Process process = Process.Start(start)!;
        Task<string> messages = process.StandardError.ReadToEndAsync();
        byte[] buffer = new byte[1 << 16];
        long lines = 0;
        for (int read; (read = process.StandardOutput.BaseStream.Read(buffer)) > 0;)
        {
            lines += buffer.AsSpan(0, read).Count((byte)'\n');
        }

        process.WaitForExit();
        double[] figures = [.. File.ReadLines(usage).Last().Split(' ').Select(figure => double.Parse(figure, CultureInfo.InvariantCulture))];
        return new Measurement(process.ExitCode, figures[0], (long)figures[1] << 10, lines, messages.Result);
    }
}
