using System.Diagnostics;
using Succinct.Cli.Hosting;

namespace Succinct.Cli.Reporting;

/// <summary>Tells the user on standard error how a run is going: bars on a terminal, a line every half minute elsewhere.</summary>
/// <param name="terminal">Where to write.</param>
/// <param name="verbosity">How much to say.</param>
/// <param name="resultsShareScreen">Whether results may come out on the same terminal, so that bars must end before them.</param>
internal sealed class Reporter(Terminal terminal, Verbosity verbosity, bool resultsShareScreen) : IProgress<PhaseProgress>, IDisposable
{
    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(30);

    private readonly Lock _gate = new();
    private readonly Stopwatch _run = Stopwatch.StartNew();
    private readonly Stopwatch _phaseTime = new();
    private readonly List<string> _phasesUnderBars = [];
    private TimeSpan _lastLine;
    private string? _phase;
    private PhaseProgress _latest;
    private ProgressBars? _bars;

    /// <summary>What a streamed letter is called.</summary>
    public string Letter { get; set; } = "base";

    public void Report(PhaseProgress value)
    {
        if (verbosity == Verbosity.Quiet)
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

            string? letters = value.Letters > 0 ? $"{value.Letters / 1_000_000:N0} M {Letter}s" : null;
            if (!terminal.IsInteractive)
            {
                if (_run.Elapsed - _lastLine >= Heartbeat)
                {
                    _lastLine = _run.Elapsed;
                    string share = $"{value.Fraction * 100:F0}%", done = letters is null ? share : value.Fraction > 0 ? $"{letters}, {share}" : letters;
                    terminal.Error.WriteLine($"{_phase}: {done} done, {_lastLine.TotalSeconds:F0} s into the run");
                }
            }
            else if (value.Phase == Phase.Writing && value.Part == 0 && resultsShareScreen)
            {
                CloseBars();
            }
            else
            {
                (_bars ??= new ProgressBars(terminal.Error)).Show(_phase, value.Fraction, letters);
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
    /// <param name="summary">What was read and found.</param>
    /// <param name="detail">A sentence on the index, which only a verbose run asks for.</param>
    public void Finish(Func<IEnumerable<string>> summary, Func<string>? detail = null)
    {
        if (verbosity == Verbosity.Quiet)
        {
            return;
        }

        // Building the summary may mine again to explain an empty result, and that reports progress.
        string[] lines = verbosity == Verbosity.Verbose && detail is not null ? [.. summary(), detail()] : [.. summary()];
        EndPhase();
        CloseBars();
        foreach (string line in _phasesUnderBars.Concat(lines))
        {
            terminal.Error.WriteLine(line);
        }

        terminal.Error.WriteLine($"Took {_run.Elapsed.TotalSeconds:F1} s and at most {PeakMemory.Bytes >> 20:N0} MiB of memory.");
    }

    public void Dispose() => CloseBars();

    private static string NameOf(Phase phase) => phase switch
    {
        Phase.Reading => "Reading",
        Phase.BuildingBwt => "Indexing (BWT)",
        Phase.BuildingLcp => "Indexing (LCP)",
        Phase.SortingParse => "Indexing (parse)",
        Phase.CountingDocuments => "Indexing (document counts)",
        Phase.Streaming => "Streaming",
        Phase.Relating => "Relating the samples",
        Phase.FittingModel => "Fitting the model",
        Phase.Testing => "Testing",
        Phase.FindingLoci => "Finding loci",
        Phase.Reporting => "Drawing the report",
        Phase.Mining => "Mining",
        _ => "Writing",
    };

    private void EndPhase()
    {
        if (_phase is { } phase && verbosity == Verbosity.Verbose)
        {
            // A line would break the bars, so on a terminal it waits for the summary.
            Action<string> show = terminal.IsInteractive ? _phasesUnderBars.Add : terminal.Error.WriteLine;
            show($"{phase}: {_phaseTime.Elapsed.TotalSeconds:F2} s, peak {PeakMemory.Bytes >> 20:N0} MiB");
        }

        _phaseTime.Restart();
    }

    private void CloseBars()
    {
        _bars?.Dispose();
        _bars = null;
    }
}
