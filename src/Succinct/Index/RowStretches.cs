namespace Succinct.Index;

/// <summary>Builds ascending lists of the stretches of rows that a traversal will visit.</summary>
internal static class RowStretches
{
    /// <summary>Appends a stretch, or lengthens the last one if fewer than <paramref name="narrowestGap"/> rows lie between them.</summary>
    public static void AddJoined(this List<(long First, long End)> stretches, long first, long end, int narrowestGap)
    {
        if (stretches.Count > 0 && first - stretches[^1].End < narrowestGap)
        {
            stretches[^1] = (stretches[^1].First, end);
        }
        else
        {
            stretches.Add((first, end));
        }
    }
}
