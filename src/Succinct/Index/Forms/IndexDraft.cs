using Succinct.Basics;
using Succinct.Index.Parsed;
using Succinct.Text.Parsing;

namespace Succinct.Index.Forms;

/// <summary>The first step of building a parsed index, which planning needs for its sizes. The build then goes on from it.</summary>
internal sealed class IndexDraft : IDisposable
{
    private readonly ParsedText _text;
    private BlockGraph? _graph;

    /// <param name="text">The parse, which must outlive the draft.</param>
    /// <param name="job">Threads and cancellation.</param>
    public IndexDraft(ParsedText text, Job job) => (_text, _graph) = (text, BlockGraphBuilder.Build(text, job));

    /// <summary>It can be called only before <see cref="Build"/>.</summary>
    public ParsedSizes Measure(int documents, Job job) => ParsedCost.Measure(_graph!, documents, job);

    /// <summary>Builds an index that the caller owns. The first call uses up the draft, and any later one starts afresh.</summary>
    public IIndex Build(IndexOptions options, Job job) =>
        options.IsMinedOnce ? BuildByHalves(options, job) : ParsedIndex.Build(_text, options, job, Interlocked.Exchange(ref _graph, null));

    /// <summary>The same for an index that holds one half at a time, and builds nothing until it is used.</summary>
    public IPhraseIndex BuildByHalves(IndexOptions options, Job job) =>
        new AlternatingIndex(_text, options, new Job(job.Threads, cancellation: job.Cancellation), Interlocked.Exchange(ref _graph, null));

    public void Dispose() => Interlocked.Exchange(ref _graph, null)?.Dispose();
}
