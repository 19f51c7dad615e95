using System.Globalization;
using Succinct.Basics;
using Succinct.Input.Formats;
using Succinct.Text;

namespace Succinct.Input.Reading;

/// <summary>Turns the features of a file into genes with their own letters, and warns of each one that cannot become a gene.</summary>
internal sealed class GeneFeatures
{
    /// <summary>A part that the file lacks is filled with N, so that codons keep their frame and their numbers. None is this long.</summary>
    private const int LongestMissingPart = 100_000;

    private readonly AnnotationFile _file;
    private readonly AnnotatedGenome _genome;
    private readonly Dictionary<string, byte[]> _sequences = [];
    private readonly List<string> _nameless = [], _outside = [], _cutShort = [], _unknownCodes = [];

    private GeneFeatures(AnnotationFile file)
    {
        _file = file;
        _genome = new AnnotatedGenome(
            Path.GetFileName(file.Name),
            file.Records.ConvertAll(record => (record.Name, record.Sequence.LongLength)),
            file.Records.ConvertAll(record => record.Sequence));
        file.Records.ForEach(record => _sequences.TryAdd(record.Name, record.Sequence));
    }

    /// <exception cref="InputException">No feature becomes a gene.</exception>
    public static List<Gene> GenesOf(AnnotationFile file, List<string> warnings)
    {
        var features = new GeneFeatures(file);
        List<Gene> genes = [.. file.Records.SelectMany(features.GenesOf)];
        List<string> losses = features.Losses();
        warnings.AddRange(losses.Select(loss => $"{file.Name}: {loss}"));
        string reason = losses.FirstOrDefault() ?? $"it has no feature for a gene, a CDS or an RNA. {AnnotationFile.Formats}";
        return genes.Count > 0 ? genes : throw new InputException($"{file.Name}: there is no gene in it; {reason}");
    }

    /// <summary>Bases that nothing says more about are taken to code if they have hardly a stop. TGA is none in some genetic codes.</summary>
    public static GeneKind KindOf(byte[] bases) =>
        bases.Length >= 3 && 200 * GeneticCode.Numbered(4)!.Translate(bases).AsSpan(..^1).Count(GeneticCode.Stop) <= bases.Length / 3
            ? GeneKind.Coding
            : GeneKind.Noncoding;

    private static string PlaceOf(Feature feature, string name) => $"{name} (line {feature.Line})";

    private List<string> Losses()
    {
        List<string> losses = [];
        FileFeatures features = _file.Features!;
        const string GiveTheSequence = "Give the sequence that was annotated.";
        Remarks.Add(
            losses, "features were passed over because there is no sequence for their records", features.Waiting.Keys,
            $"The sequences are named {Wording.Some(_sequences.Keys)}. Make the names agree.");
        Remarks.Add(
            losses, "features were passed over because their place cannot be read", features.Unreadable.ConvertAll(line => $"line {line}"),
            "Correct those lines to have the genes named.");
        Remarks.Add(losses, "features were passed over because they lie outside their records", _outside, GiveTheSequence);
        Remarks.Add(losses, "features were passed over because they have no name", _nameless, "Give each a gene, locus_tag, ID or Name.");
        Remarks.Add(losses, "features were cut short at the end of a record that is not marked as circular", _cutShort);
        Remarks.Add(losses, "the standard genetic code was used in place of an unknown transl_table", _unknownCodes);
        return losses;
    }

    private bool IsCircular(AnnotatedRecord record) => _file.Features!.CircularRecords.Contains(GffReader.KeyOf(record.Name));

