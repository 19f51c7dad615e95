using System.CommandLine;
using Succinct.Cli.Options;

namespace Succinct.Cli.Commands;

internal sealed class CommonCommand : MiningCommand
{
    private readonly Option<Threshold?> _minSupport = Flag.MinSupport("Least documents of all databases together that hold a pattern", "100%");
    private readonly Option<bool> _everySupport = Flag.Switch("--every-support", "For each K from 2 up, print the first of the longest strings in K documents");

    public CommonCommand()
        : base("common", "Find the longest substrings that many documents share.") =>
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
        _ => throw new UsageException("--every-support answers for every minimum at once. Leave out it or --min-support."),
    };
}
