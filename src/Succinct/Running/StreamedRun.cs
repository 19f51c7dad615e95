using Succinct.Background;
using Succinct.Basics;
using Succinct.Input.Reading;
using Succinct.Input.Scanning;
using Succinct.Input.Sources;
using Succinct.Markers;
using Succinct.Mining;
using Succinct.Planning;
using Succinct.Running.Parts;
using Succinct.Text;

namespace Succinct.Running;

/// <summary>A run of <c>markers</c> that indexes the positives, and streams the negatives past their windows.</summary>
/// <param name="request">The job.</param>
/// <param name="positives">Their run, which this takes over.</param>
/// <param name="input">Reads the negatives. It is taken over too.</param>
/// <param name="negatives">All of those.</param>
/// <param name="parts">The same in parts; none if they are not divided.</param>
/// <param name="folder">Keeps the counts of each part, if it is given.</param>
internal sealed class StreamedRun(
    MarkerRequest request, SequenceRun positives, FoundInput input, List<Source> negatives, NegativePart[] parts, WorkFolder? folder)
    : PlannedRun(PlanOf(positives.Plan, parts), positives.Databases, ReportOf(positives.Report, request, parts))
{
    private readonly Action<long> _reserve = MarkerRequest.ReserverFor(request.Resources.MaxMemory);
    private PartCounts? _streamed;
    private bool _hasStreamed;

    public override long Segments => positives.Segments;

    public int ReusedParts { get; private set; }

    public override IReadOnlyList<IndexComponent> Components => positives.Components;

    public override IReadOnlyList<Database> Databases =>
        _streamed is null ? base.Databases : [base.Databases[0], base.Databases[1] with { Documents = (int)_streamed.Documents }];

    public override ReadReport Report => _streamed is null ? base.Report : base.Report.With(
        [$"Only {Databases[0].Name} was indexed. {Databases[1].Name} was streamed past it: "
            + $"{Wording.Count(_streamed.Letters, input.Alphabet == Alphabet.Dna ? "base" : "residue")} in {Wording.Count(_streamed.Records, "record")}."],
        _streamed.Warnings);

    public override void WithCorpus(Action<Corpus> look) => positives.WithCorpus(look);

    public (MarkerFindings Markers, Lifetime Lifetime) Find(Job job)
    {
        IndexedCorpus indexed = positives.Index(job);
        using Lifetime.Hold hold = indexed.Lifetime.Enter();
        using StreamedNegatives streamed = Open(indexed.Corpus, job);
        ReusedParts = 0;
        PartCounts sum = streamed.Gather(
            folder is null ? [streamed.Count(negatives, Reading(job))] : parts.Select((_, part) => CountsOf(part, streamed, job)));
        _streamed = sum.Documents > 0 ? sum : throw FoundInput.NoRecordIn(input.Origins[^1]);
        Corpus own = indexed.Corpus, both = new(own.Alphabet, own.Text, Databases, own.DatabaseOfDocument, own.Catalog, Report);
        Findings windows = (indexed with { Corpus = both }).Mine(request.Options.Criterion, request.Options.SelectionFor(own.Alphabet), job);
        return (MarkerFinder.Find(windows, request.Options, _reserve, streamed), indexed.Lifetime);
    }

    /// <summary>Streams one part into the work folder, with no index.</summary>
    /// <returns>Whether it had to be streamed.</returns>
    public bool StreamPart(int part, Job job)
    {
        if (folder is null || part >= parts.Length)
        {
            throw new UsageException(folder is null ? "--part needs --work-dir, to keep its result in."
                : $"--part {part + 1}: the negatives are in {Wording.Count(parts.Length, "part")}, which --plan lists.");
        }

        ReusedParts = 0;
        positives.WithCorpus(corpus =>
        {
            using StreamedNegatives streamed = Open(corpus, job);
            CountsOf(part, streamed, job);
        });
        return ReusedParts == 0;
    }

    public override void Dispose()
    {
        positives.Dispose();
        input.Dispose();
    }

    /// <summary>Each part reads the positives as the whole run does, and is allowed as much.</summary>
    private static Plan PlanOf(Plan whole, NegativePart[] parts) => parts.Length == 0 ? whole : whole with
    {
        Parts = [.. parts.Select(part => whole.Parts[0] with { Symbols = part.Bytes * whole.Kind.Strands })],
        Gathering = whole.Parts[0],
    };

    private static ReadReport ReportOf(ReadReport report, MarkerRequest request, NegativePart[] parts) => parts.Length < request.Resources.Parts
        ? report.With([], [$"The negatives make only {Wording.Count(parts.Length, "part")}, since neither a document nor a compressed file is divided."])
        : report;

    private Job Reading(Job job) => job.WithThreads(request.Resources.ThreadsToRead(job.Threads, request.Reading));

    private StreamedNegatives Open(Corpus corpus, Job job)
    {
        if (_hasStreamed && negatives.Exists(source => source.Files.Exists(file => file.IsPipe)))
        {
            throw new InvalidOperationException("The negatives came through a pipe, so this plan can be run only once.");
        }

        _hasStreamed = true;
        int window = request.Options.SelectionFor(corpus.Alphabet).MinLength, minSupport = request.Options.Criterion.Bind(corpus.Databases).MinimumTotal;
        return new StreamedNegatives(corpus, window, minSupport, new SourceScan(input, Reading(job)), negatives, _reserve);
    }

    private PartCounts CountsOf(int part, StreamedNegatives streamed, Job job)
    {
        string name = parts[part].FileName(streamed.Digest, input.Alphabet, request.Reading);
        if (folder!.Read(name) is { } bytes && PartCounts.Decode(bytes) is { } kept)
        {
            ReusedParts++;
            return kept;
        }

        PartCounts counts = streamed.Count(parts[part].Sources, Reading(job).ForPart(part, parts.Length));
        folder.Write(name, counts.Encode());
        return counts;
    }
}