    private IEnumerable<Gene> GenesOf(AnnotatedRecord record, int index)
    {
        var names = new FeatureNames(record.Features, IsCircular(record) ? record.Sequence.Length : null);
        foreach (var named in names.Features.GroupBy(feature => names.Of(feature)))
        {
            if (named.Key is not var (name, shortName))
            {
                _nameless.AddRange(named.Select(feature => PlaceOf(feature, feature.Type)));
                continue;
            }

            // A gene and its CDS are usually the same stretch, and only the CDS has the product.
            Feature[] productsFirst = [.. named.OrderBy(feature => (!feature.IsCoding, feature.CanEnclose))];
            string? product = productsFirst.Select(feature => feature.Product).FirstOrDefault(product => product is not null);
            foreach (Feature feature in productsFirst.DistinctBy(feature => string.Join(' ', feature.Parts.Select(part => (part.Start, part.End)))))
            {
                if (LettersOf(feature, record, name) is not { } letters)
                {
                    _outside.Add(PlaceOf(feature, name));
                    continue;
                }

                GeneKind kind = feature.IsCoding ? GeneKind.Coding : feature.IsPeptide ? GeneKind.Peptide : !feature.CanEnclose ? GeneKind.Noncoding
                    : productsFirst[0].CanEnclose ? KindOf(letters) : GeneKind.Enclosing;
                Interval[] own = [.. feature.Parts.Where(part => part.Remote is null).DefaultIfEmpty()];
                long start = own.Min(part => part.Start), end = Math.Min(own.Max(part => part.End), record.Sequence.Length);
                int phase = feature.IsCoding ? Math.Min(feature.Phase, letters.Length) : 0;
                yield return new Gene(name, feature.Product ?? product, phase == 0 ? letters : letters[phase..], kind)
                {
                    ShortName = shortName,
                    Code = CodeOf(names.LineageOf(feature), name),
                    Place = new GenePlace(_genome, index, Math.Min(start, end), Math.Max(0, end - start)),
                };
            }
        }
    }

    private GeneticCode CodeOf(List<Feature> lineage, string name)
    {
        string table = lineage.Select(member => member.TranslationTable).FirstOrDefault(table => table is not null) ?? "1";
        GeneticCode? code = int.TryParse(table, CultureInfo.InvariantCulture, out int number) ? GeneticCode.Numbered(number) : null;
        if (code is null)
        {
            _unknownCodes.Add(PlaceOf(lineage[0], name));
        }

        return code ?? GeneticCode.Standard;
    }

    /// <summary>Null where the feature lies outside its record.</summary>
    private byte[]? LettersOf(Feature feature, AnnotatedRecord record, string name)
    {
        bool isCircular = IsCircular(record), isCutShort = false;
        List<byte> letters = [];
        foreach (Interval part in feature.Parts)
        {
            // A location names another record with its version, which a LOCUS line leaves out.
            ReadOnlySpan<byte> sequence = part.Remote is null ? record.Sequence
                : _sequences.GetValueOrDefault(part.Remote) ?? _sequences.GetValueOrDefault(part.Remote.Split('.')[0]);
            long length = part.End - part.Start;
            ReadOnlySpan<byte> held = sequence[(int)Math.Min(part.Start, sequence.Length)..(int)Math.Min(part.End, sequence.Length)];

            // GFF3 lets a feature that crosses the origin of a circular record run on past its end.
            bool wraps = isCircular && part.Remote is null && length <= sequence.Length && part.End <= 2L * sequence.Length;
            if (!wraps && ((held.IsEmpty && part.Remote is null) || length - held.Length > LongestMissingPart))
            {
                return null;
            }

            byte[] piece = new byte[length];
            piece.AsSpan().Fill((byte)'N');
            held.CopyTo(piece);
            if (wraps && part.End > sequence.Length)
            {
                sequence[(int)Math.Max(0, part.Start - sequence.Length)..(int)(part.End - sequence.Length)].CopyTo(piece.AsSpan(held.Length));
            }

            isCutShort |= !wraps && part.Remote is null && held.Length < length;
            Limits.Check(letters.Count + length, Limits.StretchLetters, "letters in a gene");
            letters.AddRange(part.IsReverse ? GeneticCode.ReverseComplement(piece) : piece);
        }

        if (isCutShort)
        {
            _cutShort.Add(PlaceOf(feature, name));
        }

        return [.. letters];
    }
}
