using Succinct.Markers;
using Succinct.Output.Report;
using Succinct.Text;

namespace Succinct.Output;

/// <summary>The regions of markers as a table.</summary>
internal static class RegionRows
{
    public static RowKind Kind { get; } =
        new("Regions", 'r', RowParts.Letters | RowParts.Places | RowParts.Genes | RowParts.Report | RowParts.Template, ", or use emerging");

    private static Field<Region> Changes { get; } = new("change", (in region, cell) => cell.Names(region.Change?.Items ?? []));

    public static void Write(MarkerFindings markers, ResultFormat format, Stream stream)
    {
        format.Check(Kind, markers.IsAnnotated);
        format.Write(TableOf(markers), stream);
    }

    private static RowPlace PlaceOf(Region region) => new(new RecordPlace(region.Record, region.Start, IsReverse: false), region.GivenLength);

    private static ResultTable<Region> TableOf(MarkerFindings markers)
    {
        Corpus corpus = markers.Corpus;
        Field<Region>[] fields =
        [
            .. Fields.Place<Region>(corpus.Catalog, PlaceOf),
            new("length", (in region, cell) => cell.Count(region.Length)),
            new("specific", (in region, cell) => cell.Count(region.Specific)),
            .. Fields.Frequencies<Region>(corpus.Databases, (region, database) => region.Frequencies[database]),
            .. markers.IsAnnotated ? new[] { Fields.Genes<Region>(region => region.Genes!) } : [],
            .. markers.HasChanges ? new[] { Changes } : [],
            new("sequence", (in region, cell) => cell.Letters(region.LettersIn(corpus)), FieldRole.Letters),
        ];
        IEnumerable<Numbered> numbered = markers.Regions.Select((region, i) => new Numbered(default, i + 1) { Region = region, Genes = region.Genes });
        return new(Kind, fields, markers.Regions, corpus, markers.Windows.Job)
        {
            PlaceOf = PlaceOf,
            TemplateOf = region => new PrimerTemplate(region.LettersIn(corpus), region.Windows.Specific, region.Genes?.FirstOrDefault()?.Name),
            ByGene = () => GeneTable.Gather(numbered, fields.Select(field => field.Within<Numbered>(row => row.Region!)), markers.Windows),
            WriteReport = stream => HtmlWriter.Write(markers, stream),
        };
    }
}
