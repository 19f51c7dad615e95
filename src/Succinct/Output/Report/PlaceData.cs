using System.Text.Json.Nodes;
using Succinct.Mining;
using Succinct.Text;
using static Succinct.Output.Report.ReportText;

namespace Succinct.Output.Report;

/// <summary>The part of the report's data that says where rows lie: the tracks, the clusters and the presence map.</summary>
internal sealed class PlaceData(Findings findings, Whereabouts where, ScoreAxis axis)
{
    private const int MostClusters = 10;
    private const int MostGenesNamed = 8;

    private readonly Corpus _corpus = findings.Corpus;

    /// <summary>A line of text or a protein is too short for a place in it to mean much, unless it was asked for.</summary>
    private bool HasReference => _corpus.Alphabet == Alphabet.Dna || findings.Options.Reference is not null;

    public static string GenesOf(IEnumerable<Gene>? genes) =>
        Name(string.Join(", ", (genes ?? []).Select(gene => gene.ShortName).Distinct().Take(MostGenesNamed)), NameBytes / 2);

    public static JsonObject Describe(Catalog catalog, RecordPlace place) => new()
    {
        ["sample"] = Name(catalog.DocumentName(catalog.RecordDocuments[place.Record]), NameBytes / 2),
        ["record"] = Name(catalog.RecordName(place.Record), NameBytes / 2),
        ["start"] = place.Start + 1,
        ["isReverse"] = place.IsReverse,
    };

    public JsonArray Tracks(GeneRow[] genes) =>
        List(new[] { Track.OfGenes(genes), HasReference ? where.Track : null }.OfType<Track>().Where(track => track.Points.Any()), Describe);

    /// <summary>Patterns that may be coincidences would join unrelated places, and are left out.</summary>
    public JsonArray Clusters(int safeLength) =>
        List(Cluster.Join(where.Places.Where(place => HasReference && place.Row.Region is null && place.Length >= safeLength), axis).Take(MostClusters), Describe);

    public JsonArray Samples() => List(where.Presence.Columns, document => new JsonObject
    {
        ["name"] = DocumentName(document),
        ["database"] = Name(GroupLabels.Of(_corpus, _corpus.DatabaseOfDocument[document]), NameBytes / 2),
    });

    public JsonArray Presence() => List(where.Presence.Rows, row => new JsonObject
    {
        ["row"] = row.Best.Row,
        ["rows"] = row.Rows,
        ["genes"] = GenesOf(row.Best.Genes),
        ["cells"] = row.Cells,
        ["favoured"] = row.Favoured,
        ["lacking"] = Describe(row.Lacking),
        ["holding"] = Describe(row.Holding),
    });

    /// <summary>A region's own place, or one of a pattern's.</summary>
    public JsonObject? PlaceOf(in Numbered row) =>
        row.Region is { } region ? Describe(_corpus.Catalog, new RecordPlace(region.Record, region.Start, IsReverse: false))
        : where.Examples.TryGetValue(row.Row, out RecordPlace place) ? Describe(_corpus.Catalog, place) : null;

    private string DocumentName(int document) => Name(_corpus.Catalog.DocumentName(document), NameBytes / 2);

    private JsonObject Describe(Dissenters documents) => new() { ["count"] = documents.Count, ["names"] = List(documents.First, document => DocumentName(document)) };

    private JsonObject Describe(Cluster cluster) => new()
    {
        ["place"] = new JsonObject { ["sample"] = Name(where.Track.Name), ["record"] = Name(where.Track.RecordName(cluster.Record)), ["start"] = cluster.Start + 1 },
        ["length"] = cluster.End - cluster.Start,
        ["covered"] = cluster.Covered,
        ["count"] = cluster.Rows.Length,
        ["genes"] = GenesOf(cluster.Rows.SelectMany(row => row.Genes ?? [])),
        ["best"] = ReportData.FiguresOf(cluster.Rows[0], findings.Rule),
    };

    private JsonObject Describe(Track track)
    {
        JsonObject plot = track.Describe();
        plot["group"] = track.IsOfGenes ? null : Name(GroupLabels.Of(_corpus, _corpus.DatabaseOfDocument[where.Reference]));
        plot["axis"] = axis.Title;
        plot["points"] = List(track.Points, point => new JsonObject
        {
            ["row"] = point.Row.Row,
            ["at"] = track.MiddleOf(point),
            ["height"] = axis.HeightOf(point.Row) is var height && double.IsFinite(height) ? Math.Round(height, 3) : null,
            ["record"] = Name(track.RecordName(point.Record), NameBytes / 2),
            ["start"] = point.Start + 1,
            ["length"] = point.Length,
            ["genes"] = GenesOf(point.Genes),
        });
        return plot;
    }
}
