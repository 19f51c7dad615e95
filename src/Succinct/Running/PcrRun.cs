using System.Buffers;
using Succinct.Assays;
using Succinct.Basics;
using Succinct.Input.Reading;
using Succinct.Input.Scanning;
using Succinct.Text;

namespace Succinct.Running;

/// <summary>Leads every letter of some databases past the primers once: from files as they are read, or from the text of an index.</summary>
internal static class PcrRun
{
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
        using var input = new FoundInput(plan => plan.Add(databases), reading, job);

        // A table of groups may turn out to have its samples in another column, and the search then starts again.
        while (true)
        {
            RequireDna(input.Alphabet);
            using var search = new ProductSearch(primers);
            using StagedInput? named = new SourceScan(input, job).TryRunKeepingNames(search);
            if (named is not null)
            {
                List<Product> products = search.Products(SourceScan.RecordNumbersIn(named));
                Corpus corpus = named.ToCorpus();
                return new PcrFindings(primers, products, corpus, corpus, job);
            }
        }
    }

    /// <summary>Takes over the owner of the corpus.</summary>
    private static PcrFindings OfText(Corpus corpus, IDisposable owner, PrimerSet primers, Job job)
    {
        try
        {
            RequireDna(corpus.Alphabet);
            using var search = new ProductSearch(primers);
            Action<int> advance = job.Meter(Phase.Reading, Math.Max(1, corpus.Text.Segments.ForwardLength));
            job.ForEach(corpus.Catalog.RecordCount, record =>
            {
                if (corpus.DatabaseOfDocument[corpus.Catalog.RecordDocuments[record]] >= 0)
                {
                    Scan(corpus, record, search, advance);
                }
            });
            return new PcrFindings(primers, search.Products(record => (int)record), corpus, owner, job);
        }
        catch
        {
            owner.Dispose();
            throw;
        }
    }

    private static void Scan(Corpus corpus, int record, ProductSearch search, Action<int> advance)
    {
        int step = ScanCrew.BatchLettersFor(search.Overlap) - search.Overlap;
        byte[] room = ArrayPool<byte>.Shared.Rent(step + search.Overlap);
        for (long done = 0, length = corpus.Catalog.RecordLengths[record]; done < length; done += step)
        {
            int repeated = done == 0 ? 0 : search.Overlap;
            Span<byte> letters = room.AsSpan(0, repeated + (int)Math.Min(step, length - done));
            RecordText.Copy(corpus, record, done - repeated, letters);
            search.Scan(record, done - repeated, repeated, letters);
            advance(letters.Length - repeated);
        }

        ArrayPool<byte>.Shared.Return(room);
    }

    private static void RequireDna(Alphabet alphabet)
    {
        if (alphabet != Alphabet.Dna)
        {
            throw new UsageException($"pcr needs DNA, but the input is {(alphabet.IsText() ? "text" : "protein")}. Give the genomes.");
        }
    }
}
