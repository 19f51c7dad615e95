using System.CommandLine;
using Succinct.Cli.Options;

namespace Succinct.Cli.Commands;

internal sealed class EntropyCommand : MiningCommand
{
    private readonly Option<Threshold?> _minSupport = Flag.MinSupport("A pattern must be in at least this many documents of one database", "100%");
    private readonly Option<double?> _maxEntropy = Flag.Real<double>(
        "--max-entropy", "H", "How evenly a pattern may be spread, from 0 (in one database only) to 1 (equally in all) [default: 0]");

    public EntropyCommand()
        : base("entropy", "Find the strings that are specific to one or a few of many groups, such as lineages.") =>
        Declare(Criterion.Entropy(), "Two or more", _minSupport, _maxEntropy);

    public override IReadOnlyList<string> Examples =>
    [
        "entropy lineage1 lineage2 lineage3 --min-support 90% --max-entropy 0.2",
        "entropy genomes/mrsa genomes/mssa --min-length 20 --top 10",
    ];

    protected override Criterion MakeCriterion(ParseResult parsed) => Criterion.Entropy(parsed.GetValue(_minSupport), parsed.GetValue(_maxEntropy) ?? 0);
}
