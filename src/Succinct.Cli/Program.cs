using System.Runtime.InteropServices;
using Succinct.Cli;

WarmUp.Start();

// The first signal asks for an orderly stop, which removes unfinished files. A second one, or a slow stop, ends at once.
using var cancellation = new CancellationTokenSource();
int signalExitCode = 0;
using PosixSignalRegistration interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, context => Stop(context, 130));
using PosixSignalRegistration terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, context => Stop(context, 143));

using var output = new StandardOutput();
int exitCode = CommandLine.Run(args, new Terminal(output, Console.Error, !Console.IsErrorRedirected, cancellation.Token) { ScreenWidth = ScreenWidth });
return exitCode != 0 && signalExitCode != 0 ? signalExitCode : exitCode;

// A terminal that does not know its size reports zero.
static int? ScreenWidth() => Console.IsOutputRedirected ? null : Console.WindowWidth is > 0 and int width ? width : 80;

void Stop(PosixSignalContext context, int code)
{
    context.Cancel = !cancellation.IsCancellationRequested;
    signalExitCode = code;
    cancellation.Cancel();
    new Thread(() =>
    {
        Thread.Sleep(TimeSpan.FromSeconds(3));

        // The run may be blocked on standard error, so this write could block too.
        Task.Run(() => Console.Error.WriteLine("succinct: " + CommandLine.Stopped)).Wait(TimeSpan.FromSeconds(1));
        Environment.Exit(code);
    })
    { IsBackground = true }.Start();
}
