using Succinct.Mining;

namespace Succinct.Output.Report;

/// <summary>Keeps the best of the patterns that stream by, in the order of <c>--top</c>.</summary>
internal sealed class BestPatterns(Findings findings, int most)
{
    private readonly PriorityQueue<Numbered, Standing> _kept = new();

    public void Add(in Numbered row)
    {
        Standing standing = row.StandingAmong(findings);
        if (_kept.Count < most)
        {
            _kept.Enqueue(row, standing);
        }
        else
        {
            _kept.EnqueueDequeue(row, standing);
        }
    }

    public Numbered[] BestFirst() => [.. _kept.UnorderedItems.OrderByDescending(item => item.Priority).Select(item => item.Element)];
}
