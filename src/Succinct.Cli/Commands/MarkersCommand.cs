using System.CommandLine;
using Succinct.Cli.Options;
using Succinct.Cli.Reporting;

namespace Succinct.Cli.Commands;

internal sealed class MarkersCommand : PlanningCommand
{
    private readonly GrowthFlags _growth = new("window");
    private readonly Option<int?> _window = Flag.Number("--window", "The length of the k-mers (windows) that regions are built from [default: 31, or 10 for protein]", most: MarkerOptions.LongestWindow);
    private readonly Option<int?> _minSpecific = Flag.Number(
        "--min-specific", "Keep regions with at least N specific letters, which only passing windows cover; 1 shows SNPs [default: the window's length]", least: 0);

    private readonly Option<int?> _top = Flag.Number("--top", "Print only the N regions with the most specific letters");
    private readonly Option<bool> _changes = Flag.Switch(
        "--changes", "Say what the positives have in place of the negatives' allele, such as gyrA:p.S91F. Add --min-specific 0 to see point mutations");

    private readonly GeneFlags _genes = new();
    private readonly InputFlags _input = new();
    private readonly PartFlags _parts = new(ofNegatives: true);

    public MarkersCommand()
        : base("markers", "Find the regions that one group of genomes has and another lacks, and name their genes.")
    {
        Array.ForEach([.. _growth.Options, _window, _minSpecific, _top, _changes], Add);
        _genes.AddTo(this);
        _input.AddTo(this, "POSITIVE and NEGATIVE", takesIndex: true);
        Output.AddFormatTo(this, "tsv|jsonl|fasta|bed|html|genes|primer3");
        Output.AddTo(this);
        Output.AddVerboseTo(this);
        Resources.AddTo(this);
        _parts.AddTo(this, shown: true);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "markers genomes/mrsa genomes/mssa --annotate genomes/resistance-genes.fa",
        "markers targets/ refseq/ --parts 20 --work-dir parts --part 1",
        "markers cohort.sidx --groups phenotypes.tsv --min-support 80% --min-growth 20 -o report.html",
    ];

    public override void Run(ParseResult parsed, Terminal terminal)
    {
        string[] arguments = _input.Databases(parsed);
        ReadOptions reading = _input.Read(parsed, needsPositive: true) with { Threads = Resources.Threads(parsed) };
        ResourceOptions resources = _parts.Read(parsed, ResourcesToWrite(Output.Format(parsed), parsed), Resources.OnlyPlans(parsed));
        using OutputFile? file = Output.Open(parsed, [.. arguments, reading.Groups?.Path, .. _genes.Files(parsed)], terminal, reading.Threads);
        var options = new MarkerOptions
        {
            MinSupport = _growth.MinSupport(parsed),
            MinGrowth = _growth.MinGrowth(parsed),
            Window = parsed.GetValue(_window),
            MinSpecific = parsed.GetValue(_minSpecific),
            Top = parsed.GetValue(_top),
            FindsChanges = parsed.GetValue(_changes),
            Reference = _genes.Reference(parsed, resources.Format),
            Annotation = _genes.Read(parsed, resources.Format, terminal, isForPeople: Output.TableWidth(parsed, file, terminal) is not null),
        };
        using var reporter = new Reporter(terminal, Output.VerbosityOf(parsed), resultsShareScreen: file is null);
        using RunPlan plan = RunPlan.ForMarkers(arguments, options, reading, resources, reporter, terminal.Cancellation);
        if (!Review(plan, parsed, reporter, terminal))
        {
            return;
        }

        reporter.Letter = plan.Alphabet == Alphabet.Dna ? "base" : "residue";
        if (_parts.Part(parsed) is int part)
        {
            bool streamed = plan.StreamPart(part - 1, reporter, terminal.Cancellation);
            reporter.Finish(() =>
                [streamed ? $"Streamed part {part} into {resources.WorkFolder}." : $"The counts of part {part} in {resources.WorkFolder} are still valid."]);
            return;
        }

        IReadOnlyList<string> warned = plan.Report.Warnings;
        reporter.Warn([.. Output.WarnOfFeedback(parsed, arguments, plan.Alphabet), .. plan.WarningsFor(resources.Format)]);
        file?.LimitThreads(plan.Threads);
        MarkerResult markers = plan.FindMarkers(reporter, terminal.Cancellation);
        reporter.Warn([.. plan.Report.Warnings.Except(warned)]);
        reporter.Report(new PhaseProgress(Phase.Writing, 0));
        Output.Write(parsed, file, terminal, stream => markers.WriteTo(stream, resources.Format));
        reporter.Finish(
            () => [.. Summary.OfInput(plan), .. Summary.OfMarkers(markers, options), .. Summary.OfParts(plan)],
            plan.IsSplit ? null : () => Summary.OfIndex(plan));
    }
}
