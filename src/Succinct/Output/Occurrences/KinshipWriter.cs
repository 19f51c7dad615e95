using System.Numerics;
using Succinct.Basics;
using Succinct.Bits;
using Succinct.Mining;
using Succinct.Text;
using Succinct.Traversal;

namespace Succinct.Output.Occurrences;

/// <summary>A square table of how many patterns each pair of documents shares, as pyseer's <c>--similarity</c> reads it.</summary>
/// <remarks>Patterns are taken in batches. Each document gets a bit for each pattern of the batch, so a pair counts 64 of them at a step.</remarks>
internal static class KinshipWriter
{
    private const int MostDocuments = 50_000;
    private const int Words = 32;

    /// <summary>The memory of the counts, of which half the square is kept, and of a batch with its patterns' documents.</summary>
    public static long BytesFor(long documents) =>
        (sizeof(long) * Place((int)Math.Min(documents, MostDocuments), 0)) + (4 * Words * sizeof(ulong) * documents);

    /// <exception cref="UsageException">The table would be too large.</exception>
    public static void CheckSize(IReadOnlyList<Database> databases)
    {
        if (databases.Sum(database => (long)database.Documents) is > MostDocuments and var documents)
        {
            throw new UsageException($"--format kinship takes at most {Wording.Number(MostDocuments)} documents, but there are {Wording.Number(documents)}. "
                + "If they are contigs or reads, give --per file.");
        }
    }

    /// <returns>The number of patterns.</returns>
    public static long Write(Findings findings, Stream stream)
    {
        (Corpus corpus, Job job) = (findings.Corpus, findings.Job);
        CheckSize(corpus.Databases);
        int[] listed = [.. corpus.MinedDocuments];
        using var shared = new NativeBuffer<long>(Place(listed.Length, 0));
        int[] rowOfDocument = new int[corpus.DatabaseOfDocument.Length];
        foreach ((int row, int document) in listed.Index())
        {
            rowOfDocument[document] = row;
        }

        // A thread fills one word of every document, and these lie together so that threads share no cache line.
        ulong[][] columns = [.. Enumerable.Range(0, Words).Select(_ => new ulong[listed.Length])];
        int[][] members = [.. Enumerable.Range(0, job.Threads).Select(_ => new int[listed.Length])];
        void Mark(in HeldString held, int place, int worker)
        {
            ulong[] column = columns[place / 64];
            if (place % 64 == 0) { Array.Clear(column); }
            foreach (int document in members[worker].AsSpan(0, held.Documents.CopyTo(members[worker])))
            {
                column[rowOfDocument[document]] |= 1UL << place;
            }
        }

        long count = 0;
        foreach (Match[] batch in NodeSets.InBatches(findings.MatchesWithDocuments, findings.Index, corpus.DatabaseOfDocument, job, Mark))
        {
            int words = (batch.Length + 63) / 64;
            job.ForEach(listed.Length, row => AddShared(columns.AsSpan(0, words), row, shared.Slice(Place(row, 0), row + 1)));
            count += batch.Length;
        }

        WriteTable(listed, shared, corpus.Catalog, stream, job.Cancellation);
        return count;
    }

    private static long Place(int row, int column) => row >= column ? (row * (row + 1L) / 2) + column : Place(column, row);

    private static void AddShared(ReadOnlySpan<ulong[]> columns, int row, Span<long> shared)
    {
        foreach (ulong[] column in columns)
        {
            ulong own = column[row];
            ReadOnlySpan<ulong> others = column.AsSpan(0, own == 0 ? 0 : shared.Length);
            for (int other = 0; other < others.Length; other++)
            {
                shared[other] += BitOperations.PopCount(own & others[other]);
            }
        }
    }

    private static void WriteTable(int[] listed, NativeBuffer<long> shared, Catalog catalog, Stream stream, CancellationToken cancellation)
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
                output.Write(shared[Place(row, column)]);
            }

            output.Write('\n');
        }

        output.Flush();
    }
}
