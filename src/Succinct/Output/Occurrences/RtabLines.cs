using Succinct.Index;
using Succinct.Search;
using Succinct.Text;
using Succinct.Traversal;

namespace Succinct.Output.Occurrences;

/// <summary>A matrix of 0 and 1, with a row for each pattern and a column for each document.</summary>
internal sealed class RtabLines(Corpus corpus) : OccurrenceLines
{
    private const int CellsAtOnce = 2048;

    private readonly int[] _columns = [.. corpus.MinedDocuments];

    public override void WriteHeader(OutputBuffer output)
    {
        output.Write("pattern"u8);
        foreach (int document in _columns)
        {
            output.Write('\t');
            TextField.Table.Write(corpus.Catalog.DocumentName(document), output);
        }

        output.Write('\n');
    }

    public override long EstimateBytes(in Locus locus) => locus.Length + (2L * _columns.Length);

    public override bool Write(Locator locator, long row, OutputBuffer output)
    {
        DocumentSet holders = locator.Documents();
        TextField.Table.Write(locator.Text, locator.Current, output);
        for (int done = 0; done < _columns.Length; done += CellsAtOnce)
        {
            ReadOnlySpan<int> documents = _columns.AsSpan(done, Math.Min(CellsAtOnce, _columns.Length - done));
            Span<byte> cells = output.Room(2 * documents.Length);
            for (int i = 0; i < documents.Length; i++)
            {
                cells[2 * i] = (byte)'\t';
                cells[(2 * i) + 1] = (byte)('0' + (holders.Contains(documents[i]) ? 1 : 0));
            }

            output.Advance(2 * documents.Length);
        }

        output.Write('\n');
        return true;
    }
}
