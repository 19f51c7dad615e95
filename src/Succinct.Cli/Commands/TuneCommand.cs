using System.CommandLine;
using System.Text;
using Succinct.Cli.Options;
using Succinct.Cli.Reporting;
using Succinct.Cli.Tuning;

namespace Succinct.Cli.Commands;

/// <summary>Measures time against space at several sample rates on the user's data, as Fischer, Mäkinen and Välimäki did on theirs.</summary>
internal sealed class TuneCommand : SuccinctCommand
{
    private const int DefaultExcerptSymbols = 50_000_000;
    private const int MostExcerptSymbols = 1_000_000_000;

    private static readonly int[] DefaultRates = [1, 2, 4, 8, 16, 32, 64];

    private readonly Option<int[]?> _rates = Flag.Of<int[]?>(
        "--rates", "N,N,...", $"Sample rates to try [default: {string.Join(',', DefaultRates)}]", ParseRates);

    private readonly Option<int?> _excerptSize = Flag.Number(
        "--sample-size", $"Symbols to run on; of a larger input a sample is taken [default: {DefaultExcerptSymbols}]", MostExcerptSymbols);

    private readonly Option<int?> _trial = Flag.Number(
        TrialProcess.ChildFlag, "Measure one rate on the sample from standard input", IndexOptions.LargestSampleRate);
    private readonly InputFlags _input = new();
    private readonly OutputFlags _output = new();
    private readonly ResourceFlags _resources = new();

    public TuneCommand()
        : base("tune", "Measure time and peak memory at several sample rates, and recommend one.")
    {
        _trial.Hidden = true;
        Array.ForEach<Option>([_rates, _excerptSize, _trial], Add);
        _resources.AddLimitsTo(this, "Recommend a rate that fits in this, such as 500M or 8G [default: what the machine or its cgroup allows]");
        _input.AddTo(this, "One or more");
        _output.AddTo(this, fileDescription: "Also write the table (.tsv), the chart (.svg) or a page with both (.html)");
    }

    public override IReadOnlyList<string> Examples =>
    [
        "tune genomes/mrsa genomes/mssa --max-memory 100M -o curve.svg",
        "tune assemblies --groups phenotypes.tsv --rates 4,8,16,32 --max-memory 8G -o report.html",
    ];

    public override void Run(ParseResult parsed, Terminal terminal)
    {
        int threads = _resources.Threads(parsed);
        if (parsed.GetValue(_trial) is int rate)
        {
            TrialProcess.Serve(rate, threads, terminal);
            return;
        }

        string[] arguments = _input.Databases(parsed);
        if (Array.Find(arguments, SavedIndex.Is) is { } saved)
        {
            throw new UsageException($"{saved} is built already, at one rate. Name the sequence files.");
        }

        int[] rates = parsed.GetValue(_rates) is [_, ..] given ? given : DefaultRates;
        ResourceOptions resources = _resources.Read(parsed);
        bool quiet = _output.IsQuiet(parsed);
        ReadOptions readOptions = _input.Read(parsed, needsPositive: false) with { Threads = threads };
        string? path = _output.Target(parsed);
        Func<Experiment, string> format = FormatOf(path);
        using OutputFile? file = _output.Open(parsed, [.. arguments, readOptions.Groups?.Path], terminal);

        // The input is read once, since it may be a pipe, and freed before the trials need the memory.
        using var excerpt = new MemoryStream();
        Workload workload;
        Dictionary<int, long> peaks;
        using (var reporter = new Reporter(terminal, quiet, resultsShareScreen: true))
        using (var sequences = SequenceSet.Read(arguments, readOptions, reporter, terminal.Cancellation))
        {
            _output.RefuseToOverwrite(parsed, sequences.Report.Paths);
            reporter.Warn(sequences.Report.Warnings);
            SampleReport taken = sequences.WriteSample(excerpt, parsed.GetValue(_excerptSize) ?? DefaultExcerptSymbols);
            workload = new Workload(sequences.Databases, sequences.Symbols, taken, threads);
            peaks = rates.ToDictionary(tried => tried, tried => sequences.EstimateMemory(resources with { SampleRate = tried }));
        }

        List<Trial> trials = RunTrials(excerpt, rates, threads, quiet, terminal);
        var experiment = new Experiment(workload, trials, trial => peaks[trial.Rate], resources.MaxMemory ?? ResourceOptions.DefaultMaxMemory);

        // Write the file first, so that it is complete even if standard output is a closed pipe.
        file?.Stream.Write(Encoding.UTF8.GetBytes(format(experiment)));
        file?.Commit();
        terminal.Output.Write(Encoding.UTF8.GetBytes(file is null ? format(experiment) : RateTable.ToText(experiment)));
    }

    private static List<Trial> RunTrials(MemoryStream excerpt, int[] rates, int threads, bool quiet, Terminal terminal)
    {
        var trials = new List<Trial>();
        foreach ((int done, int rate) in rates.Index())
        {
            if (!quiet)
            {
                terminal.Error.WriteLine($"Trying rate {rate} ({done + 1} of {rates.Length})");
            }

            try
            {
                trials.Add(TrialProcess.Run(excerpt.GetBuffer().AsSpan(0, (int)excerpt.Length), rate, threads, terminal.Cancellation));
            }
            catch (TrialFailedException failure)
            {
                terminal.Warn($"rate {rate} is left out: {failure.Message}");
            }
        }

        return trials.Count > 0 ? trials : throw new IOException("no rate could be measured. The warnings above say why.");
    }

    private static Func<Experiment, string> FormatOf(string? path) => (path is null ? null : OutputPath.ExtensionOf(path)) switch
    {
        null => RateTable.ToText,
        ".TSV" => RateTable.ToTsv,
        "" when path == "-" => RateTable.ToTsv,
        ".SVG" => experiment => RateChart.ToSvg(experiment, standalone: true),
        ".HTML" => RateTable.ToHtml,
        _ => throw new UsageException($"-o {path}: tune cannot tell what to write. End the name in .tsv, .svg or .html."),
    };

    private static int[] ParseRates(string text) => [.. text.Split(',', StringSplitOptions.TrimEntries).Select(ParseRate).Distinct().Order()];

    private static int ParseRate(string text) => Flag.ParseNumber(text, IndexOptions.LargestSampleRate, "Write for example 4,8,16.");
}
