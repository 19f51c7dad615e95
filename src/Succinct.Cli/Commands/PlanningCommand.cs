using System.CommandLine;
using Succinct.Cli.Options;
using Succinct.Cli.Reporting;

namespace Succinct.Cli.Commands;

/// <summary>A command that reads its input into a <see cref="RunPlan"/> before the long work.</summary>
internal abstract class PlanningCommand(string name, string description) : SuccinctCommand(name, description)
{
    protected OutputFlags Output { get; } = new();

    protected ResourceFlags Resources { get; } = new();

    protected virtual bool Mines => true;

    protected ResourceOptions ResourcesToWrite(OutputFormat format, ParseResult parsed) =>
        Resources.Read(parsed) with { Format = format, OutputIsCompressed = OutputPath.IsCompressed(Output.Target(parsed)) };

    /// <summary>Makes the checks that need the input. With <c>--plan</c>, it prints the plan.</summary>
    /// <returns>Whether to go on.</returns>
    protected bool Review(RunPlan plan, ParseResult parsed, Reporter reporter, Terminal terminal)
    {
        Output.RefuseToOverwrite(parsed, plan.Report.Paths);
        reporter.Warn(plan.Report.Warnings);
        if (Resources.OnlyPlans(parsed))
        {
            reporter.Dispose();
            PlanJson.Write(plan, terminal.Output);
        }
        else if (Mines)
        {
            terminal.WarmUpMining(plan.Form);
        }

        return !Resources.OnlyPlans(parsed);
    }
}
