using Succinct.Index;
using Succinct.Mining.Rules;
using Succinct.Planning;
using Succinct.Text;

namespace Succinct.Running.Parts;

/// <summary>Divides the documents into an anchor, which every passing string occurs in, and parts that fit beside it.</summary>
internal sealed class Partitioner(Survey survey, IReadOnlyList<Database> databases, IReadOnlyList<FrequencyBounds> bounds, MiningOptions options)
{
    /// <summary>At this rate, computing suffix-array values takes about as long as all other work together.</summary>
    private const double RateOfDoubleTime = 24;

    /// <summary>The fixed cost of a part, expressed as the length of text that would take the same time.</summary>
    private const double SlotsOfOverhead = 1e6;

    /// <summary>A bound on a part's size beside the limit's, for tests.</summary>
    public long MostSlots { get; init; } = long.MaxValue;

    public static MemoryModel ModelOfPart(TextKind kind, ReadingCost reading, int threads, MiningOptions options) =>
        new(kind, reading, threads) { Mining = options with { Top = null }, InParts = true };

    /// <summary>The database with the smallest anchor.</summary>
    public int BestAnchorDatabase() =>
        Enumerable.Range(0, databases.Count).Where(CanAnchor).MinBy(database => AnchorOf(database).Sum(unit => unit.Run.Shape.Slots));

    public bool CanAnchor(int database) => database < bounds.Count && bounds[database].Least > 0;

    /// <summary>The least memory that any partition needs: that of the anchor together with the largest unit.</summary>
    public long LeastBytes(PartitionSettings settings)
    {
        List<Unit> anchor = AnchorOf(settings.AnchorDatabase);
        HashSet<(int, int, long)> taken = [.. anchor.Select(unit => unit.Place)];
        TextShape largest = survey.Units.SelectMany(units => units).Where(unit => !taken.Contains(unit.Place))
            .Select(unit => unit.Run.Shape).DefaultIfEmpty().MaxBy(shape => shape.Slots);
        TextShape joint = TextShape.Sum(anchor.Select(unit => unit.Run.Shape)) + largest;
        return ModelOfPart(settings.Kind, settings.Reading, settings.Threads, options).Fit(joint, settings.SampleRate, limit: 0).Bytes;
    }

    /// <summary>The anchor, then each database's parts. A unit that does not fit is a part by itself.</summary>
    public List<Part> Divide(PartitionSettings settings)
    {
        List<Unit> anchor = AnchorOf(settings.AnchorDatabase);
        List<Part> parts = [survey.Join(settings.AnchorDatabase, anchor)];
        MemoryModel model = ModelOfPart(settings.Kind, settings.Reading, settings.Threads, options);
        TextShape anchorShape = parts[0].Shape;
        HashSet<(int, int, long)> taken = [.. anchor.Select(unit => unit.Place)];
        for (int database = 0; database < databases.Count; database++)
        {
            List<Unit> units = survey.Units[database].FindAll(unit => !taken.Contains(unit.Place));
            long slots = units.Sum(unit => unit.Run.Shape.Slots);

            // A higher sample rate allows larger parts, so the anchor is indexed less often. But it makes each part slower.
            int[] rates = settings.SampleRate is { } given ? [given] : [8, 16, 32, IndexLayout.SparsestAutomaticRate];
            List<int> ends = rates
                .Select(rate => (Rate: rate, Ends: Cut(units, anchorShape, shape => model.Fit(shape, rate, settings.Limit).Bytes <= settings.Limit)))
                .MinBy(cut => (slots + (cut.Ends.Count * (anchorShape.Slots + SlotsOfOverhead))) * (1 + (cut.Rate / RateOfDoubleTime))).Ends;
            parts.AddRange(ends.Select((end, i) => survey.Join(database, units[(i == 0 ? 0 : ends[i - 1])..end])));
        }

        return parts;
    }

    /// <summary>A string that is in s of P documents must be in at least one of any P − s + 1. So the anchor is that many of the smallest.</summary>
    private List<Unit> AnchorOf(int database)
    {
        long wanted = databases[database].Documents - bounds[database].Least + 1;
        List<Unit> anchor = [];
        foreach (Unit unit in survey.Units[database].OrderBy(unit => (double)unit.Run.Shape.Slots / unit.Run.Shape.Documents).TakeWhile(_ => wanted > 0))
        {
            anchor.Add(unit);
            wanted -= unit.Run.Shape.Documents;
        }

        return [.. anchor.OrderBy(unit => unit.Place)];
    }

    /// <returns>Where each part ends.</returns>
    private List<int> Cut(List<Unit> units, TextShape anchor, Func<TextShape, bool> fits)
    {
        List<int> ends = [];
        TextShape joint = anchor;
        for (int i = 0; i < units.Count; i++)
        {
            joint += units[i].Run.Shape;
            if (i > 0 && (joint.Slots - anchor.Slots > MostSlots || !fits(joint)))
            {
                ends.Add(i);
                joint = anchor + units[i].Run.Shape;
            }
        }

        return units.Count == 0 ? ends : [.. ends, units.Count];
    }
}
