using System.CommandLine;
using System.Text;
using Succinct.Cli.Options;
using Succinct.Cli.Reporting;
using Succinct.Cli.Tuning;

namespace Succinct.Cli.Commands;

/// <summary>Measures time against space at several sample rates and phrase lengths on the user's data, as Fischer, Mäkinen and Välimäki did on theirs.</summary>
internal sealed class TuneCommand : SuccinctCommand
{
    private const int DefaultExcerptSymbols = 50_000_000;
    private const int MostExcerptSymbols = 1_000_000_000;

    private static readonly int[] DefaultRates = [1, 2, 4, 8, 16, 32, 64];

    private readonly Option<int[]?> _rates = Flag.Of<int[]?>(
        "--rates", "N,N,...", $"Sample rates to try [default: {string.Join(',', DefaultRates)}]", text => ParseList(text, 1, IndexOptions.LargestSampleRate, "4,8,16"));

    private readonly Option<int[]?> _phraseLengths = Flag.Of<int[]?>(
        TrialProcess.PhraseLengthsFlag,
        "N,N,...",
        $"The parsed form's phrase lengths to try at every rate [default: {Candidates.UsualPhraseLength}, and {string.Join(',', Candidates.DefaultPhraseLengths)} at the best rate]",
        text => ParseList(text, 2, int.MaxValue, "32,64,128"));

    private readonly Option<int?> _excerptSize = Flag.Number(
        "--sample-size", $"Run the trials on at most N symbols of the input; a base on both strands is two [default: {DefaultExcerptSymbols}]", MostExcerptSymbols);

    private readonly Option<int?> _trial = Flag.Number(
        TrialProcess.ChildFlag, "Measure one rate on the sample from standard input", IndexOptions.LargestSampleRate);
    private readonly InputFlags _input = new();
    private readonly OutputFlags _output = new();
    private readonly ResourceFlags _resources = new();

    public TuneCommand()
        : base("tune", "Measure time and memory on your data, and recommend the fastest setting that fits.")
    {
        _trial.Hidden = true;
        Array.ForEach<Option>([_rates, _phraseLengths, _excerptSize, _trial], Add);
        _resources.AddFormTo(this);
        _resources.AddLimitsTo(this, "Recommend a setting that fits in this, such as 500M or 8G [default: what the machine or its cgroup allows]");
        _input.AddTo(this, "One or more");
        _output.AddTo(this, fileDescription: "Also write the table (.tsv), the chart (.svg) or a page with both (.html)");
    }

    public override IReadOnlyList<string> Examples =>
    [
        "tune genomes/mrsa genomes/mssa --max-memory 100M -o curve.svg",
        "tune assemblies --groups phenotypes.tsv --rates 4,8,16,32 --max-memory 8G -o report.html",
        "tune resistant susceptible --index-form parsed --rates 4,16 --phrase-lengths 32,64,128",
    ];

    public override void Run(ParseResult parsed, Terminal terminal)
    {
        int threads = _resources.Threads(parsed);
        int[]? phraseLengths = parsed.GetValue(_phraseLengths) is [_, ..] listed ? listed : null;
        ResourceOptions resources = _resources.Read(parsed);
        if (parsed.GetValue(_trial) is int rate)
        {
            TrialProcess.Serve(new Setting(rate, phraseLengths?[0], resources.TriggerLength), threads, terminal);
            return;
        }

        string[] arguments = _input.Databases(parsed);
        if (Array.Find(arguments, SavedIndex.Is) is { } saved)
        {
            throw new UsageException($"{saved} is an index, whose settings are fixed. Give tune the sequence files.");
        }

        int[] rates = parsed.GetValue(_rates) is [_, ..] given ? given : DefaultRates;
        bool quiet = _output.IsQuiet(parsed);
        ReadOptions readOptions = _input.Read(parsed, needsPositive: false) with { Threads = threads };
        string? path = _output.Target(parsed);
        Func<Experiment, string> format = FormatOf(path);
        using OutputFile? file = _output.Open(parsed, [.. arguments, readOptions.Groups?.Path], terminal);

        // The input is read once, since it may be a pipe, and freed before the trials need the memory.
        using var excerpt = new MemoryStream();
        Workload workload;
        Candidates candidates;
        using (var reporter = new Reporter(terminal, _output.VerbosityOf(parsed), resultsShareScreen: true))
        using (var sequences = SequenceSet.Read(arguments, readOptions, reporter, terminal.Cancellation))
        {
            _output.RefuseToOverwrite(parsed, sequences.Report.Paths);
            reporter.Warn(sequences.Report.Warnings);
            SampleReport taken = sequences.WriteSample(excerpt, parsed.GetValue(_excerptSize) ?? DefaultExcerptSymbols);
            workload = new Workload(sequences.Databases, sequences.Symbols, taken, threads);
            candidates = new Candidates(sequences, resources, rates, phraseLengths, terminal.Cancellation);
        }

        if (phraseLengths is not null && !candidates.HasParsed)
        {
            terminal.Warn("--phrase-lengths is not used, since every trial has the sampled form. To try the parsed form on DNA, give --index-form parsed.");
        }

        List<Trial> trials = RunTrials(excerpt, candidates.FirstRound, threads, quiet, terminal);
        if (trials.Count == 0)
        {
            throw new IOException("no rate could be measured. The warnings above say why.");
        }

        Experiment Judge() => new(workload, trials, trial => candidates.WholeInputOf(trial.Setting), resources.MaxMemory ?? ResourceOptions.DefaultMaxMemory);
        if (Judge().BestParsed is { } best)
        {
            trials.AddRange(RunTrials(excerpt, candidates.SecondRound(best.Setting.Rate), threads, quiet, terminal));
        }

        Experiment experiment = Judge();

        // Write the file first, so that it is complete even if standard output is a closed pipe.
        file?.Stream.Write(Encoding.UTF8.GetBytes(format(experiment)));
        file?.Commit();
        terminal.Output.Write(Encoding.UTF8.GetBytes(file is null ? format(experiment) : RateTable.ToText(experiment)));
    }

    private static List<Trial> RunTrials(MemoryStream excerpt, IReadOnlyList<Setting> settings, int threads, bool quiet, Terminal terminal)
    {
        var trials = new List<Trial>();
        foreach ((int done, Setting setting) in settings.Index())
        {
            if (!quiet)
            {
                terminal.Error.WriteLine($"Trying {setting.Label} ({done + 1} of {settings.Count})");
            }

            try
            {
                trials.Add(TrialProcess.Run(excerpt.GetBuffer().AsSpan(0, (int)excerpt.Length), setting, threads, terminal.Cancellation));
            }
            catch (TrialFailedException failure)
            {
                terminal.Warn($"{setting.Label} is left out: {failure.Message}");
            }
        }

        return trials;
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

    private static int[] ParseList(string text, int least, int most, string example) =>
        [.. text.Split(',', StringSplitOptions.TrimEntries).Select(number => Flag.ParseNumber(number, most, $"Write for example {example}.", least)).Distinct().Order()];
}
