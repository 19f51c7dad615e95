using Succinct.Input.Formats;
using Succinct.Text;

namespace Succinct.Input.Reading;

/// <summary>Turns the features of annotated records into genes with their own letters.</summary>
internal static class GeneFeatures
{
    /// <summary>A CDS lies under a transcript, and that under a gene. The limit also ends a cycle of parents.</summary>
    private const int MostGenerations = 4;

    public static List<Gene> GenesOf(string name, IReadOnlyList<AnnotatedRecord> records)
    {
        var genome = new AnnotatedGenome(name, [.. records.Select(record => (record.Name, record.Sequence.LongLength))]);
        return [.. records.SelectMany((record, index) => GenesOf(record, genome, index))];
    }

    private static IEnumerable<Gene> GenesOf(AnnotatedRecord record, AnnotatedGenome genome, int index)
    {
        Feature[] features = [.. Joined(record.Features.Where(feature => IsGene(feature.Type) && feature.Parts.Count > 0))];
        Dictionary<string, Feature> byId = features.Where(feature => feature.Id is not null).DistinctBy(feature => feature.Id).ToDictionary(feature => feature.Id!);
        foreach (IGrouping<string?, Feature> named in features.GroupBy(feature => NameOf(feature, byId)).Where(group => group.Key is not null))
        {
            // A gene and its CDS are usually the same stretch, and only the CDS has the product.
            Feature[] codingFirst = [.. named.OrderBy(feature => !IsCoding(feature))];
            string? product = codingFirst.Select(feature => feature.Product).FirstOrDefault(product => product is not null);
            foreach (Feature feature in codingFirst.DistinctBy(feature => (feature.Parts[0], feature.Parts[^1], feature.Parts.Count)))
            {
                long start = feature.Parts.Min(part => part.Start);
                yield return new Gene(named.Key!, feature.Product ?? product, LettersOf(feature, record.Sequence))
                {
                    IsCoding = IsCoding(feature),
                    Place = new GenePlace(genome, index, start, feature.Parts.Max(part => part.End) - start),
                };
            }
        }
    }

    private static bool IsCoding(Feature feature) => feature.Type.Equals("CDS", StringComparison.OrdinalIgnoreCase);

    private static bool IsGene(string type) => type.Equals("CDS", StringComparison.OrdinalIgnoreCase)
        || Array.Exists(["gene", "RNA", "transcript"], ending => type.EndsWith(ending, StringComparison.OrdinalIgnoreCase));

    /// <summary>GFF3 gives each part of a feature a line of its own, under one ID.</summary>
    private static IEnumerable<Feature> Joined(IEnumerable<Feature> features) =>
        features.Index().GroupBy(entry => (entry.Item.Type, entry.Item.Id, entry.Item.Id is null ? entry.Index : 0), entry => entry.Item)
            .Select(lines => lines.Count() == 1 ? lines.First() : lines.First() with
            {
                Parts = [.. lines.SelectMany(line => line.Parts).OrderBy(part => part.IsReverse ? -part.Start : part.Start)],
            });

    private static string? NameOf(Feature feature, Dictionary<string, Feature> byId)
    {
        List<Feature> lineage = [feature];
        while (lineage.Count < MostGenerations && lineage[^1].Parent is { } id && byId.TryGetValue(id, out Feature? parent))
        {
            lineage.Add(parent);
        }

        return lineage.Select(member => member.Gene).Concat(lineage.Select(member => member.LocusTag)).Append(lineage[^1].Id)
            .FirstOrDefault(name => !string.IsNullOrEmpty(name));
    }

    private static byte[] LettersOf(Feature feature, byte[] sequence)
    {
        List<byte> letters = [];
        foreach (Interval part in feature.Parts)
        {
            byte[] piece = sequence[(int)part.Start..(int)part.End];
            letters.AddRange(part.IsReverse ? Enumerable.Reverse(piece).Select(Complement) : piece);
        }

        return [.. letters];
    }

    private static byte Complement(byte letter) => "TGCAAN"u8["ACGTU"u8.IndexOf(letter) is >= 0 and int code ? code : 5];
}
