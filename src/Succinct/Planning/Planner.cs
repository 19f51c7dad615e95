using Succinct.Index;
using Succinct.Text;

namespace Succinct.Planning;

/// <summary>Turns the sizes of an undivided job into a plan. The plan may need more than the limit, which the caller checks.</summary>
internal static class Planner
{
    /// <summary>The fastest way to index a text under a limit, or else the smallest.</summary>
    public static Plan ForText(MemoryModel model, TextShape shape, ResourceOptions resources, long limit) =>
        Undivided(model, model.Fit(shape, resources.SampleRate, limit));

    /// <summary>For an index that exists already, and costs its own size.</summary>
    public static Plan ForIndex(MemoryModel model, TextShape shape, int sampleRate, long indexBytes)
    {
        var layout = new IndexLayout(sampleRate, BatchSymbols: 0, BuildingBytes: 0, indexBytes);
        return Undivided(model, new Sizing(shape.Slots * model.Kind.Strands, layout, model.PeakWith(indexBytes, shape)));
    }

    private static Plan Undivided(MemoryModel model, Sizing sizing) => new(model.Kind, sizing.Symbols, model.Threads, [sizing]);
}
