using System.Text;
using Succinct.Markers;
using Succinct.Output.Occurrences;
using Succinct.Output.Report;
using Succinct.Text;

namespace Succinct.Output;

/// <summary>Writes regions in each format that can hold them.</summary>
internal sealed class MarkerWriter(MarkerFindings markers)
{
    /// <summary>A record's name keeps its bars, so that it can be given to <c>extract</c>.</summary>
    private static readonly TextField HeaderValue = new("\\ ", "");

    private static readonly string[] FigureNames = ["start", "end", "length", "specific"];

    private readonly Catalog _catalog = markers.Corpus.Catalog;
    private readonly string[] _databases = [.. markers.Corpus.Databases.Select(database => database.Name)];

    public static void Check(OutputFormat format)
    {
        if (format is not (OutputFormat.Tsv or OutputFormat.Jsonl or OutputFormat.Fasta or OutputFormat.Bed or OutputFormat.Html or OutputFormat.Genes))
        {
            throw new UsageException($"Regions cannot be written as {format.ToString().ToLowerInvariant()}. Choose tsv, jsonl, fasta, bed, html or genes, or use emerging.");
        }
    }

    public static void Write(MarkerFindings markers, OutputFormat format, Stream stream)
    {
        Check(format);
        format.CheckAnnotation(markers.Windows.Options);
        if (format == OutputFormat.Html)
        {
            HtmlWriter.Write(markers, stream);
        }
        else if (format == OutputFormat.Genes)
        {
            new MarkerWriter(markers).WriteGenes(stream);
        }
        else
        {
            new MarkerWriter(markers).WriteRows(format, stream);
        }
    }

    private static long[] FiguresOf(Region region) => [region.Start + 1, region.Start + region.GivenLength, region.Length, region.Specific];

    private static void WriteId(int row, OutputBuffer output)
    {
        output.Write('r');
        output.Write(row);
    }

    private static void WritePairs(IEnumerable<string> names, IEnumerable<long> values, TextField field, string before, string between, OutputBuffer output)
    {
        foreach ((string name, long value) in names.Zip(values))
        {
            output.Write(Encoding.ASCII.GetBytes(before));
            field.Write(name, output);
            output.Write(Encoding.ASCII.GetBytes(between));
            output.Write(value);
        }
    }

    private ReadOnlySpan<byte> DocumentOf(Region region) => _catalog.DocumentName(_catalog.RecordDocuments[region.Record]);

    private void WriteGenes(Stream stream)
    {
        var genes = new GeneTable(markers.Windows);
        foreach ((int index, Region region) in markers.Regions.Index())
        {
            genes.Add(new Numbered(default, index + 1) { Region = region, Genes = region.Genes });
        }

        genes.Write(WriteHeader, (best, output) => WriteTsv(best.Region!, output), stream);
    }

    private void WriteRows(OutputFormat format, Stream stream)
    {
        var output = new OutputBuffer(stream);
        if (format == OutputFormat.Tsv)
        {
            WriteHeader(output);
        }

        Action<Region, int, OutputBuffer> write = format switch
        {
            OutputFormat.Jsonl => WriteJson,
            OutputFormat.Fasta => WriteFasta,
            OutputFormat.Bed => WriteBed,
            _ => (region, _, buffer) => WriteTsv(region, buffer),
        };
        foreach ((int index, Region region) in markers.Regions.Index())
        {
            markers.Windows.Job.Cancellation.ThrowIfCancellationRequested();
            write(region, index + 1, output);
        }

        output.Flush();
    }

    private void WriteHeader(OutputBuffer output, params string[] firstColumns) => TsvWriter.WriteHeader(
        [.. firstColumns, "document", "record", .. FigureNames], markers.Corpus.Databases, markers.IsAnnotated ? [GeneColumn.Name, "sequence"] : ["sequence"], output);

    private void WriteTsv(Region region, OutputBuffer output)
    {
        TextField.Table.Write(DocumentOf(region), output);
        output.Write('\t');
        TextField.Table.Write(_catalog.RecordName(region.Record), output);
        foreach (long figure in (long[])[.. FiguresOf(region), .. region.Frequencies])
        {
            output.Write('\t');
            output.Write(figure);
        }

        GeneColumn.WriteTsv(region.Genes, output);
        output.Write('\t');
        TextField.Table.Write(region.LettersIn(markers.Corpus), output);
        output.Write('\n');
    }

    private void WriteJson(Region region, int row, OutputBuffer output)
    {
        output.Write("{\"id\":\""u8);
        WriteId(row, output);
        output.Write(TextField.Json.Between("\",\"document\":\"", DocumentOf(region), "\","));
        output.Write(TextField.Json.Between("\"record\":\"", _catalog.RecordName(region.Record), "\""));
        WritePairs(FigureNames, FiguresOf(region), TextField.Json, ",\"", "\":", output);
        WritePairs([_databases[0]], [region.Frequencies[0]], TextField.Json, ",\"frequencies\":{\"", "\":", output);
        WritePairs([_databases[1]], [region.Frequencies[1]], TextField.Json, ",\"", "\":", output);
        output.Write('}');
        GeneColumn.WriteJson(region.Genes, output);
        output.Write(",\"sequence\":\""u8);
        TextField.Json.Write(region.LettersIn(markers.Corpus), output);
        output.Write("\"}\n"u8);
    }

    private void WriteFasta(Region region, int row, OutputBuffer output)
    {
        output.Write('>');
        WriteId(row, output);
        output.Write(HeaderValue.Between(" document=", DocumentOf(region), ""));
        output.Write(HeaderValue.Between(" record=", _catalog.RecordName(region.Record), ""));
        string[] keys = ColumnNames.Of(markers.Corpus.Databases, ["document", "record", GeneColumn.Name, .. FigureNames]);
        WritePairs([.. FigureNames, .. keys], [.. FiguresOf(region), .. region.Frequencies], TextField.Word, " ", "=", output);
        GeneColumn.WriteFasta(region.Genes, output);
        output.Write('\n');
        TextField.Word.Write(region.LettersIn(markers.Corpus), output);
        output.Write('\n');
    }

    private void WriteBed(Region region, int row, OutputBuffer output) =>
        BedLines.WriteLine(markers.Corpus, new RecordPlace(region.Record, region.Start, IsReverse: false), region.GivenLength, row, output, System.Text.Encoding.ASCII.GetBytes($"r{row}"));
}
