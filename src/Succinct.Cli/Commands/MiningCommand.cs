using System.CommandLine;
using Succinct.Cli.Options;
using Succinct.Cli.Reporting;

namespace Succinct.Cli.Commands;

/// <summary>
/// The base of the mining commands, which differ only in their criterion. It parses options, runs the library and prints a
/// summary.
/// </summary>
internal abstract class MiningCommand(string name, string description) : PlanningCommand(name, description)
{
    private readonly InputFlags _input = new();
    private readonly PatternFlags _patterns = new();
    private readonly GeneFlags _genes = new();
    private readonly PartFlags _parts = new();

    /// <summary>Whether the order of the databases matters, so that a table's positive label must be known.</summary>
    protected virtual bool NeedsPositive => false;

    public override void Run(ParseResult parsed, Terminal terminal)
    {
        string[] arguments = _input.Databases(parsed);
        int threads = Resources.Threads(parsed);
        ReadOptions readOptions = AdjustReading(_input.Read(parsed, NeedsPositive), parsed) with { Threads = threads };
        MiningOptions options = _patterns.Read(parsed) with { Threads = threads };
        Criterion criterion = MakeCriterion(parsed);
        ResourceOptions resources = _parts.Read(parsed, ResourcesToWrite(Output.Format(parsed), parsed), Resources.OnlyPlans(parsed));
        using OutputFile? file = Output.Open(parsed, [.. arguments, readOptions.Groups?.Path, .. _genes.Files(parsed)], terminal, threads);
        options = options with
        {
            Reference = _genes.Reference(parsed, resources.Format),
            Annotation = _genes.Read(parsed, resources.Format, terminal, isForPeople: Output.TableWidth(parsed, file, terminal) is not null),
        };
        using var reporter = new Reporter(terminal, Output.VerbosityOf(parsed), resultsShareScreen: file is null);

        if (_parts.Part(parsed) is int part)
        {
            bool mined = RunPlan.MinePart(part - 1, arguments, criterion, options, readOptions, resources, reporter, terminal.Cancellation);
            reporter.Finish(() => [mined
                ? $"Mined part {part} into {resources.WorkFolder}."
                : $"The table of part {part} in {resources.WorkFolder} is still valid."]);
            return;
        }

        using RunPlan plan = RunPlan.ForMining(arguments, criterion, options, readOptions, resources, reporter, terminal.Cancellation);
        plan.CheckNames(Output.Format(parsed));
        if (!Review(plan, parsed, reporter, terminal))
        {
            return;
        }

        reporter.Warn(Output.WarnOfFeedback(parsed, arguments, plan.Alphabet));
        reporter.Warn(plan.WarningsFor(resources.Format));
        file?.LimitThreads(plan.Threads);
        MiningResult result = plan.Mine(reporter, terminal.Cancellation);
        LargeOutput.Watch(result, options, file, resources.OutputIsCompressed, reporter);
        long count = 0;
        Output.Write(parsed, file, terminal, stream => count = result.WriteTo(stream, resources.Format));
        reporter.Warn(result.Warnings);
        reporter.Finish(
            () => [.. Summary.OfInput(plan), .. Summary.OfResult(count, result, options), .. Summary.OfChance(result), .. Summary.OfParts(plan)],
            () => Summary.OfIndex(plan));
    }

    /// <summary>Adds the command's own options, and after them the shared ones.</summary>
    /// <param name="kind">Any criterion of the command's kind. If it cannot be split, the help hides the options for parts.</param>
    /// <param name="databases">How many databases the command takes, in the words of the help.</param>
    /// <param name="own">The options of this command alone.</param>
    protected void Declare(Criterion kind, string databases, params Option[] own)
    {
        Array.ForEach(own, Add);
        _patterns.AddTo(this);
        _genes.AddTo(this);
        _input.AddTo(this, databases, takesIndex: true);
        Output.AddFormatTo(this, "tsv|jsonl|fasta|bed|pyseer|rtab|html|genes|kinship");
        Output.AddTo(this);
        Output.AddVerboseTo(this);
        Resources.AddTo(this);
        _parts.AddTo(this, shown: kind.CanSplit);
    }

    protected abstract Criterion MakeCriterion(ParseResult parsed);

    /// <summary>Applies those of the command's own options that bear on reading.</summary>
    protected virtual ReadOptions AdjustReading(ReadOptions reading, ParseResult parsed) => reading;
}
