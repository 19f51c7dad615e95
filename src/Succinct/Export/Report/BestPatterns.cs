using Succinct.Mining;

namespace Succinct.Export.Report;

/// <summary>A pattern with its row number in every other format.</summary>
internal readonly record struct Numbered(Match Match, long Row);

/// <summary>Keeps the best of the patterns that stream by, in the order of <c>--top</c>.</summary>
internal sealed class BestPatterns(Findings findings, int most)
{
    private readonly PriorityQueue<Numbered, (double Merit, int Frequency, int Length, long Earliness)> _kept = new();

    public void Add(in Match match, long row)
    {
        int length = findings.Options.Patterns == PatternSelection.Minimal ? -match.Length : match.Length;
        (double, int, int, long) rank = findings.Options.Top is null ? (findings.Rule.Merit(match.Frequencies) ?? length, match.Frequencies[0], length, -row) : (0, 0, 0, -row);
        if (_kept.Count < most)
        {
            _kept.Enqueue(new Numbered(match, row), rank);
        }
        else
        {
            _kept.EnqueueDequeue(new Numbered(match, row), rank);
        }
    }

    public Numbered[] BestFirst() => [.. _kept.UnorderedItems.OrderByDescending(item => item.Priority).Select(item => item.Element)];
}
