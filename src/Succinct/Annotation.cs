using Succinct.Genes;
using Succinct.Input;
using Succinct.Input.Reading;
using Succinct.Text;

namespace Succinct;

/// <summary>Genes to name in results. They need not come from the sequences that are mined.</summary>
/// <remarks>
/// A gene is named where it aligns with a row on either strand, at 80% identity or more. The alignment needs 50 bases or 16 residues,
/// or 20 and 8 if it runs to an end of the row or the gene on both sides, or all of a shorter row. Proteins also name DNA.
/// Any number of threads and runs may share an annotation.
/// </remarks>
public sealed class Annotation
{
    private Annotation(GeneSet genes, IReadOnlyList<string> warnings) => (Genes, Warnings) = (genes, warnings);

    /// <summary>Sentences on features that were passed over or cut short.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal GeneSet Genes { get; }

    /// <summary>Reads genes. Where two match as much of a row, the one that was read first is named first.</summary>
    /// <param name="paths">
    /// Files of GFF3, GenBank, EMBL, or FASTA with a gene or a protein in each record. They may be compressed. A GFF3 file has its
    /// sequence inside it, or in a FASTA file that is given too.
    /// </param>
    /// <exception cref="InputException">A file is missing, broken or without genes.</exception>
    public static Annotation Read(params IEnumerable<string> paths)
    {
        List<string> warnings = [];
        Gene[] genes = GeneFiles.Read(paths, warnings);
        Limits.Check(genes.Sum(gene => gene.Letters.LongLength), GeneSet.MostLetters, "letters in the genes of an annotation");
        return new Annotation(new GeneSet(genes), warnings);
    }

    /// <summary>The same genes under the names that a person would use, such as <c>mecA</c> for <c>mecA_1_NC_002745</c>.</summary>
    public Annotation WithShortNames() => new(Genes.WithShortNames(), Warnings);
}
