using System.Diagnostics;

namespace Succinct.Cli.Reporting;

/// <summary>Tells the user on standard error how a run is going: bars on a terminal, a line per phase elsewhere.</summary>
/// <param name="terminal">Where to write.</param>
/// <param name="quiet">Whether to leave out all but warnings.</param>
/// <param name="resultsShareScreen">Whether results may come out on the same terminal, so that bars must end before them.</param>
internal sealed class Reporter(Terminal terminal, bool quiet, bool resultsShareScreen) : IProgress<PhaseProgress>, IDisposable
{
    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(30);

    private readonly Lock _gate = new();
    private readonly Stopwatch _run = Stopwatch.StartNew();
    private readonly Stopwatch _phaseTime = new();
    private TimeSpan _lastLine;
    private string? _phase;
    private PhaseProgress _latest;
    private ProgressBars? _bars;

    public void Report(PhaseProgress value)
    {
        if (quiet)
        {
            return;
        }

        lock (_gate)
        {
            if (_phase is null || (value.Phase, value.Part) != (_latest.Phase, _latest.Part))
            {
                EndPhase();
                if (value.Part != _latest.Part)
                {
                    CloseBars();
                }

                (_phase, _latest) = (value.Part == 0 ? NameOf(value.Phase) : $"{NameOf(value.Phase)}, part {value.Part} of {value.Parts}", value);
            }

            if (!terminal.IsInteractive)
            {
                if (_phaseTime.Elapsed - _lastLine >= Heartbeat)
                {
                    _lastLine = _phaseTime.Elapsed;
                    terminal.Error.WriteLine($"{_phase}: {value.Fraction * 100:F0}% after {_lastLine.TotalSeconds:F0} s");
                }
            }
            else if (value.Phase == Phase.Writing && value.Part == 0 && resultsShareScreen)
            {
                CloseBars();
            }
            else
            {
                (_bars ??= new ProgressBars(terminal.Error)).Show(_phase, value.Fraction);
            }
        }
    }

    /// <summary>Shown at once, and even when quiet: the user may want to stop a long run.</summary>
    public void Warn(IReadOnlyList<string> warnings)
    {
        lock (_gate)
        {
            foreach (string warning in warnings)
            {
                CloseBars();
                terminal.Warn(warning);
            }
        }
    }

    /// <summary>Ends the progress, and prints the summary with the run's time and memory.</summary>
    public void Finish(Func<IEnumerable<string>> summary)
    {
        if (quiet)
        {
            return;
        }

        // Building the summary may mine again to explain an empty result, and that reports progress.
        string[] lines = [.. summary()];
        EndPhase();
        CloseBars();
        foreach (string line in lines)
        {
            terminal.Error.WriteLine(line);
        }

        terminal.Error.WriteLine($"Took {_run.Elapsed.TotalSeconds:F1} s and {PeakMemory()} of memory at the peak.");
    }

    public void Dispose() => CloseBars();

    private static string PeakMemory()
    {
        using var process = Process.GetCurrentProcess();
        return $"{Math.Max(process.PeakWorkingSet64, process.WorkingSet64) >> 20:N0} MiB";
    }

    private static string NameOf(Phase phase) => phase switch
    {
        Phase.Reading => "Reading",
        Phase.BuildingBwt => "Building the BWT",
        Phase.BuildingLcp => "Building the LCP",
        Phase.SortingParse => "Sorting the parse",
        Phase.CountingDocuments => "Counting documents",
        Phase.Mining => "Mining",
        _ => "Writing",
    };

    private void EndPhase()
    {
        if (_phase is { } phase && !terminal.IsInteractive)
        {
            terminal.Error.WriteLine($"{phase}: {_phaseTime.Elapsed.TotalSeconds:F2} s, peak {PeakMemory()}");
        }

        _phaseTime.Restart();
        _lastLine = TimeSpan.Zero;
    }

    private void CloseBars()
    {
        _bars?.Dispose();
        _bars = null;
    }
}
