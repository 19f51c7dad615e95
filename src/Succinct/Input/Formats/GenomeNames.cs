using System.Text.RegularExpressions;

namespace Succinct.Input.Formats;

/// <summary>What a file holds of its genome. Where a genome has several files, the first role stands for it.</summary>
internal enum FileRole
{
    Genome,

    /// <summary>An assembler's other stages, such as scaffolds and graphs.</summary>
    Draft,
    Genes,
    Proteins,
}

/// <summary>The names that assemblers, annotators and NCBI give to the files of one genome.</summary>
internal static class GenomeNames
{
    private static readonly (string Suffix, FileRole Role)[] Suffixes =
    [
        ("cds_from_genomic", FileRole.Genes), ("rna_from_genomic", FileRole.Genes), ("translated_cds", FileRole.Proteins),
        ("assembly_graph_with_scaffolds", FileRole.Draft), ("assembly_graph_after_simplification", FileRole.Draft), ("assembly_graph", FileRole.Draft),
        ("first_pe_contigs", FileRole.Draft), ("before_rr", FileRole.Draft), ("broken_scaffolds", FileRole.Draft), ("scaffolds", FileRole.Draft),
        ("wgsmaster", FileRole.Draft),
        ("final.contigs", FileRole.Genome), ("final_contigs", FileRole.Genome), ("contigs", FileRole.Genome), ("assembly", FileRole.Genome),
        ("genomic", FileRole.Genome), ("genome", FileRole.Genome), ("consensus", FileRole.Genome),
        ("hypotheticals", FileRole.Proteins), ("proteins", FileRole.Proteins), ("protein", FileRole.Proteins),
        ("cds", FileRole.Genes), ("genes", FileRole.Genes),
    ];

    /// <summary>The part of a file's name that its companions share, which is empty for a name such as <c>contigs.fasta</c>, and its role.</summary>
    public static (string Genome, FileRole Role) Parse(string path)
    {
        string extension = FileNames.Extension(path);
        string stem = FileNames.Stem(path);
        bool isGraph = extension is ".fastg" or ".gfa";
        (string genome, FileRole role) = WithoutSuffix(isGraph ? stem[..^extension.Length] : stem);
        return (genome, extension switch
        {
            ".faa" or ".pep" or ".mpfa" or ".gpff" => FileRole.Proteins,
            ".ffn" or ".frn" => FileRole.Genes,
            _ => isGraph ? FileRole.Draft : role,
        });
    }

    /// <summary>A name without what pipelines add to it: <c>GCF_000001001.1</c> for <c>GCF_000001001.1_ASM1v1_genomic</c>.</summary>
    public static string Core(string name) => AccessionOf(name) ?? WithoutSuffix(name).Genome;

    /// <summary>The accession of NCBI's that a name starts with, or null.</summary>
    public static string? AccessionOf(string name) =>
        name.StartsWith("GC", StringComparison.Ordinal) && Patterns.Accession.Match(name) is { Success: true } accession ? accession.Value : null;

    /// <summary>Whether a folder is named after a tool or a stage, and not after a sample.</summary>
    public static bool IsToolFolder(string name) => Patterns.ToolFolder.IsMatch(name);

    /// <summary>Whether a folder is one of those in which SPAdes, MEGAHIT and Flye keep their intermediate files.</summary>
    /// <remarks>Strains are called K12 or K99 too. But the k of SPAdes is odd, and its folder has no file that is named as a finished genome is.</remarks>
    public static bool IsWorkingFolder(string name, Func<IEnumerable<string>> files) => Patterns.WorkingFolder.IsMatch(name)
        && (name[0] != 'K' || files().Where(FileNames.ClaimsSequence).All(
            file => Parse(file).Role != FileRole.Genome || FileNames.Stem(file) is "final_contigs" or "simplified_contigs"));

    /// <summary>Whether a record is named <c>sample#haplotype#contig</c>, by the PanSN convention.</summary>
    public static bool IsPanSn(string record) => record.Split('#') is [{ Length: > 0 }, { Length: > 0 }, _, ..];

    /// <summary>Whether a record is named as assemblers name contigs.</summary>
    public static bool IsContig(string record) =>
        Array.Exists(["NODE_", "contig", "scaffold", "tig0", "utg0", "k141_"], word => record.Contains(word, StringComparison.OrdinalIgnoreCase));

    private static (string Genome, FileRole Role) WithoutSuffix(string stem)
    {
        foreach ((string suffix, FileRole role) in Suffixes)
        {
            if (stem.EndsWith(suffix, StringComparison.OrdinalIgnoreCase) && stem[..^suffix.Length] is "" or [_, .., '_' or '.' or '-'])
            {
                return (stem[..Math.Max(0, stem.Length - suffix.Length - 1)], role);
            }
        }

        // These mark a role only as a whole name, since after a sample's name they may tell two samples apart.
        return stem switch
        {
            "spades" or "skesa" or "megahit" or "velvet" => ("", FileRole.Draft),
            "rna" => ("", FileRole.Genes),
            _ => (stem, FileRole.Genome),
        };
    }

    /// <summary>Kept apart, so that a folder of plain files never builds them.</summary>
    private static class Patterns
    {
        private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture;

        public static readonly Regex Accession = new(@"^GC[AF]_[0-9]{9}\.[0-9]+(?=_|$)");

        public static readonly Regex ToolFolder = new(
            "^(ncbi_dataset|data|(spades|shovill|unicycler|flye|skesa|megahit|velvet|prokka|bakta|pgap|assembly|assemblies|annotation)([._-](out|output|results?))?"
            + "|out|output|results?|contigs|reads|raw|trimmed|fasta|fastq)$",
            AnyCase);

        public static readonly Regex WorkingFolder = new(
            "^(K[0-9]{1,2}[13579]|misc|tmp|corrected|mismatch_corrector|pipeline_state|split_input|intermediate_contigs"
            + "|[0-9]0-(assembly|consensus|repeat|contigger|polishing))$");
    }
}
