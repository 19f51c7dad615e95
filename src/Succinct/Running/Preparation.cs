using System.Collections.Concurrent;
using Succinct.Basics;
using Succinct.Index;
using Succinct.Index.Forms;
using Succinct.Input.Packing;
using Succinct.Input.Reading;
using Succinct.Mining;
using Succinct.Output.Occurrences;
using Succinct.Planning;
using Succinct.Running.Parts;
using Succinct.Text;
using Succinct.Text.Parsing;

namespace Succinct.Running;

/// <summary>Reads a job's input once and within its memory limit, has it planned, and gives a pipeline that is ready to run.</summary>
/// <remarks>Each method throws <see cref="MemoryLimitException"/> where no plan fits.</remarks>
internal static class Preparation
{
    /// <summary>Plans an undivided run where that fits, and otherwise a run in parts.</summary>
    public static Pipeline ForMining(MiningRequest request, Job job)
    {
        Pipeline pipeline = SavedIndex.Open(request) is { } saved ? ForSavedIndex(saved, request) : ForSequences(request, job);
        pipeline.Request = request;
        return pipeline;
    }

    public static Pipeline ForFsmLite(string list, FsmLiteOptions options, ResourceOptions resources, Job job)
    {
        var reading = new ReadOptions { Alphabet = Alphabet.Dna, Format = InputFormat.List };
        var anywhere = Criterion.Frequent(new FrequencyRange(Threshold.Count(1), Threshold.All));
        Pipeline pipeline = ForSequences(MiningRequest.Of([list], anywhere, FsmLiteRepeats.SelectionOf(options), reading, resources), job);
        try
        {
            pipeline.WithCorpus(PyseerLines.CheckNames);
            return pipeline;
        }
        catch
        {
            pipeline.Dispose();
            throw;
        }
    }

    public static Plan PlanForIndex(IndexedCorpus indexed, MiningOptions options, ResourceOptions resources)
    {
        options.Check();
        if (resources.MustSplit)
        {
            throw MiningRequest.CannotSplit("a saved index is mined as a whole");
        }

        using Lifetime.Hold hold = indexed.Lifetime.Enter();
        Corpus corpus = indexed.Corpus;
        CheckSize(resources.Format, corpus.Databases);
        MemoryModel model = ModelOfMining(corpus.Kind, default, corpus.Cells, options, resources);
        long indexBytes = indexed.Components.Sum(component => component.Bytes) + (sizeof(int) * corpus.DatabaseOfDocument.LongLength);
        ParsedSizes? parsed = IndexForms.Measure(indexed.Index, corpus.DatabaseOfDocument.Length, new Job(resources.Threads));
        TextShape shape = ShapeOf(corpus);
        Plan With(int threads) => Planner.ForIndex(model with { Threads = threads }, shape, parsed, indexed.Index.SampleRate, indexBytes);
        var limit = MemoryLimit.Of(resources.MaxMemory);
        Plan plan = ThreadChoice.Fit(resources, limit.Bytes, With) ?? With(ThreadChoice.Fewest(resources));
        return plan.PeakBytes <= limit.Bytes ? plan : throw limit.Refuse(plan.PeakBytes, "mine the sequence files, since a saved index cannot be split");
    }

    /// <summary>Plans a process that would read, index and mine a corpus. It may need more than the limit.</summary>
    public static RunEstimate Estimate(Corpus corpus, ResourceOptions resources, ConcurrentDictionary<Triggers, ParsedSizes> measuredParses, Job job)
    {
        ParsedSizes MeasureParse()
        {
            IText text = IndexForms.Convert(corpus, resources.Index with { Form = IndexForm.Parsed }, job);
            using IText? converted = text == corpus.Text ? null : text;
            return IndexForms.Measure(text, corpus.DatabaseOfDocument.Length, job)!;
        }

        ParsedSizes? parsed = ParsePolicy.Of(resources.Index) is { } policy && policy.AppliesTo(corpus.Alphabet)
            ? measuredParses.GetOrAdd(policy.Triggers, _ => MeasureParse())
            : null;
        var model = new MemoryModel(corpus.Kind, corpus.ReadingCost, job.Threads)
        {
            Databases = corpus.Cells,
            Mining = new MiningOptions(),
            ParsingBytes = parsed?.Parse.ReadingBytes ?? 0,
        };
        Plan plan = Planner.ForText(model, ShapeOf(corpus), parsed, resources with { Threads = job.Threads }, MemoryLimit.Of(resources.MaxMemory).Bytes);
        ParseShape parse = plan.Form == IndexForm.Parsed ? parsed!.Parse : default;
        return new RunEstimate(plan.Form, plan.PeakBytes, parse.DictionarySlots * corpus.Kind.Strands, parse.Entries * corpus.Kind.Strands);
    }

    public static Pipeline ForSaving(string[] databases, ReadOptions reading, ResourceOptions resources, Job job)
    {
        if (resources.MustSplit)
        {
            throw MiningRequest.CannotSplit("an index is built as a whole");
        }

        var limit = MemoryLimit.Of(resources.MaxMemory);
        job = job.WithThreads(ThreadChoice.Readers(resources, limit.Bytes));
        using StagedInput input = IndexGrowth.Stage(databases, reading, resources, MemoryModel.StagingAllowance(limit.Bytes), job);
        (long bytes, Pipeline? pipeline) = new HeldPlanner(input, new MemoryModel(input.Kind, input.Cost, job.Threads), resources, limit, job).Plan();
        return pipeline ?? throw limit.Refuse(bytes, resources.ThinningAdvice);
    }

