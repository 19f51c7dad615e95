using Succinct.Index;
using Succinct.Text;

namespace Succinct.Planning;

/// <summary>Turns the sizes of a job whose whole input is held into a plan. The plan may need more than the limit, which the caller checks.</summary>
internal static class Planner
{
    /// <summary>On a small input the forms differ by their buffers alone, which must not decide between them.</summary>
    private const long NegligibleBytes = 4 << 20;

    /// <summary>What each part of a job in the parsed form builds. The blocks come first, since planning has built their graph.</summary>
    public static ReadOnlySpan<ParsedHalves> ParsedParts => [ParsedHalves.Blocks, ParsedHalves.Dictionary];

    /// <summary>The fastest way to index a text under a limit, or else the smallest.</summary>
    /// <param name="model">The run.</param>
    /// <param name="shape">The text.</param>
    /// <param name="parsed">The sizes of its parsed form, where that is an option.</param>
    /// <param name="resources">The form, the rate and the threads, where they are fixed.</param>
    /// <param name="limit">The memory limit.</param>
    public static Plan ForText(MemoryModel model, TextShape shape, ParsedSizes? parsed, ResourceOptions resources, long limit) =>
        ChooseThreads(model, resources, limit, tried => ForThreads(tried, shape, parsed, resources, limit));

    /// <summary>The same for building and mining the halves of the parsed form one after the other.</summary>
    public static Plan ForParsedParts(MemoryModel model, TextShape shape, ParsedSizes parsed, ResourceOptions resources, long limit) =>
        ChooseThreads(model with { InParts = true }, resources, limit, tried =>
        {
            Sizing Fit(ParsedHalves halves) => tried.Fit(shape, parsed with { Halves = halves }, resources.SampleRate, limit);
            return new Plan(tried.Kind, shape.Slots * tried.Kind.Strands, tried.Threads, [Fit(ParsedParts[0]), Fit(ParsedParts[1])], Fit(ParsedHalves.None));
        });

    /// <summary>A satellite has a small parse and a huge block, so the parsed form must be about as small as well as the faster.</summary>
    public static bool PrefersParsed(MemoryModel model, TextShape shape, ParsedSizes parsed, int? sampleRate) =>
        parsed.IsWithinLimits && parsed.Parse.SavesWork(shape.Slots, model.Databases)
        && model.Fit(shape, parsed, sampleRate, long.MaxValue).Bytes <= model.Fit(shape, sampleRate, long.MaxValue).Bytes + NegligibleBytes;

    private static Plan ChooseThreads(MemoryModel model, ResourceOptions resources, long limit, Func<MemoryModel, Plan> planFor)
    {
        Plan With(int threads, long bytes) => planFor(model with { Threads = threads, Readers = ThreadChoice.Readers(resources, bytes) });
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

        bool prefersParsed = PrefersParsed(model, shape, parsed, resources.SampleRate);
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
