using System.CommandLine;
using Succinct.Cli.Options;

namespace Succinct.Cli.Commands;

internal sealed class CommonCommand : MiningCommand
{
    private readonly Option<Threshold?> _minSupport = Flag.MinSupport("A pattern must be in at least this many documents, of all databases together", "100%");
    private readonly Option<bool> _everySupport = Flag.Switch("--every-support", "For each K from 2 up, print one longest string that is in at least K documents");

    public CommonCommand()
        : base("common", "Find the longest string that all or most of the sequences share.") =>
        Declare(Criterion.LongestCommon(), "One or more", _minSupport, _everySupport);

    public override IReadOnlyList<string> Examples =>
    [
        "common genomes/mrsa genomes/mssa",
        "common assemblies --min-support 90%",
        "common assemblies --every-support",
    ];

    protected override Criterion MakeCriterion(ParseResult parsed) => (parsed.GetValue(_everySupport), parsed.GetValue(_minSupport)) switch
    {
        (false, var minSupport) => Criterion.LongestCommon(minSupport),
        (true, null) => Criterion.LongestCommonForEverySupport(),
        _ => throw new UsageException("--every-support tries every value of --min-support. Give only one of them."),
    };
}
