using System.Collections.Concurrent;
using Succinct.Basics;
using Succinct.Index;
using Succinct.Index.Forms;
using Succinct.Input.Packing;
using Succinct.Input.Reading;
using Succinct.Planning;
using Succinct.Text;
using Succinct.Text.Parsing;

namespace Succinct.Running;

/// <summary>The first step of a run. It reads a job's input once and within its memory limit, and has it planned.</summary>
/// <remarks>Each method throws <see cref="MemoryLimitException"/> where no plan fits.</remarks>
internal static class Preparation
{
    /// <summary>Plans an undivided run where that fits, and otherwise a run in parts.</summary>
    public static MiningRun ForMining(MiningRequest request, Job job)
    {
        if (request.Obstacle is not null || SavedIndex.IsIn(request))
        {
            return Undivided(request, job);
        }

        if (request.Resources.MustSplit)
        {
            return Splitting.Plan(request, job);
        }

        var reader = new RequestReader(request, job);
        using StagedInput input = reader.Hold();
        if (input.Sources.SelectMany(source => source.Files).FirstOrDefault(file => !file.CanReopen) is { } pipe)
        {
            return reader.Undivided(input, RunRequest.ReadOnce(pipe.Name));
        }

        (long bytes, MiningRun? run) = reader.PlannerOf(input).PlanUndivided();
        return run ?? Splitting.InSampledParts(request, reader, input, folder: null, bytes);
    }

    /// <summary>Plans a job that is never split, on sequence files or a saved index.</summary>
    public static UndividedRun Undivided(RunRequest request, Job job)
    {
        if (SavedIndex.Open(request) is not { } saved)
        {
            return OfSequences(request, job);
        }

        try
        {
            request.Check(saved.Corpus.Databases, saved.Corpus.Strata);
            return new IndexRun(PlanForIndex(saved, request.SelectionFor(saved.Corpus.Alphabet), request.Resources, request), saved, ownsIndex: true);
        }
        catch
        {
            saved.Lifetime.End();
            throw;
        }
    }

    /// <summary>Plans a job that is never split, on sequence files.</summary>
    public static SequenceRun OfSequences(RunRequest request, Job job)
    {
        if (request.Resources.MustSplit)
        {
            throw RunRequest.CannotSplit(request.Obstacle!);
        }

        var reader = new RequestReader(request, job);
        using StagedInput input = reader.Hold();
        return reader.Undivided(input, request.Obstacle!);
    }

    public static Plan PlanForIndex(IndexedCorpus indexed, MiningOptions options, ResourceOptions resources, RunRequest? request = null)
    {
        options.Check();
        if (resources.MustSplit)
        {
            throw RunRequest.CannotSplit("a saved index is mined as a whole");
        }

        using Lifetime.Hold hold = indexed.Lifetime.Enter();
        Corpus corpus = indexed.Corpus;
        TextShape shape = ShapeOf(corpus);
        MemoryModel model = RequestReader.ModelOf(corpus.Kind, default, corpus.Cells, options, resources);
        model = request?.Complete(model, shape, corpus.Databases, corpus.Strata) ?? model;
        model.Writer.CheckSize(corpus.Databases);
        long indexBytes = indexed.Components.Sum(component => component.Bytes) + (sizeof(int) * corpus.DatabaseOfDocument.LongLength);
        ParsedSizes? parsed = IndexForms.Measure(indexed.Index, corpus.DatabaseOfDocument.Length, new Job(resources.MostThreads));
        Plan With(int threads) => Planner.ForIndex(model with { Threads = threads }, shape, parsed, indexed.Index.SampleRate, indexBytes);
        var limit = MemoryLimit.Of(resources.MaxMemory);
        Plan plan = ThreadChoice.Fit(resources, limit.Bytes, With) ?? With(ThreadChoice.Fewest(resources));
        return plan.PeakBytes <= limit.Bytes ? plan : throw limit.Refuse(
            plan.PeakBytes, request is null or MiningRequest ? "mine the sequence files, since a saved index cannot be split" : null);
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

    public static SequenceRun ForSaving(string[] databases, ReadOptions reading, ResourceOptions resources, Job job)
    {
        if (resources.MustSplit)
        {
            throw RunRequest.CannotSplit("an index is built as a whole");
        }

        var limit = MemoryLimit.Of(resources.MaxMemory);
        job = job.WithThreads(resources.ThreadsToRead(ThreadChoice.Readers(resources, limit.Bytes), reading));
        using StagedInput input = IndexGrowth.Stage(databases, reading, resources, MemoryModel.StagingAllowance(limit.Bytes), job);
        (long bytes, SequenceRun? run) = new HeldPlanner(input, new MemoryModel(input.Kind, input.Cost, job.Threads), resources, limit, job).PlanUndivided();
        return run ?? throw limit.Refuse(bytes, resources.ThinningAdvice);
    }

    private static TextShape ShapeOf(Corpus corpus)
    {
        (Catalog catalog, SegmentMap segments) = (corpus.Catalog, corpus.Text.Segments);
        return new TextShape(catalog.DocumentCount, catalog.RecordCount, catalog.Names.PoolBytes, segments.ForwardCount, segments.ForwardLength, TandemProbe.Find(corpus.Text));
    }
}
