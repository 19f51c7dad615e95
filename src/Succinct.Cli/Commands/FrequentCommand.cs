using System.CommandLine;
using Succinct.Cli.Options;

namespace Succinct.Cli.Commands;

internal sealed class FrequentCommand : MiningCommand
{
    private readonly Option<FrequencyRange[]> _ranges = Flag.Repeated(
        "--range", "MIN:MAX", "How many documents hold a pattern, such as 5:20, 90%: or :2. Give it once for all databases, or once for each", FrequencyRange.Parse);

    public FrequentCommand()
        : base("frequent", "Find the strings that are in a chosen number or share of each group.")
    {
        _ranges.Required = true;
        Declare(Criterion.Frequent(new FrequencyRange(Threshold.All, Threshold.All)), "One or more", _ranges);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "frequent genomes/mrsa genomes/mssa --range 100%: --min-length 1000",
        "frequent cases controls --range 90%: --range :2 -o markers.tsv",
        "frequent titles.txt --alphabet text --range 10: --top 20",
    ];

    protected override Criterion MakeCriterion(ParseResult parsed) => Criterion.Frequent(parsed.GetRequiredValue(_ranges));
}
