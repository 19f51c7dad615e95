using System.Text.RegularExpressions;

namespace Succinct.Input.Reading;

/// <summary>Finds a gene's name among the accessions in the FASTA headers of the common databases.</summary>
internal static partial class GeneHeaders
{
    /// <summary>The first of these that matches gives the name.</summary>
    private static readonly Regex[] Layouts =
        [NcbiGene(), NcbiLocusTag(), NcbiProtein(), NcbiDatasets(), NcbiReference(), UniProt(), Card(), Vfdb(), AmrFinder(), Abricate(), ResFinder()];

    public static string ShortName(string firstWord, string? rest)
    {
        // Names stand near the start, and the limit bounds the time that a pattern can take.
        const int MostLetters = 1000;
        string header = $"{firstWord} {rest}";
        header = header[..Math.Min(header.Length, MostLetters)];
        return Layouts.Select(layout => layout.Match(header)).FirstOrDefault(match => match.Success)?.Groups[1].Value ?? firstWord;
    }

    /// <summary><c>lcl|NC_1.1_cds_WP_1.1_1 [gene=fooA] [locus_tag=T_1] [protein_id=WP_1.1]</c></summary>
    [GeneratedRegex(@" \[gene=([^\]]+)\]")]
    private static partial Regex NcbiGene();

    [GeneratedRegex(@" \[locus_tag=([^\]]+)\]")]
    private static partial Regex NcbiLocusTag();

    [GeneratedRegex(@" \[protein_id=([^\]]+)\]")]
    private static partial Regex NcbiProtein();

    /// <summary><c>NC_000913.3:190-255 fooA [organism=Escherichia coli] [GeneID=1]</c></summary>
    [GeneratedRegex(@"^\S+ (\S+) \[organism=.*\[GeneID=")]
    private static partial Regex NcbiDatasets();

    /// <summary><c>NG_047936.1 Staphylococcus aureus fooA gene for a protein, complete CDS</c></summary>
    [GeneratedRegex(@"^NG_[0-9.]+ .*? (\S+) gene for ")]
    private static partial Regex NcbiReference();

    /// <summary><c>sp|P1|FOOA_ECOLI A protein OS=Escherichia coli GN=fooA PE=1</c></summary>
    [GeneratedRegex(@" GN=(\S+)")]
    private static partial Regex UniProt();

    /// <summary><c>gb|X1|+|0-600|ARO:3000001|fooA [Some species]</c></summary>
    [GeneratedRegex(@"\|ARO:[0-9]+\|([^|\s]+)")]
    private static partial Regex Card();

    /// <summary><c>VFG000001(gb|WP_1) (fooA) a toxin</c></summary>
    [GeneratedRegex(@"^VFG[0-9]+\S* \((\S+)\)")]
    private static partial Regex Vfdb();

    /// <summary><c>0|WP_1.1|1|1|fooA-1|fooA|a_protein</c>, with the allele before its family.</summary>
    [GeneratedRegex(@"^\S*?\|[0-9]\|[0-9]\|([^|\s]+)\|")]
    private static partial Regex AmrFinder();

    /// <summary><c>card~~~fooA~~~X1</c></summary>
    [GeneratedRegex(@"^[^~\s]+~~~([^~\s]+)~~~")]
    private static partial Regex Abricate();

    /// <summary><c>fooA_1_X04121</c>: the gene, the number of its variant, and an accession.</summary>
    [GeneratedRegex(@"^(\S+?)_[0-9]+_(?:[A-Z][A-Z_]*[0-9]{5}|[0-9]{7})")]
    private static partial Regex ResFinder();
}
