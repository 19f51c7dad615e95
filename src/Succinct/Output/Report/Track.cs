using System.Runtime.InteropServices;
using Succinct.Text;

namespace Succinct.Output.Report;

/// <summary>A row at one of its places.</summary>
/// <param name="Row">The pattern or region.</param>
/// <param name="Record">An index into its track's records.</param>
/// <param name="Start">Where it starts there, from 0.</param>
/// <param name="Length">Its letters.</param>
/// <param name="Genes">What to call it.</param>
internal readonly record struct TrackPoint(Numbered Row, int Record, long Start, long Length, Gene[]? Genes);

/// <summary>A genome's records side by side and cut into bins, with the best row that lies in each.</summary>
internal sealed class Track
{
    public const int Bins = 1000;

    private readonly List<long> _recordStarts = [0];
    private readonly Dictionary<long, TrackPoint> _points = [];

    /// <param name="name">The sample, or the file of annotation.</param>
    /// <param name="recordLengths">The length of each record.</param>
    /// <param name="recordName">Gives a record's name. A sample of reads has too many to hold.</param>
    public Track(string name, IEnumerable<long> recordLengths, Func<int, string> recordName)
    {
        (Name, RecordName) = (name, recordName);
        foreach (long length in recordLengths)
        {
            _recordStarts.Add(_recordStarts[^1] + length);
        }
    }

    public string Name { get; }

    public Func<int, string> RecordName { get; }

    /// <summary>Whether its points are the genes of an annotation, and not places in a sample.</summary>
    public bool IsOfGenes { get; private init; }

    /// <summary>Where each record starts along the track, and where the last one ends.</summary>
    public ReadOnlySpan<long> RecordStarts => CollectionsMarshal.AsSpan(_recordStarts);

    public long Length => _recordStarts[^1];

    /// <summary>The best first.</summary>
    public IEnumerable<TrackPoint> Points => _points.Values;

    /// <summary>The genes of the annotated genome that has most of them, each with its best row; null if none lies in a genome.</summary>
    public static Track? OfGenes(GeneRow[] bestFirst)
    {
        if (bestFirst.Where(row => row.Gene.Place is not null).GroupBy(row => row.Gene.Place!.Genome).MaxBy(rows => rows.Count()) is not { } genes)
        {
            return null;
        }

        AnnotatedGenome genome = genes.Key;
        var track = new Track(genome.Name, genome.Records.Select(record => record.Length), record => genome.Records[record].Name) { IsOfGenes = true };
        foreach ((Gene gene, _, Numbered best) in genes)
        {
            track.Add(new TrackPoint(best, gene.Place!.Record, gene.Place.Start, gene.Place.Length, [gene]));
        }

        return track;
    }

    /// <summary>Takes points best first.</summary>
    public void Add(in TrackPoint point) => _points.TryAdd(MiddleOf(point) * Bins / Length, point);

    public long MiddleOf(in TrackPoint point) => _recordStarts[point.Record] + point.Start + (point.Length / 2);
}
