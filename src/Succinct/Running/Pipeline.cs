using Succinct.Basics;
using Succinct.Index;
using Succinct.Index.Forms;
using Succinct.Mining;
using Succinct.Output.Report;
using Succinct.Planning;
using Succinct.Running.Parts;
using Succinct.Text;

namespace Succinct.Running;

/// <summary>
/// Runs a plan: text → index → traversal → rule → selection. It holds what planning left in memory, which is the
/// sequences, an index that exists already, or a partition. It is not thread-safe.
/// </summary>
internal sealed class Pipeline(Plan plan, IReadOnlyList<Database> databases, ReadReport report) : IDisposable
{
    private readonly List<Lifetime> _owned = [];
    private (Corpus Corpus, Lifetime Lifetime)? _sequences;
    private IndexDraft? _draft;
    private PartRunner? _parts;

    public Plan Plan => plan;

    public IReadOnlyList<Database> Databases => databases;

    public ReadReport Report => report;

    /// <summary>The unbroken stretches of the whole input, on one strand.</summary>
    public required long Segments { get; init; }

    /// <summary>The question; null where the plan was made without one.</summary>
    public MiningRequest? Request { get; set; }

    /// <summary>The index of an undivided run, once it exists.</summary>
    public IndexedCorpus? Indexed { get; private set; }

    /// <summary>The tables that the latest run in parts found in the work folder.</summary>
    public int ReusedParts { get; private set; }

    public PartRunner Parts => _parts ?? throw new InvalidOperationException("This plan is not split.");

    /// <summary>Takes over sequences that are still to be indexed, and what planning has built of their index.</summary>
    public static Pipeline Of(Plan plan, Corpus corpus, IndexDraft? draft)
    {
        var lifetime = new Lifetime(corpus.Dispose, typeof(SequenceSet));
        return new Pipeline(plan, corpus.Databases, corpus.Report)
        {
            Segments = corpus.Text.Segments.ForwardCount,
            _sequences = (corpus, lifetime),
            _draft = draft,
            _owned = { lifetime },
        };
    }

    /// <summary>Takes over a parse that is to be mined in parts.</summary>
    public static Pipeline Of(Plan plan, Corpus corpus, IndexDraft draft, MiningRequest request, WorkFolder? folder, MemoryLimit limit)
    {
        Pipeline pipeline = Of(plan, corpus, draft);
        pipeline._parts = new ParsedParts(plan, corpus, pipeline._sequences!.Value.Lifetime, draft, request, folder, limit);
        return pipeline;
    }

    public static Pipeline Of(Plan plan, IndexedCorpus indexed, bool takeOver)
    {
        var pipeline = new Pipeline(plan, indexed.Corpus.Databases, indexed.Corpus.Report) { Segments = indexed.Corpus.Text.Segments.ForwardCount, Indexed = indexed };
        pipeline._owned.AddRange(takeOver ? [indexed.Lifetime] : []);
        return pipeline;
    }

    public static Pipeline Of(SampledParts parts, ReadReport report) => new(parts.Plan, parts.Partition.Databases, report)
    {
        Segments = parts.Partition.Parts.Sum(part => part.Shape.Segments),
        _parts = parts,
    };

    /// <summary>Looks at the names of all documents and records. A run in sampled parts holds none, and does nothing.</summary>
    public void WithCorpus(Action<Corpus> look)
    {
        if ((Indexed is null ? _sequences : (Indexed.Corpus, Indexed.Lifetime)) is var (corpus, lifetime))
        {
            using Lifetime.Hold hold = lifetime.Enter();
            look(corpus);
        }
    }

    /// <summary>The symbols of the whole input. The plan itself counts the letters that spell characters and words.</summary>
    public long CountSymbols() => report.Symbols ?? (Indexed?.Corpus ?? _sequences?.Corpus)?.Text.Symbols?.Total ?? plan.Symbols;

    /// <summary>Builds an index that the caller owns.</summary>
    public IndexedCorpus BuildIndex(IProgress<PhaseProgress>? progress, CancellationToken cancellation, bool isMinedOnce = false)
    {
        (Corpus corpus, Lifetime lifetime) = (_parts is null ? _sequences : null) ?? throw new InvalidOperationException("This plan has no sequences to index.");
        IndexLayout layout = plan.Parts[0].Layout;
        IndexOptions options = layout.ToOptions(plan.Threads) with { DefersLcp = isMinedOnce && layout.Form == IndexForm.Sampled };
        return IndexedCorpus.Build(corpus, lifetime, options, isPlanned: true, new Job(plan.Threads, progress, cancellation), _draft);
    }

    /// <summary>Builds the index or the parts' tables. The findings are lazy, and last as long as the pipeline.</summary>
    public (Findings Findings, Lifetime Lifetime) Mine(IProgress<PhaseProgress>? progress, CancellationToken cancellation)
    {
        MiningRequest request = Request ?? throw new InvalidOperationException("This plan was made without a criterion.");
        request.Options.Genes?.Check(plan.Kind.Alphabet);
        if (request.Options.Reference is { } reference)
        {
            WithCorpus(corpus => Whereabouts.FindReference(corpus, reference));
        }

        if (_parts is not null)
        {
            (Findings findings, Lifetime lifetime, ReusedParts) = _parts.MineAll(report, progress, cancellation);
            _owned.Add(lifetime);
            return (findings, lifetime);
        }

        if (Indexed is null)
        {
            Indexed = BuildIndex(progress, cancellation, isMinedOnce: true);
            _owned.Add(Indexed.Lifetime);
        }

        return (Indexed.Mine(request.Criterion, request.Options, new Job(plan.Threads, progress, cancellation)), Indexed.Lifetime);
    }

    public void Dispose()
    {
        _draft?.Dispose();
        _owned.ForEach(lifetime => lifetime.End());
    }
}
