using Succinct.Basics;
using Succinct.Index.Forms;
using Succinct.Mining;
using Succinct.Output.Report;
using Succinct.Planning;
using Succinct.Text;

namespace Succinct.Running;

/// <summary>A job whose input has been read and planned. It holds what planning left in memory, and is not thread-safe.</summary>
/// <remarks>
/// Each step of a run is a method of the step before: <see cref="Preparation"/> plans a request, an <see cref="UndividedRun"/> gives
/// an <see cref="IndexedCorpus"/>, that gives <see cref="Findings"/>, and those give the table that a format writes.
/// </remarks>
internal abstract class PlannedRun(Plan plan, IReadOnlyList<Database> databases, ReadReport report) : IDisposable
{
    public Plan Plan => plan;

    public virtual IReadOnlyList<Database> Databases => databases;

    public virtual ReadReport Report => report;

    /// <summary>The unbroken stretches of the whole input, on one strand.</summary>
    public abstract long Segments { get; }

    /// <summary>The symbols of the whole input. The plan itself counts the letters that spell characters and words.</summary>
    public virtual long Symbols => report.Symbols ?? plan.Symbols;

    /// <summary>The size of each structure of the index, once that exists.</summary>
    public virtual IReadOnlyList<IndexComponent> Components => [];

    /// <summary>Looks at the names of all documents and records. A run in parts does nothing, since it writes no such names.</summary>
    public virtual void WithCorpus(Action<Corpus> look)
    {
    }

    /// <summary>Refuses an annotation or a reference that does not suit the input, before the long work.</summary>
    public void Check(MiningOptions options)
    {
        options.Genes?.Check(plan.Kind.Alphabet);
        if (options.Reference is { } reference)
        {
            WithCorpus(corpus => Whereabouts.FindReference(corpus, reference));
        }
    }

    public abstract void Dispose();
}

/// <summary>A run that can be mined for patterns.</summary>
internal abstract class MiningRun(Plan plan, IReadOnlyList<Database> databases, ReadReport report) : PlannedRun(plan, databases, report)
{
    /// <summary>Builds the index or the parts' tables. The findings are lazy, and last as long as this run.</summary>
    public abstract (Findings Findings, Lifetime Lifetime) Mine(MiningRequest request, Job job);
}

/// <summary>A run on one index of the whole input.</summary>
internal abstract class UndividedRun(Plan plan, Corpus corpus, Lifetime ofCorpus) : MiningRun(plan, corpus.Databases, corpus.Report)
{
    public override long Segments { get; } = corpus.Text.Segments.ForwardCount;

    public override long Symbols => Report.Symbols ?? corpus.Text.Symbols?.Total ?? Plan.Symbols;

    public Corpus Corpus => corpus;

    protected Lifetime OfCorpus => ofCorpus;

    /// <summary>The index, which lasts as long as this run.</summary>
    public abstract IndexedCorpus Index(Job job);

    public override void WithCorpus(Action<Corpus> look)
    {
        using Lifetime.Hold hold = ofCorpus.Enter();
        look(corpus);
    }

    public override (Findings Findings, Lifetime Lifetime) Mine(MiningRequest request, Job job)
    {
        IndexedCorpus indexed = Index(job);
        return (indexed.Mine(request.Criterion, request.Options, job), indexed.Lifetime);
    }
}

/// <summary>A run on sequences that are still to be indexed. It takes them over, with what planning has built of their index.</summary>
internal sealed class SequenceRun(Plan plan, Corpus corpus, IndexDraft? draft)
    : UndividedRun(plan, corpus, new Lifetime(corpus.Dispose, typeof(SequenceSet)))
{
    private IndexedCorpus? _indexed;

    public override IReadOnlyList<IndexComponent> Components => _indexed?.Components ?? [];

    public override IndexedCorpus Index(Job job) => _indexed ??= Build(job, isMinedOnce: true);

    /// <summary>Builds an index that the caller owns.</summary>
    public IndexedCorpus Build(Job job, bool isMinedOnce = false)
    {
        IndexOptions options = Plan.Parts[0].Layout.ToOptions(Plan.Threads) with { DefersLcp = isMinedOnce, IsMinedOnce = isMinedOnce };
        return IndexedCorpus.Build(Corpus, OfCorpus, options, isPlanned: true, job, draft);
    }

    public override void Dispose()
    {
        draft?.Dispose();
        OfCorpus.End();
        _indexed?.Lifetime.End();
    }
}

/// <summary>A run on an index that is built or saved already.</summary>
internal sealed class IndexRun(Plan plan, IndexedCorpus indexed, bool ownsIndex) : UndividedRun(plan, indexed.Corpus, indexed.Lifetime)
{
    public override IReadOnlyList<IndexComponent> Components => indexed.Components;

    public override IndexedCorpus Index(Job job) => indexed;

    public override void Dispose()
    {
        if (ownsIndex)
        {
            indexed.Lifetime.End();
        }
    }
}
