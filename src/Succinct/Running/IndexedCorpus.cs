using Succinct.Basics;
using Succinct.Bits;
using Succinct.Index;
using Succinct.Index.Forms;
using Succinct.Input.Groups;
using Succinct.Mining;
using Succinct.Output.Occurrences;
using Succinct.Text;
using Succinct.Traversal;

namespace Succinct.Running;

/// <summary>A corpus with its index, and the lifetime of their native memory.</summary>
internal sealed record IndexedCorpus(Corpus Corpus, IIndex Index, Lifetime Lifetime)
{
    public IReadOnlyList<IndexComponent> Components =>
    [
        .. Index.Components,
        new("names", Corpus.Catalog.Bytes),
        .. Corpus.Text.Symbols is { } symbols ? [new("places", symbols.Shifts.Entries.Bytes)] : Array.Empty<IndexComponent>(),
    ];

    public IndexForm Form => Index is IPhraseIndex ? IndexForm.Parsed : IndexForm.Sampled;

    /// <summary>Indexes a corpus, and keeps it alive for as long as the index.</summary>
    /// <param name="corpus">The sequences.</param>
    /// <param name="ofCorpus">Their lifetime.</param>
    /// <param name="options">How to build.</param>
    /// <param name="isPlanned">Whether a plan has already put the text in the form that it is to be indexed in.</param>
    /// <param name="job">Threads, progress and cancellation.</param>
    /// <param name="draft">What that plan has built of the index, if anything.</param>
    public static IndexedCorpus Build(Corpus corpus, Lifetime ofCorpus, IndexOptions options, bool isPlanned, Job job, IndexDraft? draft = null)
    {
        var owned = new AllocationGroup();
        owned.Add(ofCorpus.Enter);
        try
        {
            IText text = isPlanned ? corpus.Text : IndexForms.Convert(corpus, options, job);
            if (text != corpus.Text)
            {
                owned.Add(() => text);
            }

            return Owning(corpus, owned.Add(() => draft?.Build(options, job) ?? IndexForms.Build(text, options, job)), owned);
        }
        catch
        {
            owned.Dispose();
            throw;
        }
    }

    /// <exception cref="InputException">The file is missing, foreign, newer or damaged.</exception>
    public static IndexedCorpus Open(string path)
    {
        (Corpus corpus, IIndex index, IDisposable owner) = IndexFiles.Open(path);
        return Owning(corpus, index, owner);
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
        var report = new ReadReport(before.Files, before.Records, before.AlphabetDetected, grouping.Notes, grouping.Warnings) { Paths = before.Paths, GroupColumn = grouping.Column };
        var regrouped = new Corpus(Corpus.Alphabet, Corpus.Text, grouping.Databases, grouping.DatabaseOfDocument, Corpus.Catalog, report)
        {
            Strata = grouping.Strata,
            Trait = grouping.Trait,
        };
        return Owning(regrouped, Index, Lifetime.Enter());
    }

    public Findings Mine(Criterion criterion, MiningOptions options, Job job)
    {
        using Lifetime.Hold hold = Lifetime.Enter();
        options.Check();
        return Findings.In(Corpus, Index, criterion.Bind(Corpus.Databases, Corpus.Strata), options, job);
    }

    /// <returns>The number of lines.</returns>
    public long WriteFsmLite(Stream stream, FsmLiteOptions options, Job job)
    {
        using Lifetime.Hold hold = Lifetime.Enter();
        var lines = new PyseerLines(Corpus) { MinOccurrences = options.MinOccurrences, MinDocuments = options.MinSamples, PalindromesCountTwice = true };
        return OccurrenceWriter.Write(FsmLiteRepeats.Find(Index, Corpus.DatabaseOfDocument, options, job), lines, Corpus, Index, job, stream);
    }

    /// <summary>Folds a value over the nodes of the suffix tree. The work starts with the enumeration.</summary>
    public IEnumerable<(Locus Node, T Value)> Fold<T>(Func<long, T> leaf, Func<T, T, T> combine, Job job)
    {
        using var temporary = new AllocationGroup();
        foreach ((Locus, T) node in BranchFold.Run(Corpus, SuffixArray(temporary, job), leaf, combine, job))
        {
            yield return node;
        }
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
        var rows = Index as ISuffixArray;
        using DocumentFrequencies? counted = rows is { DocumentFrequencies: null }
            ? DocumentFrequencyBuilder.Build(rows, Corpus.DatabaseOfDocument.Length, new MiningBuffers(), job)
            : null;
        IndexFiles.Write(Corpus, Index, counted ?? rows?.DocumentFrequencies, file.Stream, job);
        file.Commit();
    }

    /// <summary>The index itself if it has all the suffixes in order, or else a sampled one that is built for the occasion.</summary>
    private ISuffixArray SuffixArray(AllocationGroup temporary, Job job)
    {
        if (Index is ISuffixArray rows)
        {
            return rows;
        }

        Index.Verify(job);
        IText text = temporary.Add(() => IndexForms.Packed(Index.Text));
        return temporary.Add(() => IndexForms.BuildSuffixArray(text, new IndexOptions(), job));
    }
}
