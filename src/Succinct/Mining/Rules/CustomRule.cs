namespace Succinct.Mining.Rules;

/// <summary>A program's own function of the frequencies.</summary>
internal sealed class CustomRule(Func<ReadOnlySpan<int>, bool> passes) : Rule
{
    public override int MinimumTotal => 1;

    public override string Description => "that a custom predicate passes";

    public override string Advice => "relax the predicate";

    public override bool Passes(ReadOnlySpan<int> frequencies) => passes(frequencies);
}
