using Succinct.Input.Formats;

namespace Succinct.Input.Reading;

/// <summary>Puts the features of a record together from their lines, and names each by itself or by its ancestors.</summary>
internal sealed class FeatureNames
{
    /// <summary>A peptide lies under a CDS, that under a transcript, and that under a gene. The limit also ends a cycle of parents.</summary>
    private const int MostGenerations = 4;

    private readonly Dictionary<string, Feature> _byId = [];

    /// <param name="lines">The record's features, a line at a time.</param>
    /// <param name="circumference">Its length, if it is circular.</param>
    public FeatureNames(IReadOnlyList<Feature> lines, long? circumference)
    {
        HashSet<string> repeatedIds = [];
        foreach (Feature line in lines)
        {
            if (line.Id is not null && !_byId.TryAdd(line.Id, line) && _byId[line.Id].Line != line.Line)
            {
                repeatedIds.Add(line.Id);
            }
        }

        // GFF3 gives each part of a feature a line, under one ID. Gene finders often give those of a CDS no ID, or each its own.
        bool IsJoinedByParent(Feature line) => line is { IsCoding: true, Parent: { } parent } && !repeatedIds.Contains(line.Id ?? "")
            && (_byId.TryGetValue(parent, out Feature? whole) ? !whole.Type.EndsWith("gene", StringComparison.Ordinal) || line.Id is null : line.Id is null);
        Features = [.. lines
            .GroupBy(line => (line.Type, line.Parent, IsJoinedByParent(line) ? line.Gene ?? line.LocusTag : line.Id ?? $"line {line.Line}"))
            .Select(parts => Joined(InOrder(parts, circumference)))];
    }

    public Feature[] Features { get; }

    /// <summary>A feature's name and its short name; null where nothing names it.</summary>
    public (string Name, string Short)? Of(Feature feature)
    {
        if (feature is { IsPeptide: true, Product: { } product })
        {
            return (product, product);
        }

        List<Feature> lineage = LineageOf(feature);
        static string? First(IEnumerable<string?> names) => names.FirstOrDefault(name => !string.IsNullOrEmpty(name));
        string? symbol = First(lineage.Select(member => member.Gene).Concat(lineage.Select(member => member.LocusTag)));
        string? display = First(lineage.Select(member => member.DisplayName).Reverse());
        string? name = symbol ?? lineage[^1].Id ?? display ?? feature.ProteinId ?? lineage[^1].Parent ?? feature.Product;
        return name is null ? null : (name, symbol ?? display ?? name);
    }

    /// <summary>A feature, then its parent, and so on.</summary>
    public List<Feature> LineageOf(Feature feature)
    {
        List<Feature> lineage = [feature];
        while (lineage.Count < MostGenerations && lineage[^1].Parent is { } id && _byId.TryGetValue(id, out Feature? parent))
        {
            lineage.Add(parent);
        }

        return lineage;
    }

    /// <summary>From 5' to 3'. On a circle, a feature starts after the widest gap between its parts, which need not hold the origin.</summary>
    private static Feature[] InOrder(IEnumerable<Feature> lines, long? circumference)
    {
        static long PlaceOf(Feature line) => line.Parts[0].IsReverse ? -line.Parts[0].End : line.Parts[0].Start;
        static long EndOf(Feature line) => line.Parts[0].IsReverse ? -line.Parts[0].Start : line.Parts[0].End;
        Feature[] sorted = [.. lines.OrderBy(PlaceOf)];
        long GapBefore(int i) => PlaceOf(sorted[i]) - (i == 0 ? EndOf(sorted[^1]) - circumference!.Value : EndOf(sorted[i - 1]));
        int first = circumference is null ? 0 : Enumerable.Range(0, sorted.Length).MaxBy(GapBefore);
        return [.. sorted[first..], .. sorted[..first]];
    }

    /// <summary>The line at the 5' end has the phase.</summary>
    private static Feature Joined(Feature[] lines) => lines.Length == 1 ? lines[0] : lines[0] with
    {
        Parts = [.. lines.SelectMany(line => line.Parts)],
        Product = lines.Select(line => line.Product).FirstOrDefault(product => product is not null),
    };
}
