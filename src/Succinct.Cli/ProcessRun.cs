using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Succinct.Cli.Hosting;

namespace Succinct.Cli;

/// <summary>Runs the command line on the process's own streams, and stops it when the process is told to.</summary>
internal sealed class ProcessRun : IDisposable
{
    private readonly CancellationTokenSource _cancellation = new();
    private volatile string _whyStopped = CommandLine.Stopped;
    private volatile int _stopCode;

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static int Run(string[] arguments)
    {
        var warmUp = new WarmUp(arguments);
        warmUp.StartIndexing();
        using Utf8Console? console = Utf8Console.OnWindows();
        StandardError.Install();
        using var run = new ProcessRun();
        using PosixSignalRegistration interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, context => run.OnSignal(context, 130));
        using PosixSignalRegistration terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, context => run.OnSignal(context, 143));
        using var output = new StandardOutput();
        var terminal = new Terminal(output, Console.Error, !Console.IsErrorRedirected, run._cancellation.Token)
        {
            ScreenWidth = ScreenWidth,
            WhyStopped = () => run._whyStopped,
            GuardIndex = run.Guard,
            WarmUpMining = warmUp.StartMining,
        };
        int exitCode = CommandLine.Run(arguments, terminal);
        return exitCode != 0 && run._stopCode != 0 ? run._stopCode : exitCode;
    }

    public void Dispose() => _cancellation.Dispose();

    // A terminal that does not know its size reports zero.
    private static int? ScreenWidth() => Console.IsOutputRedirected ? null : Console.WindowWidth is > 0 and int width ? width : 80;

    private IndexLease? Guard(string index) => IndexLease.Take(index, () =>
    {
        _whyStopped = $"{index}: another program is overwriting the index. Run again, and replace an index only by renaming a new file over it.";
        Stop(1);
    });

    /// <summary>The first signal asks for an orderly stop, which removes unfinished files. A second one ends at once.</summary>
    private void OnSignal(PosixSignalContext context, int code)
    {
        context.Cancel = !_cancellation.IsCancellationRequested;
        Stop(code);
    }

    /// <summary>Cancels the run, and ends the process if that is slow.</summary>
    private void Stop(int code)
    {
        _stopCode = code;
        _cancellation.Cancel();
        new Thread(() =>
        {
            Thread.Sleep(TimeSpan.FromSeconds(3));

            // The run may be blocked on standard error, so this write could block too.
            Task.Run(() => Console.Error.WriteLine("succinct: " + _whyStopped)).Wait(TimeSpan.FromSeconds(1));
            Environment.Exit(code);
        })
        { IsBackground = true }.Start();
    }
}
