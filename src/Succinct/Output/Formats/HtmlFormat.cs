using Succinct.Output.Occurrences;
using Succinct.Text;

namespace Succinct.Output;

/// <summary>One page that works offline. Each kind of row has a report of its own.</summary>
internal sealed class HtmlFormat() : ResultFormat(OutputFormat.Html, RowParts.Report)
{
    /// <summary>A report's data takes about as much as this many batches of lines.</summary>
    private const int Batches = 8;

    public override long WritingBytes(TextShape shape, int threads) => OccurrenceWriter.BytesFor(shape, Batches);

    public override long Write<TRow>(ResultTable<TRow> table, Stream stream) => table.WriteReport!(stream);
}
