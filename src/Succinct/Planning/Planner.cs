using Succinct.Index;
using Succinct.Text;

namespace Succinct.Planning;

/// <summary>Turns the sizes of an undivided job into a plan. The plan may need more than the limit, which the caller checks.</summary>
internal static class Planner
{
    /// <summary>The fastest way to index a text under a limit, or else the smallest.</summary>
    /// <param name="model">The run.</param>
    /// <param name="shape">The text.</param>
    /// <param name="parsed">The sizes of its parsed form, where that is an option.</param>
    /// <param name="resources">The form, the rate and the threads, where they are fixed.</param>
    /// <param name="limit">The memory limit.</param>
    public static Plan ForText(MemoryModel model, TextShape shape, ParsedSizes? parsed, ResourceOptions resources, long limit)
    {
        Plan With(int threads, long bytes) =>
            ForThreads(model with { Threads = threads, Readers = ThreadChoice.Readers(resources, bytes) }, shape, parsed, resources, limit);
        if (ThreadChoice.Fit(resources, limit, threads => With(threads, limit)) is { } fitting)
        {
            return fitting;
        }

        // Under the limit that a refusal suggests, more files may be read at once.
        Plan smallest = With(ThreadChoice.Fewest(resources), limit);
        while (With(smallest.Threads, MemoryLimit.RoundUp(smallest.PeakBytes)) is var next && next.PeakBytes > smallest.PeakBytes)
        {
            smallest = next;
        }

        return smallest;
    }

    private static Plan ForThreads(MemoryModel model, TextShape shape, ParsedSizes? parsed, ResourceOptions resources, long limit)
    {
        Sizing Sampled(long bytes) => model.Fit(shape, resources.SampleRate, bytes);
        Sizing Parsed(long bytes) => model.Fit(shape, parsed, resources.SampleRate, bytes);
        if (parsed is null || resources.Form == IndexForm.Parsed || !parsed.IsWithinLimits)
        {
            return Undivided(model, parsed is not null && resources.Form == IndexForm.Parsed ? Parsed(limit) : Sampled(limit));
        }

        // A satellite has a small parse and a huge block, so the parsed form must also be the smaller to be preferred.
        bool prefersParsed = parsed.Parse.SavesWork(shape.Slots, model.Databases) && Parsed(long.MaxValue).Bytes <= Sampled(long.MaxValue).Bytes;
        (Sizing preferred, Sizing other) = prefersParsed ? (Parsed(limit), Sampled(limit)) : (Sampled(limit), Parsed(limit));
        return Undivided(model, preferred.Bytes <= Math.Max(limit, other.Bytes) ? preferred : other);
    }

    /// <summary>For an index that exists already, and costs its own size.</summary>
    public static Plan ForIndex(MemoryModel model, TextShape shape, ParsedSizes? parsed, int sampleRate, long indexBytes)
    {
        var layout = new IndexLayout(sampleRate, BatchSymbols: 0, BuildingBytes: 0, indexBytes) { Form = parsed is null ? IndexForm.Sampled : IndexForm.Parsed };
        return Undivided(model, new Sizing(shape.Slots * model.Kind.Strands, layout, model.PeakWith(indexBytes, shape, parsed)));
    }

    private static Plan Undivided(MemoryModel model, Sizing sizing) => new(model.Kind, sizing.Symbols, model.Threads, [sizing]);
}
