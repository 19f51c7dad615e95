using Succinct.Text;
using Succinct.Traversal;

namespace Succinct.Mining;

/// <summary>Counts the tests for as long as none passes, since their number and their least p explain an empty result.</summary>
internal sealed class CensusWatch(TestCensus census, IText text) : MissWatch
{
    public TestCensus Census => census;

    public override int MinimumTotal => census.MinimumTotal;

    public override bool NeedsDocuments => false;

    public override bool Wants(ReadOnlySpan<int> frequencies) => true;

    public override void Add(in Edge edge, ReadOnlySpan<int> frequencies, ReadOnlySpan<byte> documents)
    {
        if (IsActive && text.IsCanonical(edge.Position, edge.Longest))
        {
            census.Count(frequencies);
        }
    }
}
