using System.Buffers;
using Succinct.Basics;
using Succinct.Input.Formats;
using Succinct.Text;

namespace Succinct.Input.Reading;

/// <summary>Reads the genes of some files. A FASTA file is the sequence of a GFF3 file that names its records, and otherwise holds genes.</summary>
internal static class GeneFiles
{
    /// <summary>Twice the longest coding sequence that is known.</summary>
    private const int LongestGene = 250_000;

    /// <summary>No code for a base uses these letters, and hardly a protein lacks them all.</summary>
    private static readonly SearchValues<byte> OnlyInProtein = SearchValues.Create("EFILPQ"u8);

    public static Gene[] Read(IEnumerable<string> paths, List<string> warnings)
    {
        AnnotationFile[] files = [.. paths.Select(AnnotationFile.Read)];
        List<AnnotationFile> genomes = [];
        foreach (AnnotationFile file in files.Where(file => file.Features is { Waiting.Count: > 0 }))
        {
            TakeSequences(file, files, genomes);
        }

        return [.. files.Except(genomes).SelectMany(file => file.Features is null ? GenesOfFasta(file, warnings) : GeneFeatures.GenesOf(file, warnings))];
    }

    /// <summary>Gives a GFF3 file the records of the FASTA files that its features wait for, and notes those files as genomes.</summary>
    private static void TakeSequences(AnnotationFile gff, AnnotationFile[] files, List<AnnotationFile> genomes)
    {
        Dictionary<string, List<Feature>> waiting = gff.Features!.Waiting;
        int Awaited(AnnotationFile fasta) => fasta.Records.Count(record => waiting.ContainsKey(GffReader.KeyOf(record.Name)));
        static string Stem(AnnotationFile file) => Path.GetFileName(file.Name).Split('.')[0];

        // Assemblies often number their contigs alike, so a file of the same name comes first, and then one that is not yet taken.
        foreach (AnnotationFile fasta in files.Where(file => file.Features is null)
            .OrderBy(file => (Stem(file) != Stem(gff), genomes.Contains(file))).Where(file => Awaited(file) > 0))
        {
            genomes.Add(fasta);
            gff.Records.AddRange(fasta.Records.Select(record =>
                waiting.Remove(GffReader.KeyOf(record.Name), out List<Feature>? features) ? record with { Features = features } : record));
        }

        if (gff.Records.Count == 0)
        {
            throw new InputException($"{gff.Name}: this GFF has no sequence, and no FASTA file that is given has its records "
                + $"({Wording.Some(waiting.Keys)}). Give the genome's FASTA with a second --annotate.");
        }
    }

    /// <summary>A header's first word is the name, and the rest is the product.</summary>
    private static List<Gene> GenesOfFasta(AnnotationFile file, List<string> warnings)
    {
        Remarks.Add(
            warnings,
            $"{file.Name} is read as a gene in each record, but these are as long as genomes",
            [.. file.Records.Where(record => record.Sequence.Length > LongestGene).Select(record => record.Name)],
            "If it is a genome, give its GFF3 too, with the same names for the records.");
        return file.Records.ConvertAll(record =>
        {
            GeneKind kind = record.Sequence.AsSpan().ContainsAny(OnlyInProtein) ? GeneKind.Protein : GeneFeatures.KindOf(record.Sequence);
            return new Gene(record.Name, record.Description, record.Sequence, kind) { ShortName = GeneHeaders.ShortName(record.Name, record.Description) };
        });
    }
}
