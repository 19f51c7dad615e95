using Succinct.Basics;
using Succinct.Mining;
using Succinct.Output.Occurrences;
using Succinct.Text;
using Succinct.Traversal;

namespace Succinct.Output;

/// <summary>A square table of how many patterns each pair of documents shares, as pyseer's <c>--similarity</c> reads it.</summary>
internal sealed class KinshipFormat() : ResultFormat(OutputFormat.Kinship, RowParts.Documents)
{
    private const int MostDocuments = 50_000;

    public override void CheckSize(IReadOnlyList<Database> databases)
    {
        if (databases.Sum(database => (long)database.Documents) is > MostDocuments and var documents)
        {
            throw new UsageException(
                $"--format kinship takes at most {Wording.Number(MostDocuments)} documents, but there are {Wording.Number(documents)}. "
                + "If they are contigs or reads, give --per file.");
        }
    }

    public override IReadOnlyList<string> WarningsOfNames(Corpus corpus) =>
    [
        .. NameWarnings.OfRepeatedSamples(corpus, "pyseer looks up the rows of a kinship table by name, so rename these samples that share one"),
        .. NameWarnings.OfEscapedSamples(corpus, "pyseer does not decode the escapes in a kinship table, so rename these samples"),
        .. NameWarnings.OfSamplesLikeValues(corpus),
    ];

    /// <summary>The counts, and a batch of patterns with their documents.</summary>
    public override long HeldBytes(TextShape shape) =>
        SharedSets.BytesFor(Math.Min(shape.Documents, MostDocuments), NodeSets.BatchStrings) + (3 * NodeSets.BatchStrings * shape.Documents / 8);

    public override long WritingBytes(TextShape shape, int threads) => OccurrenceWriter.BytesFor(shape, OrderedWork.ItemsFor(threads));

    public override long Write<TRow>(ResultTable<TRow> table, Stream stream)
    {
        (Corpus corpus, IStrings strings) = (table.Corpus, table.Strings!);
        CheckSize(corpus.Databases);
        int[] listed = [.. corpus.MinedDocuments];
        using var shared = new SharedSets(listed, corpus.DatabaseOfDocument.Length, NodeSets.BatchStrings);
        void Put(in HeldString held, int place, int worker) => shared.Put(place, held.Documents);
        long count = 0;
        foreach (Match[] batch in NodeSets.InBatches(strings.MatchesWithDocuments, strings.Index, corpus.DatabaseOfDocument, table.Job, Put))
        {
            shared.AddBatch(batch.Length, table.Job);
            count += batch.Length;
        }

        WriteTable(listed, shared, corpus.Catalog, stream, table.Job.Cancellation);
        return count;
    }

    private static void WriteTable(int[] listed, SharedSets shared, Catalog catalog, Stream stream, CancellationToken cancellation)
    {
        var output = new OutputBuffer(stream);
        foreach (int document in listed)
        {
            output.Write('\t');
            TextField.Table.Write(catalog.DocumentName(document), output);
        }

        output.Write('\n');
        foreach ((int row, int document) in listed.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            TextField.Table.Write(catalog.DocumentName(document), output);
            for (int column = 0; column < listed.Length; column++)
            {
                output.Write('\t');
                output.Write(shared[row, column]);
            }

            output.Write('\n');
        }

        output.Flush();
    }
}
