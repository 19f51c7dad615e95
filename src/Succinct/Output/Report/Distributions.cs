using CommunityToolkit.HighPerformance;
using Succinct.Basics;
using Succinct.Mining;

namespace Succinct.Output.Report;

/// <summary>Counts all patterns by support and by length, in tables whose size does not depend on their number.</summary>
internal sealed class Distributions
{
    private const int MostSupportBins = 41;
    private const int LengthBinsPerDoubling = 4;

    private readonly bool _hasOthers;

    public Distributions(IReadOnlyList<Database> databases)
    {
        _hasOthers = databases.Count > 1;
        Across = SupportEdges(databases[0].Documents);
        Up = _hasOthers ? SupportEdges(databases.Skip(1).Sum(database => database.Documents)) : LengthEdges;
        Density = new long[Across.Length * Up.Length];
    }

    /// <summary>The first length of each bin, and one past the last.</summary>
    public static long[] LengthEdges { get; } =
        [.. Enumerable.Range(0, (31 * LengthBinsPerDoubling) + 1)
            .Select(step => (long)Math.Round(Math.Pow(2, (double)step / LengthBinsPerDoubling))).Distinct()];

    /// <summary>The edges of the bins of frequency in the first database.</summary>
    public long[] Across { get; }

    /// <summary>The edges of the bins of frequency in the other databases together, or of length where there are none.</summary>
    public long[] Up { get; }

    /// <summary>The patterns in each pair of bins, row by row.</summary>
    public long[] Density { get; }

    public long[] Lengths { get; } = new long[LengthEdges.Length];

    public long Count { get; private set; }

    public int Shortest { get; private set; } = int.MaxValue;

    public int Longest { get; private set; }

    public void Add(in Match match)
    {
        var density = new Span2D<long>(Density, height: Up.Length, width: Across.Length);
        int row = BinOf(Up, _hasOthers ? match.Frequencies[1..].Total() : match.Length);
        int column = BinOf(Across, match.Frequencies[0]);
        density[row, column]++;
        Lengths[BinOf(LengthEdges, match.Length)]++;
        (Count, Shortest, Longest) = (Count + 1, Math.Min(Shortest, match.Length), Math.Max(Longest, match.Length));
    }

    private static long[] SupportEdges(int documents)
    {
        long values = documents + 1L, bins = Math.Min(values, MostSupportBins);
        return [.. Enumerable.Range(0, (int)bins + 1).Select(bin => bin * values / bins)];
    }

    private static int BinOf(ReadOnlySpan<long> edges, long value) => edges.CountBelow(value + 1) - 1;
}
