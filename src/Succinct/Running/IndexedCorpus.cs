using Succinct.Basics;
using Succinct.Index;
using Succinct.Index.Forms;
using Succinct.Input.Groups;
using Succinct.Mining;
using Succinct.Mining.Rules;
using Succinct.Output.Occurrences;
using Succinct.Text;
using Succinct.Traversal;

namespace Succinct.Running;

/// <summary>A corpus with its index, and the lifetime of their native memory.</summary>
internal sealed record IndexedCorpus(Corpus Corpus, IIndex Index, Lifetime Lifetime)
{
    public IReadOnlyList<IndexComponent> Components => [.. Index.Components, new("names", Corpus.Catalog.Bytes)];

    /// <summary>Indexes a corpus, and keeps it alive for as long as the index.</summary>
    public static IndexedCorpus Build(Corpus corpus, Lifetime ofCorpus, IndexOptions options, Job job)
    {
        Lifetime.Hold hold = ofCorpus.Enter();
        try
        {
            IIndex index = IndexForms.Build(corpus.Text, options, job);
            return Owning(corpus, index, index, hold);
        }
        catch
        {
            hold.Dispose();
            throw;
        }
    }

    /// <exception cref="InputException">The file is missing, foreign, newer or damaged.</exception>
    public static IndexedCorpus Open(string path)
    {
        (Corpus corpus, IIndex index, IDisposable file) = IndexForms.Open(path);
        return Owning(corpus, index, index, corpus, file);
    }

    /// <summary>Creates an instance that disposes the given objects, in order, when its lifetime ends.</summary>
    public static IndexedCorpus Owning(Corpus corpus, IIndex index, params IDisposable[] owned) =>
        new(corpus, index, new Lifetime(() => Array.ForEach(owned, item => item.Dispose()), typeof(SequenceIndex)));

    /// <summary>The same index over other databases. Either of the two may be ended first.</summary>
    public IndexedCorpus Regroup(GroupTable groups)
    {
        using Lifetime.Hold hold = Lifetime.Enter();
        var grouping = Grouping.Of(Corpus.Catalog.DecodeDocumentNames(), groups, groups.RequirePositive);
        ReadReport before = Corpus.Report;
        var report = new ReadReport(before.Files, before.Records, before.AlphabetDetected, grouping.Notes, grouping.Warnings) { Paths = before.Paths };
        var regrouped = new Corpus(Corpus.Alphabet, Corpus.Text, grouping.Databases, grouping.DatabaseOfDocument, Corpus.Catalog, report);
        return Owning(regrouped, Index, Lifetime.Enter());
    }

    public Findings Mine(Criterion criterion, MiningOptions options, Job job)
    {
        using Lifetime.Hold hold = Lifetime.Enter();
        options.Check();
        Rule rule = criterion.Bind(Corpus.Databases);
        return new Findings(Miner.Mine(Index, Corpus.DatabaseOfDocument, Corpus.Databases.Count, rule, options, job), rule, options, Corpus, Index, job);
    }

    /// <returns>The number of lines.</returns>
    public long WriteFsmLite(Stream stream, FsmLiteOptions options, Job job)
    {
        using Lifetime.Hold hold = Lifetime.Enter();
        var lines = new PyseerLines(Corpus) { MinOccurrences = options.MinOccurrences, MinDocuments = options.MinSamples, PalindromesCountTwice = true };
        return OccurrenceWriter.Write(FsmLiteRepeats.Find(Index, Corpus.DatabaseOfDocument, options, job), lines, Corpus, Index, job, stream);
    }

    public void Save(string path, Job job)
    {
        if (path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase))
        {
            throw new UsageException($"{path}: an index is mapped into memory, so it cannot be compressed. Name it *.sidx.");
        }

        using Lifetime.Hold hold = Lifetime.Enter();
        using var file = new OutputFile(path);
        Index.Verify(job);
        var rows = (ISuffixArray)Index;
        using DocumentFrequencies? counted = rows.DocumentFrequencies is null
            ? DocumentFrequencyBuilder.Build(rows, Corpus.DatabaseOfDocument.Length, new MiningBuffers(), job)
            : null;
        IndexForms.Write(Corpus, rows, counted ?? rows.DocumentFrequencies!, file.Stream, job);
        file.Commit();
    }
}
