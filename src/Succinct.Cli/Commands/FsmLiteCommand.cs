using System.CommandLine;
using Succinct.Cli.Options;
using Succinct.Cli.Reporting;

namespace Succinct.Cli.Commands;

/// <summary>Takes the flags of fsm-lite, and prints its lines.</summary>
internal sealed class FsmLiteCommand : PlanningCommand
{
    private static readonly FsmLiteOptions Defaults = new();

    private readonly Option<string?> _list = Flag.Text("--list", "FILE", "The samples, as lines of NAME PATH. The files may be compressed").WithAlias("-l");
    private readonly Option<string?> _temporary = Flag.Text("--tmp", "FILE", "Accepted and not used: the index stays in memory").WithAlias("-t");
    private readonly Option<int?> _minLength = Flag.Number("--min", $"Shortest repeat [default: {Defaults.MinLength}]").WithAlias("-m");
    private readonly Option<int?> _maxLength = Flag.Number("--max", $"Longest repeat [default: {Defaults.MaxLength}]").WithAlias("-M");
    private readonly Option<int?> _minOccurrences = Flag.Number(
        "--freq", $"Occurrences that a sample needs to be listed [default: {Defaults.MinOccurrences}]").WithAlias("-f");
    private readonly Option<int?> _minDocuments = Flag.Number("--minsupp", $"Fewest samples listed [default: {Defaults.MinSamples}]").WithAlias("-s");
    private readonly Option<int?> _maxDocuments = Flag.Number("--maxsupp", "Most samples that hold a repeat [default: all]").WithAlias("-S");
    private readonly Option<bool> _verbose = Flag.Switch("--verbose", "Show progress and a summary").WithAlias("-v");
    private readonly Option<bool> _debug = Flag.Switch("--debug", "Accepted and not used").WithAlias("-D");
    private readonly Option[] _original;

    public FsmLiteCommand()
        : base("fsm-lite", "Print fsm-lite's k-mers for pyseer or SEER, with fsm-lite's own flags.")
    {
        _list.Required = true;
        _original = [_list, _temporary, _minLength, _maxLength, _minOccurrences, _minDocuments, _maxDocuments, _verbose, _debug];
        Array.ForEach(_original, Add);
        Output.AddFileTo(this);
        Resources.AddTo(this);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "fsm-lite -l samples.list -s 6 -S 610 -v -o kmers.txt.gz",
        "fsm-lite -l samples.list -t tmp -m 15 -M 31 | gzip > kmers.txt.gz",
    ];

    public override string[] Respell(string[] arguments) => GnuSpelling.Normalize(arguments, Options, _original);

    public override void Run(ParseResult parsed, Terminal terminal)
    {
        string list = parsed.GetRequiredValue(_list)!;
        int threads = Resources.Threads(parsed);
        var options = new FsmLiteOptions
        {
            MinLength = parsed.GetValue(_minLength) ?? Defaults.MinLength,
            MaxLength = parsed.GetValue(_maxLength) ?? Defaults.MaxLength,
            MinOccurrences = parsed.GetValue(_minOccurrences) ?? Defaults.MinOccurrences,
            MinSamples = parsed.GetValue(_minDocuments) ?? Defaults.MinSamples,
            MaxSamples = parsed.GetValue(_maxDocuments) ?? Defaults.MaxSamples,
            Threads = threads,
        };
        options.Check();
        using OutputFile? file = Output.Open(parsed, [list], terminal, threads);
        using var reporter = new Reporter(terminal, parsed.GetValue(_verbose) ? Verbosity.Verbose : Verbosity.Quiet, resultsShareScreen: file is null);

        using RunPlan plan = RunPlan.ForFsmLite(list, options, ResourcesToWrite(OutputFormat.Pyseer, parsed), reporter, terminal.Cancellation);
        if (!Review(plan, parsed, reporter, terminal))
        {
            return;
        }

        reporter.Warn(plan.WarningsFor(OutputFormat.Pyseer));
        int documents = plan.Databases[0].Documents;
        if (options.MinSamples > documents)
        {
            reporter.Warn([$"-s {options.MinSamples} asks for more samples than the {documents} in {list}, so no line will be printed."]);
        }

        file?.LimitThreads(plan.Threads);
        using SequenceIndex index = plan.BuildIndex(reporter, terminal.Cancellation);
        long lines = index.WriteFsmLite(file?.Stream ?? terminal.Output, options with { Threads = plan.Threads }, reporter, terminal.Cancellation);
        file?.Commit();
        reporter.Finish(() => [.. Summary.OfInput(plan), Describe(lines, options, documents)], () => Summary.OfIndex(index));
    }

    private static string Describe(long lines, FsmLiteOptions options, int documents) =>
        $"Repeats of {options.MinLength} to {options.MaxLength} bases in at least {options.MinSamples} and at most {Math.Min(documents, options.MaxSamples)} of {documents} samples: "
        + (lines > 0 ? $"{lines:N0}." : "none. To find some, lower -s, -f or -m, or raise -S.");
}