    private static Pipeline ForSavedIndex(IndexedCorpus saved, MiningRequest request)
    {
        try
        {
            return Pipeline.Of(PlanForIndex(saved, request.Options, request.Resources), saved, takeOver: true);
        }
        catch
        {
            saved.Lifetime.End();
            throw;
        }
    }

    private static Pipeline ForSequences(MiningRequest request, Job job)
    {
        ResourceOptions resources = request.Resources;
        var limit = MemoryLimit.Of(resources.MaxMemory);
        job = job.WithThreads(ThreadChoice.Readers(resources, limit.Bytes));
        if (resources.MustSplit)
        {
            return InParts(request, limit, job);
        }

        using StagedInput input = Stage(request, job, new Staging(MemoryModel.StagingAllowance(limit.Bytes), Parsing: ParsePolicy.Of(resources.Index)));
        string? obstacle = ObstacleToParts(request, input);
        (long bytes, Pipeline? pipeline) = PlannerOf(input, request, limit, job).Plan(obstacle is null ? request : null);
        return pipeline ?? (obstacle is null
            ? InSampledParts(request, input, folder: null, limit, job, bytes)
            : throw limit.Refuse(bytes, resources.ThinningAdvice, $" It cannot be split: {obstacle}."));
    }

    /// <summary>Unless the parts are known to be parsed, the input is first only measured. Sampled parts never hold all of it.</summary>
    private static Pipeline InParts(MiningRequest request, MemoryLimit limit, Job job)
    {
        WorkFolder? folder = request.Resources.WorkFolder is { } path ? new WorkFolder(path) : null;
        var form = PartForm.Of(request.Resources, folder, limit.Bytes);
        var parsing = new ParsePolicy(form.Triggers, IsRequired: false);
        static Exception OnPipe(string file) => MiningRequest.CannotSplit(MiningRequest.ReadOnce(file));
        StagedInput Measure() => Stage(request, job, new Staging(Allowance: 0, Hashes: folder is not null, OnPipe, form.Form == IndexForm.Auto ? parsing : null));

        using StagedInput? measured = form.Form == IndexForm.Parsed ? null : Measure();
        long parsedBytes = long.MaxValue;
        if (measured is null || measured.Parse?.SavesWork(measured.Shape.Slots, measured.Databases.Count) == true)
        {
            measured?.Dispose();
            using StagedInput held = Stage(request, job, new Staging(MemoryModel.StagingAllowance(limit.Bytes), OnPipe: OnPipe, Parsing: parsing));
            (parsedBytes, Pipeline? pipeline) = held.Parse is null ? (long.MaxValue, null) : PlannerOf(held, request, limit, job).PlanParts(request, form, folder);
            if (pipeline is not null || (form.IsBound && parsedBytes < long.MaxValue))
            {
                return pipeline ?? throw limit.Refuse(parsedBytes, "divide it anew with --plan");
            }
        }

        using StagedInput input = measured ?? Measure();
        return InSampledParts(request, input, folder, limit, job, parsedBytes);
    }

    private static Pipeline InSampledParts(MiningRequest request, StagedInput input, WorkFolder? folder, MemoryLimit limit, Job job, long otherBytes)
    {
        // Only the measurements are needed from here on.
        input.Dispose();
        return Pipeline.Of(new PartPlanner(request, input, folder, limit, job).Plan(otherBytes), input.Report);
    }

    /// <summary>Reads the input, and refuses a criterion or a format that does not suit its databases.</summary>
    private static StagedInput Stage(MiningRequest request, Job job, Staging staging)
    {
        StagedInput input = CorpusReader.Stage(request.Databases, request.Reading, job, staging);
        try
        {
            _ = request.Criterion.Bind(input.Databases, input.Strata);
            CheckSize(request.Resources.Format, input.Databases);
            return input;
        }
        catch
        {
            input.Dispose();
            throw;
        }
    }

    private static HeldPlanner PlannerOf(StagedInput input, MiningRequest request, MemoryLimit limit, Job job) => new(
        input, ModelOfMining(input.Kind, input.Cost, input.Strata?.Cells ?? input.Databases.Count, request.Options, request.Resources), request.Resources, limit, job);

    private static void CheckSize(OutputFormat format, IReadOnlyList<Database> databases)
    {
        if (format == OutputFormat.Kinship)
        {
            KinshipWriter.CheckSize(databases);
        }
    }

    private static string? ObstacleToParts(MiningRequest request, StagedInput input)
    {
        StagedFile? pipe = input.Sources.SelectMany(source => source.Files).FirstOrDefault(file => !file.CanReopen);
        return request.Obstacle ?? (pipe is null ? null : MiningRequest.ReadOnce(pipe.Name));
    }

    private static MemoryModel ModelOfMining(TextKind kind, ReadingCost reading, int databases, MiningOptions options, ResourceOptions resources) =>
        new(kind, reading, new Job(resources.Threads).Threads)
        {
            Databases = databases,
            Mining = options,
            ExtraBytes = options.HeldBytes,
            Format = resources.Format,
            OutputIsCompressed = resources.OutputIsCompressed,
        };

    private static TextShape ShapeOf(Corpus corpus)
    {
        (Catalog catalog, SegmentMap segments) = (corpus.Catalog, corpus.Text.Segments);
        return new TextShape(catalog.DocumentCount, catalog.RecordCount, catalog.Names.PoolBytes, segments.ForwardCount, segments.ForwardLength, TandemProbe.Find(corpus.Text));
    }
}
