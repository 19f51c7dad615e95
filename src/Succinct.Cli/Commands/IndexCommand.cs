using System.CommandLine;
using Succinct.Cli.Options;
using Succinct.Cli.Reporting;

namespace Succinct.Cli.Commands;

internal sealed class IndexCommand : PlanningCommand
{
    private readonly InputFlags _input = new();

    public IndexCommand()
        : base("index", "Save the sequences as an index, which other commands read in place of the files.")
    {
        Output.AddTo(this, "FILE.sidx", "The index to write (required)");
        Output.AddVerboseTo(this);
        _input.AddTo(this, "One or more, and at most one saved index to add to");
        Resources.AddTo(this);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "index genomes/mrsa genomes/mssa -o staph.sidx",
        "index samples.list -o cohort.sidx --max-memory 8G",
        "index cohort.sidx new-isolates -o larger.sidx",
    ];

    protected override bool Mines => false;

    public override void Run(ParseResult parsed, Terminal terminal)
    {
        string[] arguments = _input.Databases(parsed);
        string path = Output.Target(parsed) ?? "";
        if (!SavedIndex.IsNamedLikeOne(path) && !Resources.OnlyPlans(parsed))
        {
            throw new UsageException("Name the index with -o FILE.sidx. Other commands know it by that extension.");
        }

        if (!Resources.OnlyPlans(parsed))
        {
            // Check that the file can be written before the long work starts.
            new OutputFile(path).Dispose();
        }

        using var reporter = new Reporter(terminal, Output.VerbosityOf(parsed), resultsShareScreen: false);
        using RunPlan plan = RunPlan.ForSaving(arguments, _input.Read(parsed, needsPositive: false), Resources.Read(parsed), reporter, terminal.Cancellation);
        if (!Review(plan, parsed, reporter, terminal))
        {
            return;
        }

        // The index is freed before the saved file is opened to be described, so that the two never add up.
        using (SequenceIndex index = plan.BuildIndex(reporter, terminal.Cancellation))
        {
            index.Save(path, plan.Threads, reporter, terminal.Cancellation);
        }

        reporter.Finish(() => [.. Summary.OfInput(plan), $"Saved {path}: {new FileInfo(path).Length:N0} bytes."], () => DescribeSaved(path));
    }

    private static string DescribeSaved(string path)
    {
        using SequenceIndex saved = SequenceIndex.Open(path);
        return Summary.OfIndex(saved);
    }
}
