using Succinct.Background;
using Succinct.Basics;
using Succinct.Input.Reading;
using Succinct.Input.Sources;
using Succinct.Markers;
using Succinct.Running.Parts;

namespace Succinct.Running;

/// <summary>A planned run of <c>markers</c>, and the way to its regions.</summary>
internal sealed record MarkerRun(PlannedRun Run, Func<Job, (MarkerFindings Markers, Lifetime Lifetime)> Find);

/// <summary>The first step of <c>markers</c>. It chooses between indexing both databases and streaming the negatives, and plans that.</summary>
internal static class MarkerPreparation
{
    /// <summary>Fewer negatives than this are quick to index, and a whole index can say more about an empty result.</summary>
    private const long LeastStreamedBytes = 32 << 20;

    /// <summary>A report shows each negative only if they are indexed, which is worth some seconds.</summary>
    private const long LeastStreamedForReport = 256 << 20;

    /// <summary>Negatives that are not this many times the positives are likely the rest of a cohort, which a report should show too.</summary>
    private const int LeastRatioForReport = 16;

    /// <summary>A stored window takes about as much memory as this many letters of an index.</summary>
    private const int LettersPerWindow = 8;

    public static MarkerRun Plan(MarkerRequest request, Job job)
    {
        if (SavedIndex.IsIn(request))
        {
            return Indexed(Preparation.Undivided(request with { Resources = request.Resources with { Split = request.Streams } }, job), request);
        }

        var reader = new RequestReader(request, job);
        var input = new FoundInput(plan => plan.Add(request.Databases), request.Reading, reader.Job);
        MarkerRun? run = null;
        try
        {
            return run = Plan(request, reader, input);
        }
        finally
        {
            if (run?.Run is not StreamedRun)
            {
                input.Dispose();
            }
        }
    }

    private static MarkerRun Plan(MarkerRequest request, RequestReader reader, FoundInput input)
    {
        InputFile? pipe = input.Sources.SelectMany(source => source.Files).FirstOrDefault(file => file.IsPipe);
        long leastBytes = request.Format.IsReport ? LeastStreamedForReport : LeastStreamedBytes;
        string? obstacle = ObstacleOf(request, input, pipe);
        if (request.Streams)
        {
            return obstacle is null ? Streamed(request, reader, input, input.Divide(reader.Job)) : throw new UsageException(
                $"The negatives cannot be streamed: {obstacle}. Leave out --split, --parts, --part and --work-dir.");
        }

        bool isLarge = pipe is not null || NegativeParts.SizesOf(input.Sources).Sum() >= leastBytes;
        Division? division = obstacle is null && isLarge ? input.Divide(reader.Job) : null;
        if (division is not null && IsCheaper(request, division, leastBytes))
        {
            return Streamed(request, reader, input, division);
        }

        MemoryLimitException ofWhole;
        try
        {
            using StagedInput whole = reader.Checked(input.Stage(reader.Job, reader.Holding));
            return Indexed(reader.Undivided(whole, obstacle ?? "a pipe can be read only once"), request);
        }
        catch (MemoryLimitException refusal) when (obstacle is null && pipe is null)
        {
            ofWhole = refusal;
        }

        try
        {
            return Streamed(request, reader, input, division ?? input.Divide(reader.Job));
        }
        catch (MemoryLimitException ofStreaming) when (ofWhole.NeededBytes < ofStreaming.NeededBytes)
        {
            throw reader.Limit.Refuse(ofWhole.NeededBytes, request.Resources.ThinningAdvice);
        }
    }

    private static MarkerRun Indexed(UndividedRun run, MarkerRequest request) => new(run, job =>
    {
        IndexedCorpus indexed = run.Index(job);
        return (MarkerRequest.Find(indexed, request.Options, request.Resources.MaxMemory, job), indexed.Lifetime);
    });

    /// <summary>Why the negatives cannot be streamed; null if they can.</summary>
    private static string? ObstacleOf(MarkerRequest request, FoundInput input, InputFile? pipe)
    {
        bool readsNames = request.Reading.Groups is not null && input.Sources.Exists(source => source.Name is null);
        bool mayPipeNegatives = input.Sources.Exists(
            source => (source.Database > 0 || request.Reading.Groups is not null) && source.Files.Exists(file => file.IsPipe));
        string? rereader = readsNames ? "--groups"
            : request.Options.FindsChanges && mayPipeNegatives ? "--changes"
            : request.Resources.WorkFolder is null ? null : "--work-dir";
        return input.Alphabet.IsText() ? "only DNA and protein can be streamed"
            : request.Reading.Per == DocumentUnit.Sample ? "under --per sample, a document's records may lie anywhere"
            : pipe is not null && rereader is not null ? $"{pipe.Name} can be read only once, and {rereader} needs it again"
            : null;
    }

    private static bool IsCheaper(MarkerRequest request, Division division, long leastBytes)
    {
        ILookup<int, Source> sides = division.Sources.ToLookup(source => source.Database);
        long[] sizes = NegativeParts.SizesOf(division.Sources);
        long BytesOf(int database) => sizes.Where((_, source) => division.Sources[source].Database == database).Sum();

        // Where records are the documents, their number is not known yet, and a share of a hundred stands in for it.
        int positives = division.Databases[0].Documents is > 0 and int known ? known : 100;
        int minSupport = (int)Math.Clamp((request.Options.MinSupport ?? Threshold.All).AtLeast(positives), 1, positives);
        long windows = BytesOf(0) / positives * StreamedNegatives.SufficientDocuments(positives, minSupport);
        long worthStreaming = Math.Max(LettersPerWindow * windows, request.Format.IsReport ? LeastRatioForReport * BytesOf(0) : 0);
        return sides[1].SelectMany(source => source.Files).Any(file => file.IsPipe) || BytesOf(1) >= Math.Max(leastBytes, worthStreaming);
    }

    private static MarkerRun Streamed(MarkerRequest request, RequestReader reader, FoundInput input, Division division)
    {
        using StagedInput positives = reader.Checked(input.Stage(division, database: 0, reader.Job, reader.Holding));
        int documents = positives.Databases[0].Documents, minSupport = request.Options.Criterion.Bind(positives.Databases).MinimumTotal;

        // The distinct phrases of a parse hold about every distinct window.
        long windows = Math.Min(
            positives.Shape.Slots / documents * StreamedNegatives.SufficientDocuments(documents, minSupport),
            positives.Parse?.DictionarySlots ?? long.MaxValue);
        MarkerRequest holding = request with { StreamingBytes = StreamedNegatives.BytesFor(windows, request.Options.FindsChanges, reader.Job.Threads) };
        List<Source> negatives = division.Sources.FindAll(source => source.Database == 1);
        WorkFolder? folder = request.Resources.WorkFolder is { } path ? new WorkFolder(path) : null;
        NegativePart[] parts = folder is null && request.Resources.Parts is null ? []
            : NegativeParts.Divide(negatives, request.Resources.Parts, request.Reading, folder);
        (long bytes, SequenceRun? run) = new RequestReader(holding, reader.Job).PlannerOf(positives).PlanUndivided();
        StreamedRun streamed = run is not null ? new StreamedRun(request, run, input, negatives, parts, folder)
            : throw reader.Limit.Refuse(bytes, "give fewer positives, since only those are indexed");
        return new MarkerRun(streamed, streamed.Find);
    }
}
