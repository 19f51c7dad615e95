using Spectre.Console;

namespace Succinct.Cli.Reporting;

/// <summary>A bar for each phase so far, drawn by a thread of its own and cleared at the end.</summary>
internal sealed class ProgressBars : IDisposable
{
    private readonly TaskCompletionSource _closed = new();
    private readonly ProgressContext _context;
    private readonly Task _drawing;
    private ProgressTask? _bar;
    private string? _phase;

    public ProgressBars(TextWriter screen)
    {
        var ready = new TaskCompletionSource<ProgressContext>();
        _drawing = AnsiConsole.Create(
            new AnsiConsoleSettings { Out = new AnsiConsoleOutput(screen), Interactive = InteractionSupport.Yes, Ansi = AnsiSupport.Yes })
            .Progress()
            .AutoClear(true)
            .Columns(new TaskDescriptionColumn { Alignment = Justify.Left }, new ProgressBarColumn(), new PercentageColumn(), new ElapsedTimeColumn())
            .StartAsync(context =>
            {
                ready.SetResult(context);
                return _closed.Task;
            });
        _context = ready.Task.Result;
    }

    public void Show(string phase, double fraction, string? amount = null)
    {
        if (_bar is null || _phase != phase)
        {
            _bar?.Value(1).StopTask();
            (_bar, _phase) = (_context.AddTask(phase, maxValue: 1), phase);
        }

        _bar.Description = amount is null ? phase : $"{phase}: {amount}";
        _bar.Value = Math.Max(_bar.Value, fraction);
    }

    public void Dispose()
    {
        _closed.SetResult();
        _drawing.Wait();
    }
}
