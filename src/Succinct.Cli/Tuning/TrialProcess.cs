using System.ComponentModel;
using System.Diagnostics;
using System.Text;

namespace Succinct.Cli.Tuning;

/// <summary>Runs a trial in a second copy of this program, since a process's peak memory never falls again.</summary>
/// <remarks>
/// The excerpt is sent through the child's standard input, so no file can be left behind. The pipe then stays open, and the
/// child exits when it closes. So killing the parent leaves no orphan.
/// </remarks>
internal static class TrialProcess
{
    public const string ChildFlag = "--trial";
    public const string PhraseLengthsFlag = "--phrase-lengths";

    private const int Interrupted = 130;
    private const int Killed = 137;

    /// <summary>The parent's side.</summary>
    /// <exception cref="TrialFailedException">The child gave no figures.</exception>
    public static Trial Run(ReadOnlySpan<byte> excerpt, Setting setting, int threads, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        using Process child = Start(
        [
            "tune", ChildFlag, $"{setting.Rate}", "--threads", $"{threads}",
            .. IfGiven(PhraseLengthsFlag, setting.PhraseLength), .. IfGiven("--trigger-length", setting.TriggerLength),
        ]);
        using CancellationTokenRegistration stop = cancellation.Register(child.Kill);
        Task<string> output = child.StandardOutput.ReadToEndAsync(CancellationToken.None), error = child.StandardError.ReadToEndAsync(CancellationToken.None);
        try
        {
            child.StandardInput.BaseStream.Write(excerpt);
            child.StandardInput.BaseStream.Flush();
        }
        catch (IOException)
        {
            // The child has gone, and its exit code says why.
        }

        child.WaitForExit();

        // Ctrl-C reaches both processes, and the child may act on it first.
        if (cancellation.IsCancellationRequested || child.ExitCode == Interrupted)
        {
            throw new OperationCanceledException(cancellation);
        }

        return output.Result.Split('\n').Select(line => Trial.FromLine(line, setting)).OfType<Trial>().FirstOrDefault() ?? throw new TrialFailedException(
            child.ExitCode == Killed ? "its process was killed, perhaps for want of memory. Lower --sample-size."
            : $"its process ended with code {child.ExitCode}. {error.Result.Split('\n')[0]}".Trim());
    }

    /// <summary>The child's side.</summary>
    public static void Serve(Setting setting, int threads, Terminal terminal)
    {
        var input = new BufferedStream(Console.OpenStandardInput());
        using var excerpt = SequenceSet.ReadSample(input);
        new Thread(() =>
        {
            input.CopyTo(Stream.Null);
            Environment.Exit(1);
        })
        { IsBackground = true }.Start();
        terminal.Output.Write(Encoding.ASCII.GetBytes(Trial.Measure(excerpt, setting, threads, terminal.Cancellation).ToLine()));
    }

    private static string[] IfGiven(string flag, int? value) => value is null ? [] : [flag, $"{value}"];

    private static Process Start(string[] arguments)
    {
        // Our own executable (apphost, tool shim or single file) can be started directly. Any other host needs the assembly's
        // path.
        string program = Environment.ProcessPath ?? "dotnet";
        bool underDotnet = Path.GetFileNameWithoutExtension(program).Equals("dotnet", StringComparison.OrdinalIgnoreCase);
        string assembly = Path.Combine(AppContext.BaseDirectory, typeof(TrialProcess).Assembly.GetName().Name + ".dll");
        ProcessStartInfo start = underDotnet || System.Reflection.Assembly.GetEntryAssembly() != typeof(TrialProcess).Assembly
            ? new(underDotnet ? program : "dotnet", [assembly, .. arguments])
            : new(program, arguments);
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;

        // The runtime's debugging sockets would stay in the temporary folder after a kill.
        start.Environment["DOTNET_EnableDiagnostics"] = "0";
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception exception)
        {
            throw new IOException($"cannot start {start.FileName} for a trial: {new Win32Exception(exception.NativeErrorCode).Message}. Check that it may be run here.", exception);
        }
    }
}

/// <summary>One setting could not be measured. The others still may.</summary>
internal sealed class TrialFailedException(string reason) : Exception(reason);
