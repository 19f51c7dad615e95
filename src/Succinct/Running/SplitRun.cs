using Succinct.Basics;
using Succinct.Index.Forms;
using Succinct.Mining;
using Succinct.Planning;
using Succinct.Running.Parts;
using Succinct.Text;

namespace Succinct.Running;

/// <summary>A run that mines one part after another, and gathers their tables.</summary>
internal sealed class SplitRun : MiningRun
{
    private readonly List<Lifetime> _owned = [];
    private readonly IndexDraft? _draft;

    public SplitRun(SampledParts parts, ReadReport report)
        : base(parts.Plan, parts.Partition.Databases, report) => (Parts, Segments) = (parts, parts.Partition.Parts.Sum(part => part.Shape.Segments));

    /// <summary>Takes over a parse, and what planning has built of its index.</summary>
    public SplitRun(Plan plan, Corpus corpus, IndexDraft draft, MiningRequest request, WorkFolder? folder, MemoryLimit limit)
        : base(plan, corpus.Databases, corpus.Report)
    {
        _owned.Add(new Lifetime(corpus.Dispose, typeof(SequenceSet)));
        (_draft, Segments) = (draft, corpus.Text.Segments.ForwardCount);
        Parts = new ParsedParts(plan, corpus, _owned[0], draft, request, folder, limit);
    }

    public PartRunner Parts { get; }

    public override long Segments { get; }

    /// <summary>The tables that the latest <see cref="Mine"/> found in the work folder.</summary>
    public int ReusedParts { get; private set; }

    public override (Findings Findings, Lifetime Lifetime) Mine(MiningRequest request, Job job)
    {
        (Findings findings, Lifetime lifetime, ReusedParts) = Parts.MineAll(Report, job.Progress, job.Cancellation);
        _owned.Add(lifetime);
        return (findings, lifetime);
    }

    public override void Dispose()
    {
        _draft?.Dispose();
        _owned.ForEach(lifetime => lifetime.End());
    }
}
