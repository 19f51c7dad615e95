using System.Text;
using Succinct.Genes;
using Succinct.Input.Reading;
using Succinct.Tests.Support;

namespace Succinct.Tests.Genes;

public sealed class AnnotationTests : IDisposable
{
    private const string Record = "ATGAAATGACCCGGGTTTTAACGT";

    private readonly Sandbox _sandbox = new();

    [Theory]
    [InlineData("CDS 1 6 + 0 Name=fooA", "fooA fooA Coding ATGAAA")]
    [InlineData("CDS 1 6 + 0 ID=x;Name=fooA", "x fooA Coding ATGAAA")]
    [InlineData("CDS 1 6 + 0 protein_id=WP_1", "WP_1 WP_1 Coding ATGAAA")]
    [InlineData("CDS 1 6 + 0 Parent=lost", "lost lost Coding ATGAAA")]
    [InlineData("CDS 1 8 + 2 ID=x", "x x Coding GAAATG")]
    [InlineData("CDS 1 3 - 0 ID=x|CDS 10 13 - 1 ID=x", "x x Coding GGGCAT")]
    [InlineData("gene 1 12 + . ID=g;Name=fooA|mRNA 1 12 + . ID=t;Parent=g;Name=fooA-1|CDS 1 3 + 0 Parent=t|CDS 10 12 + 0 Parent=t",
        "g fooA Coding ATGCCC|g fooA Enclosing ATGAAATGACCC")]
    [InlineData("mRNA 1 12 + . ID=t|CDS 1 3 + 0 ID=a;Parent=t|CDS 10 12 + 0 ID=b;Parent=t", "t t Coding ATGCCC|t t Enclosing ATGAAATGACCC")]
    [InlineData("CDS 1 3 + 0 Parent=s,t|CDS 4 6 + 0 Parent=s|CDS 10 12 + 0 Parent=t", "s s Coding ATGAAA|t t Coding ATGCCC")]
    [InlineData("CDS 22 27 + 0 ID=x", "x x Coding CGTNNN")]
    [InlineData("CDS 22 27 - 0 ID=x", "x x Coding NNNACG")]
    [InlineData("region 1 24 + . Is_circular=true|CDS 22 27 + 0 ID=x", "x x Coding CGTATG")]
    [InlineData("region 1 24 + . Is_circular=true|CDS 22 27 - 0 ID=x", "x x Coding CATACG")]
    [InlineData("region 1 24 + . Is_circular=true|CDS 1 3 + 0 ID=x|CDS 22 24 + 0 ID=x", "x x Coding CGTATG")]
    [InlineData("region 1 24 + . Is_circular=true|CDS 1 3 - 0 ID=x|CDS 22 24 - 0 ID=x", "x x Coding CATACG")]
    [InlineData("gene 1 6 + . ID=g|rRNA 1 6 + . Parent=g", "g g Noncoding ATGAAA")]
    public void GffFeaturesBecomeGenes(string features, string expected) =>
        Assert.Equal(expected, Described(Read(Gff(features) + $"##FASTA\n>c\n{Record}\n")));

    [Theory]
    [InlineData("CDS 1..6|/product=\"a pump\"|/protein_id=\"WP_1\"", "WP_1 WP_1 Coding ATGAAA")]
    [InlineData("gene 1..6|/gene=\"fooA\"|CDS 1..6|/protein_id=\"WP_1\"", "fooA fooA Coding ATGAAA")]
    [InlineData("rRNA 1..6|/product=\"5S\"", "5S 5S Noncoding ATGAAA")]
    [InlineData("CDS <1..7|/gene=\"a\"|/codon_start=2", "a a Coding TGAAAT")]
    [InlineData("CDS join(X1.1:5..8,1..5)|/gene=\"a\"", "a a Coding NNNNATGAA")]
    [InlineData("CDS join(complement(c.1:1..3),4..6)|/gene=\"a\"", "a a Coding CATAAA")]
    [InlineData("CDS 1..6|/gene=\"pp\"|mat_peptide 4..6|/gene=\"pp\"|/product=\"nsp1\"", "pp pp Coding ATGAAA|nsp1 nsp1 Peptide AAA")]
    public void GenBankFeaturesBecomeGenes(string features, string expected) => Assert.Equal(expected, Described(Read(GenBank(features))));

