using System.Text;
using Succinct.Mining;
using Succinct.Output.Occurrences;
using Succinct.Text;
using Succinct.Traversal;

namespace Succinct.Output;

/// <summary>A format whose lines say where each string occurs. All threads make them, in batches.</summary>
internal abstract class OccurrenceFormat(OutputFormat id, RowParts needs) : ResultFormat(id, needs)
{
    public override long WritingBytes(TextShape shape, int threads) => OccurrenceWriter.BytesFor(shape, OrderedWork.ItemsFor(threads));

    public override long Write<TRow>(ResultTable<TRow> table, Stream stream)
    {
        IStrings strings = table.Strings!;
        IEnumerable<Match> matches = NeedsDocuments ? strings.MatchesWithDocuments : strings.Matches;
        return OccurrenceWriter.Write(matches, LinesFor(table.Corpus, table.Kind), table.Corpus, strings.Index, table.Job, stream);
    }

    protected abstract OccurrenceLines LinesFor(Corpus corpus, RowKind rows);
}

/// <summary>A line for each row's place, or for each occurrence of its string.</summary>
internal sealed class BedFormat() : OccurrenceFormat(OutputFormat.Bed, RowParts.Places)
{
    public override IReadOnlyList<string> WarningsOfNames(Corpus corpus) => NameWarnings.OfRecordsLikeHeaders(corpus);

    /// <summary>A very frequent pattern's places are sorted in a bit vector.</summary>
    public override long WritingBytes(TextShape shape, int threads) => base.WritingBytes(shape, threads) + (shape.Slots / 4);

    public override double SizeOf(StringTotals patterns, LineSizes sizes) =>
        patterns.Occurrences * (sizes.RecordName + sizes.DocumentName + sizes.Id + (2 * sizes.Coordinate) + 9);

    public override long Write<TRow>(ResultTable<TRow> table, Stream stream)
    {
        if (table.PlaceOf is not { } placeOf)
        {
            return base.Write(table, stream);
        }

        var output = new OutputBuffer(stream);
        long count = table.ForEach((row, number) =>
        {
            (RecordPlace place, int length) = placeOf(row);
            BedLines.WriteLine(table.Corpus, place, length, Encoding.UTF8.GetBytes(table.NameOf?.Invoke(row) ?? $"{table.Kind.IdLetter}{number}"), output);
        });
        output.Flush();
        return count;
    }

    protected override OccurrenceLines LinesFor(Corpus corpus, RowKind rows) => new BedLines(corpus, rows.IdLetter);
}

internal sealed class PyseerFormat() : OccurrenceFormat(OutputFormat.Pyseer, RowParts.Documents)
{
    public override void CheckNames(Corpus corpus) => PyseerLines.CheckNames(corpus);

    public override IReadOnlyList<string> WarningsOfNames(Corpus corpus) => NameWarnings.OfSamplesLikeValues(corpus);

    public override double SizeOf(StringTotals patterns, LineSizes sizes) =>
        patterns.Letters + (3 * patterns.Strings) + (patterns.Documents * (sizes.DocumentName + 3));

    protected override OccurrenceLines LinesFor(Corpus corpus, RowKind rows) => new PyseerLines(corpus);
}

internal sealed class RtabFormat() : OccurrenceFormat(OutputFormat.Rtab, RowParts.Documents)
{
    public override IReadOnlyList<string> WarningsOfNames(Corpus corpus) =>
    [
        .. NameWarnings.OfSamplesThatAreNoPlainWord(corpus, "pyseer splits an Rtab header at white space and does not decode escapes, so rename these samples"),
        .. NameWarnings.OfSamplesLikeValues(corpus),
    ];

    public override double SizeOf(StringTotals patterns, LineSizes sizes) => patterns.Letters + (patterns.Strings * (1 + (2.0 * sizes.Documents)));

    protected override OccurrenceLines LinesFor(Corpus corpus, RowKind rows) => new RtabLines(corpus);
}
