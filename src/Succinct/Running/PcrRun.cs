using System.Buffers;
using System.Collections.Concurrent;
using Succinct.Assays;
using Succinct.Basics;
using Succinct.Input.Packing;
using Succinct.Input.Reading;
using Succinct.Text;

namespace Succinct.Running;

/// <summary>Leads every letter of some databases past the primers once: from files as they are read, or from the text of an index.</summary>
internal static class PcrRun
{
    private const int ChunkLetters = 1 << 15;

    public static PcrFindings OfArguments(string[] databases, Assay[] assays, PcrOptions options, ReadOptions reading, Job job)
    {
        var primers = new PrimerSet(assays, options);
        if (SavedIndex.Open(databases, reading, new ResourceOptions()) is { } saved)
        {
            Lifetime.Hold hold = saved.Lifetime.Enter();
            saved.Lifetime.End();
            return OfText(saved.Corpus, hold, primers, job);
        }

        RequireDna(reading.Alphabet ?? Alphabet.Dna);
        if (reading.Per == DocumentUnit.Sample)
        {
            // The records of interleaved samples can be brought together only if their letters are kept.
            Corpus corpus = CorpusReader.Read(databases, reading, job);
            return OfText(corpus, corpus, primers, job);
        }

        return OfFiles(databases, reading, primers, job);
    }

    public static PcrFindings OfIndex(IndexedCorpus indexed, Assay[] assays, PcrOptions options, Job job)
    {
        var primers = new PrimerSet(assays, options);
        return OfText(indexed.Corpus, indexed.Lifetime.Enter(), primers, job);
    }

    private static PcrFindings OfFiles(string[] databases, ReadOptions reading, PrimerSet primers, Job job)
    {
        var totals = new ProductList.Totals();
        ConcurrentBag<FileScanner> scanners = [];
        IRecordScanner NewScanner(Alphabet alphabet)
        {
            RequireDna(alphabet);
            var scanner = new FileScanner(primers, new ProductList(primers, totals));
            scanners.Add(scanner);
            return scanner;
        }

        using StagedInput input = CorpusReader.Stage(databases, reading, job, new Staging(Scanners: NewScanner));
        int records = 0;
        var firstRecords = input.Sources.SelectMany(source => source.Files)
            .ToDictionary(file => file, file => (records += (int)file.Records) - (int)file.Records);
        List<Product> products = [.. scanners.SelectMany(scanner => scanner.ProductsBy(firstRecords))];
        Corpus corpus = input.ToCorpus();
        return new PcrFindings(primers, products, corpus, corpus, job);
    }

    /// <summary>Takes over the owner of the corpus.</summary>
    private static PcrFindings OfText(Corpus corpus, IDisposable owner, PrimerSet primers, Job job)
    {
        try
        {
            RequireDna(corpus.Alphabet);
            var totals = new ProductList.Totals();
            ProductList[] lists = [.. Enumerable.Range(0, job.Threads).Select(_ => new ProductList(primers, totals))];
            var scanners = new ProductScanner?[job.Threads];
            Action<int> advance = job.Meter(Phase.Reading, Math.Max(1, corpus.Text.Segments.ForwardLength));
            job.ForEach(corpus.Catalog.RecordCount, (record, worker) =>
            {
                if (corpus.DatabaseOfDocument[corpus.Catalog.RecordDocuments[record]] >= 0)
                {
                    Scan(corpus, record, scanners[worker] ??= new ProductScanner(primers, lists[worker]), advance);
                }
            });
            return new PcrFindings(primers, [.. lists.SelectMany(list => list.All)], corpus, owner, job);
        }
        catch
        {
            owner.Dispose();
            throw;
        }
    }

    private static void Scan(Corpus corpus, int record, ProductScanner scanner, Action<int> advance)
    {
        byte[] chunk = ArrayPool<byte>.Shared.Rent(ChunkLetters);
        for (long done = 0, length = corpus.Catalog.RecordLengths[record]; done < length; done += ChunkLetters)
        {
            Span<byte> letters = chunk.AsSpan(0, (int)Math.Min(ChunkLetters, length - done));
            RecordText.Copy(corpus, record, done, letters);
            scanner.Append(letters);
            advance(letters.Length);
        }

        scanner.EndRecord(record);
        ArrayPool<byte>.Shared.Return(chunk);
    }

    private static void RequireDna(Alphabet alphabet)
    {
        if (alphabet != Alphabet.Dna)
        {
            throw new UsageException($"pcr needs DNA, but the input is {(alphabet.IsText() ? "text" : "protein")}. Give the genomes.");
        }
    }

    /// <summary>Scans the files of one reading thread. A record's number is known only once all files have been read.</summary>
    private sealed class FileScanner(PrimerSet primers, ProductList products) : IRecordScanner
    {
        private readonly ProductScanner _scanner = new(primers, products);
        private readonly List<(StagedFile File, int Number)> _recordsWithProducts = [];

        public void Append(ReadOnlySpan<byte> letters) => _scanner.Append(letters);

        public void EndRecord(StagedFile file, int number)
        {
            if (_scanner.EndRecord(_recordsWithProducts.Count))
            {
                _recordsWithProducts.Add((file, number));
            }
        }

        public IEnumerable<Product> ProductsBy(Dictionary<StagedFile, int> firstRecords) =>
            from product in products.All
            let record = _recordsWithProducts[product.Record]
            select product with { Record = firstRecords[record.File] + record.Number };
    }
}
