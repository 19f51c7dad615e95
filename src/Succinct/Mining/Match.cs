using Succinct.Index;
using Succinct.Text;
using Succinct.Traversal;

namespace Succinct.Mining;

/// <summary>One string that was found. It points into the text, so a long one costs no more than a short one.</summary>
internal readonly struct Match(IText text, Locus locus, int[] frequencies, int[]? cells = null)
{
    public IText Text => text;

    public Locus Locus => locus;

    public int Length => locus.Length;

    /// <summary>The documents that hold it, for each database.</summary>
    public ReadOnlySpan<int> Frequencies => frequencies;

    /// <summary>The frequencies that its rule judges: those in the cells of <see cref="Strata"/>, or else <see cref="Frequencies"/>.</summary>
    public ReadOnlySpan<int> Cells => cells ?? frequencies;

    /// <summary>The minimum support for which it is the answer, if the rule reports one string for each support.</summary>
    public int ForSupport { get; init; }

    /// <summary>An edge's strings, shortest first or longest first, without those of the wrong strand.</summary>
    public static IEnumerable<Match> AllOf(KeptEdge kept, IText text, bool longestFirst = false)
    {
        Edge edge = kept.Edge;
        for (int i = 0; i <= edge.Longest - edge.Shortest; i++)
        {
            int length = longestFirst ? edge.Longest - i : edge.Shortest + i;
            if (kept.IsWantedStrand || text.IsCanonical(edge.Position, length))
            {
                yield return new Match(text, kept.LocusOf(length), kept.Frequencies, kept.Cells);
            }
        }
    }

    /// <summary>Its letters as they are printed, or the first of them.</summary>
    public byte[] ToBytes(int most = int.MaxValue) => text.Print(locus.Position, Length, most);
}