    [Fact]
    public void TheGeneticCodeIsTheFeaturesOwn()
    {
        static string Protein(Annotation annotation) => Encoding.ASCII.GetString(annotation.Genes.Genes[0].Code.Translate(annotation.Genes.Genes[0].Letters));

        Assert.Equal("MKW", Protein(Read(GenBank("CDS 1..9|/gene=\"a\"|/transl_table=4"))));
        Assert.Equal("MKG", Protein(Read(Gff("CDS 1 9 + 0 ID=a;transl_table=25") + $">c\n{Record}\n")));
        Annotation unknown = Read(GenBank("CDS 1..9|/gene=\"a\"|/transl_table=99"));
        Assert.Equal("MK*", Protein(unknown));
        Assert.Contains("unknown transl_table: a (line 3)", Assert.Single(unknown.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void EachGffTakesItsSequenceFromItsOwnFasta()
    {
        _sandbox.With("a.gff", Gff("CDS 1 3 + 0 ID=x")).With("b.gff", Gff("CDS 1 3 + 0 ID=y"))
            .With("a.fna", ">c\nAAA\n>plain\nACGT\n").With("b.fna", ">c\nCCC\n").With("genes.fa", ">z\nGGG\n");
        Annotation Given(params string[] names) => Annotation.Read(names.Select(_sandbox.PathOf));

        Assert.Equal("x x Coding AAA|z z Coding GGG|y y Coding CCC", Described(Given("b.fna", "a.gff", "genes.fa", "b.gff", "a.fna")));
        Assert.Contains("second --annotate", Assert.Throws<InputException>(() => Given("a.gff", "genes.fa")).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void AMaturePeptideComesBeforeItsPolyprotein()
    {
        string record = new Random(1).Letters(Texts.Dna, 600);
        GeneSet genes = Read(Gff("CDS 1 600 + 0 ID=pp|mature_protein_region_of_CDS 151 300 + . Parent=pp;product=nsp") + $">c\n{record}\n").Genes;
        string Named(Range row) =>
            string.Join(',', new GeneFinder(genes, Alphabet.Dna).Find(Encoding.ASCII.GetBytes(record[row])).Select(hit => hit.Gene.Name));

        Assert.Equal(("nsp", "nsp,pp", "pp"), (Named(160..220), Named(..), Named(400..)));
    }

    [Theory]
    [InlineData("lcl|c1_cds_WP_1.1_1 [gene=fooA] [locus_tag=T1]", "fooA")]
    [InlineData("lcl|c1_cds_WP_1.1_1 [locus_tag=T1] [protein_id=WP_1.1]", "T1")]
    [InlineData("NC_000913.3:190-255 thrL [organism=Escherichia coli] [GeneID=944742]", "thrL")]
    [InlineData("NG_047936.1 Staphylococcus aureus mecA gene for PBP2a, complete CDS", "mecA")]
    [InlineData("sp|P0AES4|GYRA_ECOLI DNA gyrase subunit A OS=Escherichia coli GN=gyrA PE=1", "gyrA")]
    [InlineData("gb|X1|+|0-600|ARO:3000001|tet(M) [Some species]", "tet(M)")]
    [InlineData("VFG000001(gb|WP_1) (fooA) foo toxin [Foo (VF0001)]", "fooA")]
    [InlineData("0|WP_000027057.1|1|1|blaTEM-1|blaTEM|hydrolase|2|BETA-LACTAM", "blaTEM-1")]
    [InlineData("aac(6')-Ix_1_AF031332", "aac(6')-Ix")]
    [InlineData("blaZ_38_NZ_JEMM01000040", "blaZ")]
    [InlineData("contig_1_12 a protein", "contig_1_12")]
    public void AShortNameIsFoundInItsHeader(string header, string expected) =>
        Assert.Equal(expected, GeneHeaders.ShortName(header.Split(' ')[0], header.Split(' ', 2).ElementAtOrDefault(1)));

    public void Dispose() => _sandbox.Dispose();

    private static string Gff(string features) =>
        "##gff-version 3\n" + string.Concat(features.Split('|').Select(line => line.Split(' '))
            .Select(cells => $"c\t.\t{string.Join('\t', cells[..3])}\t.\t{string.Join('\t', cells[3..])}\n"));

    private static string GenBank(string features) => "LOCUS       c 24 bp DNA linear\nFEATURES\n"
        + string.Concat(features.Split('|').Select(line => $"{new string(' ', line[0] == '/' ? 21 : 5)}{line}\n")) + $"ORIGIN\n 1 {Record}\n//\n";

    private static string Described(Annotation annotation) =>
        string.Join('|', annotation.Genes.Genes.Select(gene => $"{gene.Name} {gene.ShortName} {gene.Kind} {Encoding.ASCII.GetString(gene.Letters)}"));

    private Annotation Read(string content) => Annotation.Read(_sandbox.With("annotation", content).PathOf("annotation"));
}
