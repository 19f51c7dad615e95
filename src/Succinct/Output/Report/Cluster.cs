namespace Succinct.Output.Report;

/// <summary>A stretch of a track's record where patterns lie close together.</summary>
/// <param name="Record">An index into the track's records.</param>
/// <param name="Start">Its first letter, from 0.</param>
/// <param name="End">The letter after its last.</param>
/// <param name="Covered">The letters that some pattern lies over.</param>
/// <param name="Rows">Its patterns, best first.</param>
internal sealed record Cluster(int Record, long Start, long End, long Covered, Numbered[] Rows)
{
    public const int WidestGap = 500;

    /// <summary>Joins places that come best first. Clusters come by the height of their best pattern, or where scores are alike by the letters covered.</summary>
    public static IEnumerable<Cluster> Join(IEnumerable<TrackPoint> places, ScoreAxis axis)
    {
        (int Rank, TrackPoint Place)[] ordered = [.. places.Index().OrderBy(entry => (entry.Item.Record, entry.Item.Start))];
        List<Cluster> clusters = [];
        for (int first = 0, next = 0; first < ordered.Length; first = next)
        {
            (int record, long start) = (ordered[first].Place.Record, ordered[first].Place.Start);
            long end = start, covered = 0;
            for (; next < ordered.Length && ordered[next].Place is var place && place.Record == record && place.Start <= end + WidestGap; next++)
            {
                covered += Math.Max(0, place.Start + place.Length - Math.Max(end, place.Start));
                end = Math.Max(end, place.Start + place.Length);
            }

            Numbered[] rows = [.. ordered[first..next].OrderBy(entry => entry.Rank).Select(entry => entry.Place.Row).DistinctBy(row => row.Row)];
            clusters.Add(new Cluster(record, start, end, covered, rows));
        }

        return clusters.OrderByDescending(cluster => (axis.IsLength ? 0 : axis.HeightOf(cluster.Rows[0]), cluster.Covered));
    }
}
