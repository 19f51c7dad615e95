using Succinct.Tests.Support;

namespace Succinct.Tests.Output;

public sealed class GeneTests
{
    [Fact]
    public void FeaturesAreNamedAndGatheredByGene()
    {
        var random = new Random(3);
        string[] parts = [.. Enumerable.Range(0, 4).Select(_ => random.Letters(Texts.Dna, 60))];
        string genome = string.Concat(parts), both = genome[30..100], second = parts[1][..50], third = parts[2][..45], outside = parts[3][..40];
        using Sandbox sandbox = new Sandbox().WithFasta("rows.fa", both, Texts.ReverseComplement(second) + "NN" + third, outside).With("genome.gff", $"""
            ##gff-version 3
            c	.	region	1	240	.	+	.	ID=whole
            c	.	gene	1	60	.	+	.	ID=gene1;gene=abcA;locus_tag=T1
            c	.	CDS	1	60	.	+	0	ID=cds1;Parent=gene1;product=a pump
            c	.	CDS	61	120	.	-	0	ID=cds2;locus_tag=T2
            c	.	tRNA	121	180	.	+	.	ID=rna3
            ##FASTA
            >c
            {genome}

            """);
        const string Command = "frequent ~/rows.fa --range 1: --min-length 40 --patterns maximal --annotate ~/genome.gff";
        string[][] rows = [.. sandbox.Run(Command + " --top 9").Lines.Select(line => line.Split('\t'))];

        Assert.Equal(["length genes", "70 T2,abcA", "50 T2", "45 rna3", "40 "], rows.Select(row => $"{row[1]} {row[^1]}"));
        Assert.Equal(
            [.. new[] { ("gene\tproduct\tpatterns", 0), ("T2\t\t2", 1), ("abcA\ta pump\t1", 1), ("rna3\t\t1", 3) }.Select(gene => $"{gene.Item1}\t{string.Join('\t', rows[gene.Item2])}")],
            sandbox.Run(Command + " --format genes").Lines);
        Assert.Equal(sandbox.Run(Command).Lines, sandbox.Run(Command + " --split").Lines);
        Assert.EndsWith(""","genes":["T2","abcA"]}""", sandbox.Run(Command + " --top 1 --format jsonl").Lines[0], StringComparison.Ordinal);
        Assert.EndsWith(" genes=T2,abcA", sandbox.Run(Command + " --top 1 --format fasta").Lines[0], StringComparison.Ordinal);
    }

    [Fact]
    public void ProteinIsMatchedWithTranslatedGenes()
    {
        using Sandbox sandbox = new Sandbox().WithFasta("rows.fa", "MKFLEWQPIH").With("genes.gb", """
            LOCUS       c                     33 bp    DNA
            FEATURES             Location/Qualifiers
                 CDS             complement(1..33)
                                 /gene="abcA"
            ORIGIN
                    1 ttagtgaata ggctgccatt ccagaaattt cat
            //

            """);
        using var sequences = SequenceSet.Read([sandbox.PathOf("rows.fa")]);
        using var index = SequenceIndex.Build(sequences);
        var options = new MiningOptions { Annotation = Annotation.Read(sandbox.PathOf("genes.gb")) };

        Assert.Equal(["abcA"], Assert.Single(index.Mine(Criterion.LongestCommon(), options)).FindGenes());
    }

    [Theory]
    [InlineData("--format genes", 2, "--annotate")]
    [InlineData("--annotate ~/missing.gff", 1, "missing.gff")]
    [InlineData("--annotate ~/notes.txt", 1, "not an annotation")]
    [InlineData("--annotate ~/hollow.fa", 1, "no sequence")]
    [InlineData("--short-names", 2, "--annotate")]
    [InlineData("--annotate ~/rows.fa --alphabet text", 2, "text")]
    [InlineData("--annotate ~/rows.fa --format bed", 2, "bed")]
    [InlineData("--annotate ~/protein.fa -o ~/protein.fa", 2, "overwrite")]
    [InlineData("--reference rows_1", 2, "report")]
    [InlineData("--reference nobody --format html", 2, "rows_1")]
    public void WhatCannotBeAnnotatedIsRefused(string flags, int exitCode, string word)
    {
        using Sandbox sandbox = new Sandbox().WithFasta("rows.fa", "ACGTACGGTT").WithFasta("protein.fa", "MKFLEWQPIH")
            .With("notes.txt", "some words\n").With("hollow.fa", ">a\n>b\nACGT\n");

        sandbox.Run($"frequent ~/rows.fa --range 1: {flags}").AssertRefused(exitCode, word);
    }
}
