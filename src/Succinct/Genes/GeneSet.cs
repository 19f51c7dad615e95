using Succinct.Text;

namespace Succinct.Genes;

/// <summary>The genes of an annotation, and their seed tables, each built when it is first needed. Any number of threads may share it.</summary>
internal sealed record GeneSet
{
    private readonly Lazy<SeedTable?> _bases, _proteins, _allResidues;

    public GeneSet(Gene[] genes)
    {
        (Genes, Genome) = (genes, genes.Select(gene => gene.Place?.Genome).FirstOrDefault(genome => genome is not null));
        Bytes = (4 << 20) + genes.Sum(gene => 1024 + (16L * gene.Letters.Length))
            + genes.Select(gene => gene.Place?.Genome).Distinct().Sum(genome => genome?.Records.Sum(record => record.Length) ?? 0);
        _bases = new(() => TableOf(GeneAlphabet.Bases, genes.Select(gene => gene.Kind == GeneKind.Protein ? [] : gene.Letters)));
        _proteins = new(() => TableOf(GeneAlphabet.Residues, genes.Select(gene => gene.Kind == GeneKind.Protein ? ResiduesOf(gene) : [])));
        _allResidues = new(() => TableOf(GeneAlphabet.Residues, genes.Select(ResiduesOf)));
    }

    public static long MostLetters => 500_000_000;

    /// <summary>A gene's number here is its number as a target in each table.</summary>
    public Gene[] Genes { get; private init; }

    /// <summary>The first genome that was annotated; null where all the genes are from FASTA files.</summary>
    public AnnotatedGenome? Genome { get; }

    /// <summary>About the most memory that reading and searching the genes take.</summary>
    public long Bytes { get; }

    /// <summary>The genes that are given as bases. Like each table, it is null where it would have no letters.</summary>
    public SeedTable? Bases => _bases.Value;

    /// <summary>The genes that are given as residues.</summary>
    public SeedTable? Proteins => _proteins.Value;

    /// <summary>Those, and the translations of the others.</summary>
    public SeedTable? AllResidues => _allResidues.Value;

    /// <exception cref="UsageException">Such rows cannot be compared with genes.</exception>
    public void Check(Alphabet rows)
    {
        if (rows.IsText() && Genes.Length > 0)
        {
            throw new UsageException("--annotate names genes in DNA or protein, but the input is text. Leave it out.");
        }
    }

    /// <summary>The same genes and tables, with each gene going by its short name.</summary>
    public GeneSet WithShortNames() => this with { Genes = Array.ConvertAll(Genes, gene => gene with { Name = gene.ShortName }) };

    private static SeedTable? TableOf(GeneAlphabet alphabet, IEnumerable<byte[]> targets) =>
        targets.ToArray() is var all && Array.Exists(all, target => target.Length > 0) ? new SeedTable(alphabet, all) : null;

    /// <summary>Nothing says that a record of a FASTA file does not code, so each is translated.</summary>
    private static byte[] ResiduesOf(Gene gene)
    {
        byte[] residues = gene.Kind == GeneKind.Protein ? gene.Letters
            : gene.HasCodons || gene.Place is null ? gene.Code.Translate(gene.Letters, fromStartCodon: gene.Kind == GeneKind.Coding)
            : [];
        return residues is [.., GeneticCode.Stop] ? residues[..^1] : residues;
    }
}
