using System.CommandLine;
using Succinct.Cli.Options;

namespace Succinct.Cli.Commands;

internal sealed class EmergingCommand : MiningCommand
{
    private readonly GrowthFlags _growth = new("pattern");

    public EmergingCommand()
        : base("emerging", "Find the exact strings that are common in one group and rare or absent in another.") =>
        Declare(Criterion.Emerging(), "POSITIVE and NEGATIVE", _growth.Options);

    public override IReadOnlyList<string> Examples =>
    [
        "emerging genomes/mrsa genomes/mssa --top 10",
        "emerging human.fa mouse.fa --min-support 20 --min-growth 2 -o motifs.tsv",
        "emerging assemblies --groups phenotypes.tsv --min-support 90% --min-growth 20 --min-length 30",
    ];

    protected override bool NeedsPositive => true;

    protected override Criterion MakeCriterion(ParseResult parsed) => Criterion.Emerging(_growth.MinSupport(parsed), _growth.MinGrowth(parsed));
}
