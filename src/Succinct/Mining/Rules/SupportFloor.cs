using Succinct.Basics;

namespace Succinct.Mining.Rules;

/// <summary>A minimum support that a string must reach in at least one of two or more databases.</summary>
internal sealed class SupportFloor
{
    private const int MostDescribed = 12;

    private readonly IReadOnlyList<Database> _databases;
    private readonly long[] _least;

    public SupportFloor(string command, IReadOnlyList<Database> databases, Threshold minSupport)
    {
        if (databases.Count < 2)
        {
            throw new UsageException($"{command} compares two or more databases, but there is only {databases[0].Name}. Name another, or use --groups.");
        }

        _databases = databases;
        _least = [.. databases.Select(database => Math.Max(1, minSupport.AtLeast(database.Documents)))];
        long[] reachable = [.. _least.Where((least, i) => least <= databases[i].Documents)];
        Smallest = reachable.Length > 0 ? (int)reachable.Min() : throw new UsageException(
            $"--min-support {minSupport} cannot be reached: the largest of the {databases.Count} databases has "
            + $"{Wording.Count(databases.Max(database => database.Documents), "document")}. Lower it, or make larger groups.");
    }

    /// <summary>The fewest documents that can reach it.</summary>
    public int Smallest { get; }

    public string Description => "in at least "
        + string.Join(" or ", _databases.Take(MostDescribed).Select((database, i) => $"{_least[i]} {Figures.Of(database)}"))
        + (_least.Length > MostDescribed ? " or likewise in another database" : "");

    public bool IsReached(ReadOnlySpan<int> frequencies)
    {
        for (int i = 0; i < _least.Length; i++)
        {
            if (frequencies[i] >= _least[i])
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The highest frequency: the count that the minimum could be lowered to.</summary>
    public static int Highest(ReadOnlySpan<int> frequencies)
    {
        int highest = 0;
        foreach (int frequency in frequencies)
        {
            highest = Math.Max(highest, frequency);
        }

        return highest;
    }
}
