using System.CommandLine;
using Succinct.Cli.Options;
using Succinct.Cli.Reporting;

namespace Succinct.Cli.Commands;

internal sealed class GwasCommand : PlanningCommand
{
    private readonly Option<string[]> _covariates = Flag.Repeated(
        "--covariate", "COLUMN", "Allow for another column of the table. Numbers enter as they are, and labels as indicators. May be repeated", text => text);

    private readonly Option<TraitTransform?> _transform = Flag.Choice<TraitTransform>("--transform", "Take the logarithm of a measurement, as suits an MIC");
    private readonly Option<GwasModel?> _model = Flag.Choice<GwasModel>(
        "--model", "The mixed model [default: logistic for two groups, linear for a measurement]");

    private readonly Option<string?> _kinship = Flag.Text("--kinship", "FILE", "A square table of the samples' similarity [default: from the tests]");
    private readonly Option<int?> _window = Flag.Number(
        "--window", "The length of the k-mers (windows) that are tested [default: 31, or 10 for protein]", most: GwasOptions.LongestWindow);

    private readonly Option<Threshold?> _minFrequency = Flag.Of<Threshold?>(
        "--min-frequency", "N|SHARE", "A test needs this many carriers, and as many other samples [default: 1%]", text => Threshold.Parse(text));

    private readonly Option<double?> _alpha = Flag.Real<double>("--alpha", "A", "A test passes if p is at most A over the number of tests [default: 0.05]");
    private readonly Option<double?> _maxP = Flag.Real<double>("--max-p", "P", "A test passes if p is at most P, in place of --alpha. 1 keeps all");
    private readonly Option<GwasRows?> _rows = Flag.Choice<GwasRows>("--rows", "Print a row for each locus, or for each passing test [default: loci]");
    private readonly GeneFlags _genes = new();
    private readonly InputFlags _input = new();

    public GwasCommand()
        : base("gwas", "Find the loci behind a trait, with their genes and mutations, by a mixed model that allows for relatedness.")
    {
        Array.ForEach<Option>([_covariates, _transform, _model, _kinship, _window, _minFrequency, _alpha, _maxP, _rows], Add);
        _genes.AddTo(this);
        _input.AddTo(this, $"Any number with --groups, or else POSITIVE and NEGATIVE, with up to {GwasOptions.MostSamples:N0} samples", takesIndex: true);
        Output.AddFormatTo(this, "tsv|jsonl|fasta|bed|html|pyseer|rtab");
        Output.AddTo(this);
        Output.AddVerboseTo(this);
        Resources.AddTo(this);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "gwas assemblies --groups phenotypes.tsv --column penicillin --annotate reference.gff",
        "gwas cohort.sidx --groups phenotypes.tsv --column mic --transform log2 --covariate site -o report.html",
    ];

    public override void Run(ParseResult parsed, Terminal terminal)
    {
        string[] arguments = _input.Databases(parsed);
        ReadOptions reading = _input.Read(parsed, needsPositive: true) with { Threads = Resources.Threads(parsed) };
        ResourceOptions resources = ResourcesToWrite(Output.Format(parsed), parsed);
        string? kinship = parsed.GetValue(_kinship);
        using OutputFile? file = Output.Open(parsed, [.. arguments, reading.Groups?.Path, kinship, .. _genes.Files(parsed)], terminal, reading.Threads);
        var options = new GwasOptions
        {
            Covariates = parsed.GetValue(_covariates) ?? [],
            Transform = parsed.GetValue(_transform) ?? TraitTransform.None,
            Model = parsed.GetValue(_model),
            Kinship = kinship,
            Window = parsed.GetValue(_window),
            MinFrequency = parsed.GetValue(_minFrequency),
            Alpha = parsed.GetValue(_alpha),
            MaxP = parsed.GetValue(_maxP),
            Rows = parsed.GetValue(_rows),
            Reference = _genes.Reference(parsed, resources.Format),
            Annotation = _genes.Read(parsed, resources.Format, terminal, isForPeople: true),
        };
        using var reporter = new Reporter(terminal, Output.VerbosityOf(parsed), resultsShareScreen: file is null);
        using RunPlan<GwasResult> plan = RunPlan.ForGwas(arguments, options, reading, resources, reporter, terminal.Cancellation);
        if (Review(plan, parsed, reporter, terminal))
        {
            reporter.Warn([.. Output.WarnOfFeedback(parsed, arguments, plan.Alphabet), .. plan.WarningsFor(resources.Format)]);
            file?.LimitThreads(plan.Threads);
            GwasResult result = plan.Run(reporter, terminal.Cancellation);
            IReadOnlyList<string> warnings = result.Warnings;
            reporter.Report(new PhaseProgress(Phase.Writing, 0));
            Output.Write(parsed, file, terminal, stream => result.WriteTo(stream, resources.Format));
            reporter.Warn(warnings);
            reporter.Finish(() => [.. Summary.OfInput(plan), .. result.Notes], () => Summary.OfIndex(plan));
        }
    }
}
