using Succinct.Mining;
using Succinct.Text;

namespace Succinct.Running;

/// <summary>A request for fsm-lite's lines from a list of samples.</summary>
internal sealed record FsmLiteRequest(string List, FsmLiteOptions Options, ResourceOptions Resources)
    : RunRequest([List], new ReadOptions { Alphabet = Alphabet.Dna, Format = InputFormat.List }, Resources)
{
    public override string Obstacle => $"the {Format.Name} format needs the occurrences in all documents at once";

    public static FsmLiteRequest Of(string list, FsmLiteOptions options, ResourceOptions resources)
    {
        options.Check();
        return new FsmLiteRequest(list, options, resources.Heeding(options.Threads) with { Format = OutputFormat.Pyseer });
    }

    public override MiningOptions SelectionFor(Alphabet alphabet) => FsmLiteRepeats.SelectionOf(Options);

    /// <summary>Any samples will do. Too few of them give no lines, as in the original.</summary>
    public override void Check(IReadOnlyList<Database> databases, Strata? strata)
    {
    }
}
