using System.Text;
using Succinct.Genes;
using Succinct.Tests.Support;
using Succinct.Text;

namespace Succinct.Tests.Genes;

public sealed class AlignmentTests
{
    private const string Residues = "ACDEFGHIKLMNPQRSTVWY";

    [Theory]
    [InlineData(Alphabet.Dna, Texts.Dna, 20)]
    [InlineData(Alphabet.Protein, Residues, 8)]
    public void ARowThatGenesHoldIsNamedByTheFirstOfThem(Alphabet alphabet, string letters, int longest) => Seeded.Check(20, random =>
    {
        string[] genes = [.. Enumerable.Range(0, 8).Select(_ => random.Letters(letters, random.Pick(longest, 100, 6000)))];
        GeneFinder finder = FinderOf(alphabet, genes);
        for (int length = 1; length <= longest; length++)
        {
            string source = random.Pick(genes), row = source.Substring(random.Pick(0, source.Length - length, random.Next(source.Length - length)), length);
            string other = alphabet == Alphabet.Dna ? Texts.ReverseComplement(row) : row;
            int first = Array.FindIndex(genes, gene => gene.Contains(row, StringComparison.Ordinal) || gene.Contains(other, StringComparison.Ordinal));

            Assert.Equal([$"g{first}"], Names(finder, random.Pick(row, other)));
        }
    });

    [Theory]
    [InlineData(Alphabet.Dna, Texts.Dna)]
    [InlineData(Alphabet.Protein, Residues)]
    public void AnAlleleIsAlignedThroughMismatchesAndGaps(Alphabet alphabet, string letters) => Seeded.Check(100, random =>
    {
        string gene = random.Letters(letters, 600), allele = Mutated(random, gene, letters, oneIn: 10);
        allele = allele.Insert(400, random.Letters(letters, random.Next(13))).Remove(200, random.Next(13));
        string row = random.Letters(letters, 100) + allele + random.Letters(letters, 100);
        bool isReverse = alphabet == Alphabet.Dna && random.Next(2) == 0;

        GeneHit hit = Assert.Single(FinderOf(alphabet, random.Letters(letters, 600), gene).Find(Bytes(isReverse ? Texts.ReverseComplement(row) : row)));

        Assert.Equal(("g1", isReverse), (hit.Gene.Name, hit.IsReverse));
        Assert.InRange(hit.End - hit.Start, allele.Length - 30, allele.Length);
        Assert.Equal((100, 500), (hit.Alignment.TargetOffsetOf(200), hit.Alignment.TargetOffsetOf(allele.Length)));
    });

    [Theory]
    [InlineData(50, "inside", true)]
    [InlineData(49, "inside", false)]
    [InlineData(20, "overlap", true)]
    [InlineData(19, "overlap", false)]
    [InlineData(40, "one end", false)]
    public void AnAlignmentNeedsFiftyBasesOrTwentyBetweenEnds(int length, string kind, bool isNamed)
    {
        string shared = new Random(length).Letters(Texts.Dna, length), own = new('A', 60), other = new('C', 60);
        string row = kind == "inside" ? own + shared + own : own + shared, gene = kind == "overlap" ? shared + other : other + shared + other;

        Assert.Equal(isNamed ? ["g0"] : [], Names(FinderOf(Alphabet.Dna, gene), row));
    }

    [Fact]
    public void OnlyWhatReachesEightyPercentCounts()
    {
        string gene = new Random(1).Letters(Texts.Dna, 900);
        string Changed(int period, int from) =>
            string.Concat(gene.Select((letter, i) => i >= from && i % period == 2 ? "CGTA"["ACGT".IndexOf(letter)] : letter));
        GeneFinder finder = FinderOf(Alphabet.Dna, gene);

        Assert.Equal(["g0"], Names(finder, Changed(6, from: 0)));
        Assert.Empty(Names(finder, Changed(3, from: 0)));
        Assert.InRange(Assert.Single(finder.Find(Bytes(Changed(3, from: 100)))).End, 100, 102);
    }

    [Fact]
    public void TheClosestAlleleIsNamedAndTheLongerGeneFirst()
    {
        var random = new Random(2);
        string first = random.Letters(Texts.Dna, 300), second = random.Letters(Texts.Dna, 500);
        GeneFinder finder = FinderOf(Alphabet.Dna, Mutated(random, first, Texts.Dna, oneIn: 20) + "ACG", first, second, second[100..300]);

        Assert.Equal(["g2", "g1"], Names(finder, first + "ACGTTTT" + second));
    }

    [Fact]
    public void ARegionNamesNoGeneInItsFlank()
    {
        var random = new Random(4);
        string neighbour = random.Letters(Texts.Dna, 200), gene = random.Letters(Texts.Dna, 200);
        var windows = new PlacedWindows(31);
        Enumerable.Range(0, 200).ToList().ForEach(windows.Add);
        GeneFinder finder = FinderOf(Alphabet.Dna, neighbour, gene);

        Assert.Equal(["g1", "g0"], Names(finder, neighbour[^30..] + gene));
        Assert.Equal("g1", Assert.Single(finder.Find(Bytes(neighbour[^30..] + gene), windows)).Gene.Name);
    }

    [Fact]
    public void ProteinsNameDnaInEveryFrame() => Seeded.Check(12, random =>
    {
        string gene = string.Concat(Enumerable.Range(0, 100).Select(_ => random.Letters("ACG", 1) + random.Letters(Texts.Dna, 2)));
        var finder = new GeneFinder(new GeneSet([new Gene("p", null, GeneticCode.Standard.Translate(Bytes(gene)), GeneKind.Protein)]), Alphabet.Dna);
        int before = random.Next(40);
        string row = random.Letters(Texts.Dna, before) + gene + random.Letters(Texts.Dna, before);

        GeneHit hit = Assert.Single(finder.Find(Bytes(random.Pick(row, Texts.ReverseComplement(row)))));

        Assert.Equal((before, before + 300), (hit.Start, hit.End));
    });

    private static byte[] Bytes(string letters) => Encoding.ASCII.GetBytes(letters);

    private static string[] Names(GeneFinder finder, string row) => [.. finder.Find(Bytes(row)).Select(hit => hit.Gene.Name)];

    private static string Mutated(Random random, string gene, string letters, int oneIn) =>
        string.Concat(gene.Select(letter => random.Next(oneIn) == 0 ? letters[random.Next(letters.Length)] : letter));

    private static GeneFinder FinderOf(Alphabet alphabet, params string[] genes) => new(
        new GeneSet([.. genes.Select((gene, i) => new Gene($"g{i}", null, Bytes(gene), alphabet == Alphabet.Dna ? GeneKind.Coding : GeneKind.Protein))]),
        alphabet);
}
