using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json.Nodes;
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

    /// <summary>A shorter share of a track would be too narrow to see.</summary>
    private const int MostRecordsDrawn = 300;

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

    public static Track Of(AnnotatedGenome genome) =>
        new(genome.Name, genome.Records.Select(record => record.Length), record => genome.Records[record].Name) { IsOfGenes = true };

    /// <summary>The track of a document, and the number of its first record.</summary>
    public static (Track Track, int FirstRecord) Of(Corpus corpus, int document)
    {
        Catalog catalog = corpus.Catalog;
        IEnumerable<int> records = Enumerable.Range(0, catalog.RecordCount).Where(record => catalog.RecordDocuments[record] == document);
        (int first, string name) = (records.FirstOrDefault(-1), Encoding.UTF8.GetString(catalog.DocumentName(document)));
        return (new(name, records.Select(record => GivenText.LengthOf(corpus, record)),
            record => Encoding.UTF8.GetString(catalog.RecordName(first + record))), first);
    }

    /// <summary>The genes of the annotated genome that has most of them, each with its best row; null if none lies in a genome.</summary>
    public static Track? OfGenes(GeneRow[] bestFirst)
    {
        if (bestFirst.Where(row => row.Gene.Place is not null).GroupBy(row => row.Gene.Place!.Genome).MaxBy(rows => rows.Count()) is not { } genes)
        {
            return null;
        }

        Track track = Of(genes.Key);
        foreach ((Gene gene, _, Numbered best) in genes)
        {
            track.Add(new TrackPoint(best, gene.Place!.Record, gene.Place.Start, gene.Place.Length, [gene]));
        }

        return track;
    }

    /// <summary>Its name, and the records that are wide enough to see.</summary>
    public JsonObject Describe() => new()
    {
        ["name"] = ReportText.Name(Name),
        ["isOfGenes"] = IsOfGenes,
        ["length"] = Length,
        ["recordCount"] = _recordStarts.Count - 1,
        ["records"] = ReportText.List(
            Enumerable.Range(0, _recordStarts.Count - 1).Where(record => MostRecordsDrawn * (_recordStarts[record + 1] - _recordStarts[record]) >= Length),
            record => new JsonObject
            {
                ["name"] = ReportText.Name(RecordName(record), ReportText.NameBytes / 2),
                ["from"] = _recordStarts[record],
                ["to"] = _recordStarts[record + 1],
            }),
    };

    /// <summary>Takes points best first.</summary>
    public void Add(in TrackPoint point) => _points.TryAdd(MiddleOf(point) * Bins / Length, point);

    public long MiddleOf(in TrackPoint point) => _recordStarts[point.Record] + point.Start + (point.Length / 2);
}
