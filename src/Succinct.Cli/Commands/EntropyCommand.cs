using System.CommandLine;
using Succinct.Cli.Options;

namespace Succinct.Cli.Commands;

internal sealed class EntropyCommand : MiningCommand
{
    private readonly Option<Threshold?> _minSupport = Flag.MinSupport("Least documents that hold a pattern, in some database", "100%");
    private readonly Option<double?> _maxEntropy = Flag.Real<double>(
        "--max-entropy", "H", "Highest entropy of the supports, from 0 (in one database) to 1 (even) [default: 0]");

    public EntropyCommand()
        : base("entropy", "Find substrings that are concentrated in few of the databases.") =>
        Declare(Criterion.Entropy(), "Two or more", _minSupport, _maxEntropy);

    public override IReadOnlyList<string> Examples =>
    [
        "entropy lineage1 lineage2 lineage3 --min-support 90% --max-entropy 0.2",
        "entropy genomes/mrsa genomes/mssa --patterns minimal --top 10",
    ];

    protected override Criterion MakeCriterion(ParseResult parsed) => Criterion.Entropy(parsed.GetValue(_minSupport), parsed.GetValue(_maxEntropy) ?? 0);
}
