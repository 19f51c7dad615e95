using Succinct.Mining;

namespace Succinct.Output.Report;

/// <summary>A pattern with its row number in every other format.</summary>
internal readonly record struct Numbered(Match Match, long Row);

/// <summary>Keeps the best of the patterns that stream by, in the order of <c>--top</c>.</summary>
internal sealed class BestPatterns(Findings findings, int most)
{
    private readonly PriorityQueue<Numbered, Standing> _kept = new();

    public void Add(in Match match, long row)
    {
        // Under --top they come best first already.
        Standing standing = findings.Options.Top is null
            ? Standing.Of(match, findings.Rule.MeritOf(match), findings.Options.Patterns, row)
            : new Standing(0, 0, 0, -row);
        if (_kept.Count < most)
        {
            _kept.Enqueue(new Numbered(match, row), standing);
        }
        else
        {
            _kept.EnqueueDequeue(new Numbered(match, row), standing);
        }
    }

    public Numbered[] BestFirst() => [.. _kept.UnorderedItems.OrderByDescending(item => item.Priority).Select(item => item.Element)];
}
