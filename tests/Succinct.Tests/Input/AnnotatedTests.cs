using Succinct.Input.Formats;
using Succinct.Input.Reading;
using Succinct.Text;

namespace Succinct.Tests.Input;

public sealed class AnnotatedTests : Scratch
{
    public const string GenBank = """
        LOCUS       a                         24 bp    DNA     circular BCT 01-JAN-2020
        DEFINITION  Two genes. See the
                    ORIGIN below.
        FEATURES             Location/Qualifiers
             source          1..24
                             /organism="none"
             CDS             complement(join(<1..3,
                             7..>9))
                             /gene="mecA"
                             /note="a note that wraps at a
                             /gene=slash"
                             /product="penicillin-
                             binding ""protein""
                             2a"
             gene            join(22..24,1..2)
                             /locus_tag="T_2"
        ORIGIN
                1 acgttgcaag gcnnaaccgg
               21 atat
        //
        LOCUS       b 4 bp
        ORIGIN
                1 ttga
        //

        """;

    public const string Embl = """
        ID   a; SV 1; circular; genomic DNA; STD; PRO; 24 BP.
        XX
        FH   Key             Location/Qualifiers
        FT   CDS             join(complement(7..9),complement(1..3))
        FT                   /gene="mecA"
        FT                   /product="penicillin-binding
        FT                   ""protein"" 2a"
        FT   gene            join(22..24,X1.1:5..9,1..2)
        FT                   /locus_tag=T_2
        XX
        SQ   Sequence 24 BP; 7 A; 5 C; 5 G; 5 T; 2 other;
             acgttgcaag gcnnaaccgg        20
             atat                         24
        //
        ID   b; 4 BP.
        SQ
             ttga 4
        //

        """;

    public const string Gff = "##gff-version 3\n"
        + "a\tp\tCDS\t7\t9\t.\t-\t0\tID=c1;Parent=g1;gene=mecA;product=binds%2C weakly\n"
        + "a\tp\tgene\t22\t26\t.\t+\t.\tID=g2;old_locus_tag=no;locus_tag=T_2\n"
        + "##FASTA\n>a circular\nACGTTGCAAGGCNNAACCGG\nATAT\n>b\nTTGA\n";

    private static readonly string[] Expected = ["a/a@0:ACGTTGCAAGGC", "a/a@14:AACCGGATAT", "b/b@0:TTGA"];

    public static TheoryData<string> Files => [GenBank, Embl, Gff];

    [Theory]
    [MemberData(nameof(Files))]
    public void ContentDecidesAndEveryFormatGivesTheSameRecords(string content)
    {
        foreach (string path in new[] { Write("plain", content), Write("a.fa", "\uFEFF" + content.ReplaceLineEndings("\r\n")) })
        {
            using Corpus corpus = Read(path);
            Assert.Equal(Expected, Segments(corpus));
        }

        using Corpus joined = Read(Write("cat", content + content));
        Assert.Equal([.. Expected, .. Expected], Segments(joined));
    }

    [Theory]
    [InlineData(GenBank)]
    [InlineData(Embl)]
    public void FlatFilesGiveTheirFeatures(string content)
    {
        List<AnnotatedRecord> records = AnnotationFile.Read(Write("genome", content)).Records;
        Assert.Equal("ACGTTGCAAGGCNNAACCGGATAT"u8.ToArray(), records[0].Sequence);
        Assert.Equal([("CDS", "mecA", "penicillin-binding \"protein\" 2a"), ("gene", "T_2", null)], records[0].Features.Select(Names));
        Assert.Equal([new(6, 9, true), new(0, 3, true), new(21, 24, false), new Interval(0, 2, false)],
            records[0].Features.SelectMany(feature => feature.Parts).Where(part => part.Remote is null));
        Assert.Equal(("b", 0), (records[1].Name, records[1].Features.Count));
    }

    [Fact]
    public void GffGivesItsFeatures()
    {
        IReadOnlyList<Feature> features = AnnotationFile.Read(Write("genome", Gff)).Records[0].Features;
        Assert.Equal([("CDS", "mecA", "binds, weakly"), ("gene", "T_2", null)], features.Select(Names));
        Assert.Equal(("c1", "g1"), (features[0].Id, features[0].Parent));
        Assert.Equal([new(6, 9, true), new Interval(21, 26, false)], features.SelectMany(feature => feature.Parts));
    }

    [Theory]
    [InlineData(GenBank, "7..>9))", "7..>9)", "cannot be read: line 7.")]
    [InlineData(Embl, "22..24", "55..57", "outside their records: T_2 (line 8)")]
    [InlineData(Gff, "\t7\t9", "\t9\t7", "cannot be read: line 2.")]
    [InlineData(Gff, "\t7\t9", "\t-7\t9", "cannot be read: line 2.")]
    [InlineData(Gff, "a\tp\tCDS", "NZ_a\tp\tCDS", "no sequence for their records: NZ_a.")]
    public void AFaultyFeatureIsPassedOverWithAWarning(string content, string right, string wrong, string words)
    {
        string path = Write("genome", content.Replace(right, wrong));
        var annotation = Annotation.Read(path);
        Assert.Contains(words, annotation.Warnings[0]);
        Assert.Single(annotation.Genes.Genes);
        using Corpus corpus = Read(path);
        Assert.Equal(Expected, Segments(corpus));
    }

    [Theory]
    [InlineData("LOCUS       a 8 bp\nORIGIN\n 1 acgt", "has no '//' line")]
    [InlineData("LOCUS       a 8 bp\nORIGIN\n 1 acgt\n//\n", "line 1: record 'a' has 4 letters, but this line says 8")]
    [InlineData("LOCUS       a 8 bp\nCONTIG      join(X.1:1..8)\n//\n", "has no sequence")]
    [InlineData("LOCUS       a 4 bp\nORIGIN\n 1 acgt\nLOCUS       b 4 bp\n", "line 4: a record starts before")]
    [InlineData("LOCUS       a 4 bp\nORIGIN\n 1 acgt\n//\n>b\nACGT\n", "line 5: a GenBank record should start")]
    [InlineData("##gff-version 3\na\tp\tCDS\t1\t3\t.\t+\t0\tID=a\n", "no sequence below a '##FASTA'")]
    public void SequenceIsNeverLostQuietly(string content, string words) => Assert.Contains(words, Refusal(Write("genome", content)));

    [Theory]
    [InlineData("LOCUS       NODE_1_length_4_cov_2.54 bp   DNA\nORIGIN\n 1 acgt\n//\n", "NODE_1_length_4_cov_2.5", Alphabet.Dna)]
    [InlineData("GBBCT1.SEQ   Genetic Sequence Data Bank\n\nLOCUS       x 4 bp\nORIGIN\n 1 acgt\n", "x", Alphabet.Dna)]
    [InlineData("ID   P_ECOLI   Reviewed;   4 AA.\nSQ   SEQUENCE   4 AA;\n     MKWE\n//\n", "P_ECOLI", Alphabet.Protein)]
    public void DialectsAreRead(string content, string name, Alphabet alphabet)
    {
        using Corpus corpus = Read(Write("genome", content));
        Assert.Equal((name, alphabet, 4), (corpus.Catalog.DecodeDocumentNames()[0], corpus.Alphabet, corpus.Catalog.RecordLengths[0]));
    }

    private static (string, string?, string?) Names(Feature feature) => (feature.Type, feature.Gene ?? feature.LocusTag, feature.Product);
}
