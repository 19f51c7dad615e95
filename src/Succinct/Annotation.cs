using Succinct.Basics;
using Succinct.Genes;
using Succinct.Input;
using Succinct.Input.Reading;
using Succinct.Running;
using Succinct.Text;

namespace Succinct;

/// <summary>Genes to name in results. They need not come from the sequences that are mined.</summary>
/// <remarks>
/// A gene is named where a row shares 20 bases with it on either strand, or 8 residues, or all of a shorter row. The genes are
/// indexed when they are first needed. Any number of threads and runs may share an annotation.
/// </remarks>
public sealed class Annotation
{
    private const long MostLetters = 500_000_000;

    private readonly Gene[] _genes;
    private readonly Dictionary<Alphabet, GeneIndex> _indexes = [];
    private readonly Lock _gate = new();

    private Annotation(Gene[] genes)
    {
        long letters = genes.Sum(gene => gene.Letters.LongLength);
        Limits.Check(letters, MostLetters, "letters in the genes of an annotation");
        (_genes, Bytes) = (genes, (4 << 20) + (16 * letters) + (1024L * genes.Length));
    }

    /// <summary>About the most memory that reading, indexing and searching the genes take.</summary>
    internal long Bytes { get; }

    /// <summary>Reads genes. Where two cover as much of a row, the one that was read first is named first.</summary>
    /// <param name="paths">Files of GFF3 with its sequence, GenBank, EMBL, or FASTA with a gene in each record. They may be compressed.</param>
    /// <exception cref="InputException">A file is missing, broken or without genes.</exception>
    public static Annotation Read(params IEnumerable<string> paths) => new([.. paths.SelectMany(GeneFile.Read)]);

    /// <exception cref="UsageException">Such rows cannot be compared with the genes.</exception>
    internal void Check(Alphabet rows) => GeneAlphabet.For(rows, _genes);

    internal GeneIndex IndexFor(Alphabet rows, Job job)
    {
        lock (_gate)
        {
            return _indexes.TryGetValue(rows, out GeneIndex? index) ? index : _indexes[rows] = GeneIndexing.Build(_genes, GeneAlphabet.For(rows, _genes), job);
        }
    }
}
