using Succinct.Tests.Support;
using Succinct.Text;

namespace Succinct.Tests.Input;

/// <summary>Layouts are written as <c>path=content</c> with spaces between files. Results are written as <c>document:letters</c>.</summary>
public sealed class FolderTests : Scratch
{
    [Theory]
    [InlineData("a.fna=AA a.fsa=AA a.gbk=AA a.gff=AA a.ffn=A a.faa=MKW a.tbl=CDS a.qual=40 b.gbff=CC", "a:AA b:CC")]
    [InlineData("a.fna=AA a.embl=AA a.faa=MKW a.hypotheticals.faa=MKW a.fna.gz=AA", "a:AA")]
    [InlineData("a_genomic.fna=AA a_cds_from_genomic.fna=A a_protein.faa=MKW a_genomic.gff= a_wgsmaster.gbff=", "a_genomic:AA")]
    [InlineData("ncbi_dataset/data/G.1/G.1_v1_genomic.fna=AA ncbi_dataset/data/G.1/cds_from_genomic.fna=A ncbi_dataset/data/G.1/genomic.gff=", "G.1:AA")]
    [InlineData("a/contigs.fasta=AA a/scaffolds.fasta=AAT a/before_rr.fasta=A a/assembly_graph.fastg=A a/K21/final_contigs.fasta=A b/scaffolds.fasta=CC", "a:AA b:CC")]
    [InlineData("a.contigs.fa=AA a.scaffolds.fa=AAT b.contigs.fa=CC", "a.contigs:AA b.contigs:CC")]
    [InlineData("one/a/spades/contigs.fasta=AA one/b/spades/contigs.fasta=CC two/c/x.fa=GG three/d.fa=TT three/e.fa=AC", "a:AA b:CC d:TT e:AC c:GG")]
    [InlineData("a/k31/contigs.fa=AA b/k31/contigs.fa=CC", "a:AA b:CC")]
    [InlineData("strain_1.fa=AA strain_2.fa=AA a.fa=CC ._a.fa=GG", "a:CC strain_1:AA strain_2:AA")]
    [InlineData("GCA_000000001.2/GCA_000000001.2_x_genomic.fna=AA GCF_000000001.1/x.fna=AA GCA_000000002.1/y.fna=CC", "GCA_000000002.1:CC GCF_000000001.1:AA")]
    public void EachGenomeIsOneDocument(string layout, string expected)
    {
        using Corpus corpus = Read(Lay(layout));
        Assert.Equal(expected, Documents(corpus));
        Assert.Empty(corpus.Report.Warnings);
    }

    [Theory]
    [InlineData("a.fa=AA a.gbk=CC", "a:AA", "a.gbk")]
    [InlineData("a.fa=AA a_R1.fq=r/1 a_R2.fq=r/2", "a:AA", "a_R2.fq")]
    [InlineData("a.fa=AA b.gff=", "a:AA", "b.gff")]
    [InlineData("a.fa=AA b.bam=x", "a:AA", "b.bam")]
    [InlineData("a.fa=AA b.fa.lz4=x", "a:AA", "b.fa.lz4")]
    [InlineData("a.fa=AA b.txt=ACGTACGTACGTACGTACGTACGTACGTACGT", "a:AA", "b.txt")]
    [InlineData("a.fa=AA more/deep/b.fa=CC", "a:AA", "more")]
    [InlineData("a.fa=AA K12/genome.fa=CC", "a:AA", "K12")]
    [InlineData("contigs.fa=AA K88/final_contigs.fa=CC", "contigs:AA", "K88")]
    [InlineData("contigs.fa=AA K99/contigs.fa=CC", "contigs:AA", "K99")]
    [InlineData("a.fa=AA more.zip=x", "a:AA", "more.zip")]
    [InlineData("a.fa=AA b.ffn=CC", "a:AA b:CC", "b.ffn")]
    [InlineData("a/spades/contigs.fa=AA a/prokka/a.gbk=AA", "a:AA", "a.gbk")]
    public void WhatLooksLikeSequenceIsReadOrWarnedOf(string layout, string expected, string named)
    {
        using Corpus corpus = Read(Lay(layout));
        Assert.Equal(expected, Documents(corpus));
        Assert.Contains(named, Assert.Single(corpus.Report.Warnings));
    }

    [Theory]
    [InlineData("a_R1.fastq=r/1 a_R2.fastq=r/2 b.1.fq=s/1 b.2.fq=s/2", "a b", false)]
    [InlineData("a_S1_L001_R1_001.fq=r a_S1_L001_R2_001.fq=r a_S1_L002_R1_001.fq=s a_S1_L002_R2_001.fq=s", "a", false)]
    [InlineData("a_L001.fq=r a_L002.fq=s", "a", false)]
    [InlineData("SRR1_1.fq=SRR1.1.1 SRR1_2.fq=SRR1.1.2 SRR1.fq=SRR1.9", "SRR1", false)]
    [InlineData("a_1P.fq=r a_2P.fq=r a_1U.fq=s b_R1_val_1.fq=t b_R2_val_2.fq=t c_R1_day2.fq=u c_R2_day2.fq=u", "a b c_day2", false)]
    [InlineData("x_1.fq=read1 x_2.fq=read1 x_3.fq=read1", "x_1 x_2 x_3", false)]
    [InlineData("x_1.fq=read1 x_2.fq=read1", "x", true)]
    [InlineData("x_1.fq=r x_2.fq=s", "x_1 x_2", true)]
    [InlineData("x_R1.fq=r x_R2.fq=s", "x_R1 x_R2", true)]
    [InlineData("x_L1.fq=r x_L2.fq=s", "x_L1 x_L2", true)]
    [InlineData("x_R1.fa=AA x_R2.fa=CC", "x_R1 x_R2", true)]
    [InlineData("left.fq=r/1 right.fq=r/2", "left right", true)]
    public void MatesAndLanesAreJoinedOnlyWhereTheirReadsAgree(string layout, string expected, bool isInDoubt)
    {
        string folder = Lay(layout);
        foreach (string database in new[] { folder, Write("files.txt", string.Join('\n', Directory.GetFiles(folder).Order(StringComparer.Ordinal))) })
        {
            using Corpus corpus = Read(database);
            Assert.Equal(expected.Split(' '), corpus.Catalog.DecodeDocumentNames());
            Assert.Equal(layout.Split(' ').Length, corpus.Report.Files);
            Assert.Equal(isInDoubt, corpus.Report.Warnings.Any(warning => warning.Contains("sample list")));
            Assert.Equal(layout.Contains(".fq") || layout.Contains(".fastq"), corpus.Report.Warnings.Any(warning => warning.Contains("raw reads")));
        }
    }

    [Theory]
    [InlineData("a_S1_R1_001.fq=r a_S1_R2_001.fq=r a_S1_I1_001.fq=r Undetermined_S0_R1_001.fq=s Undetermined_S0_R2_001.fq=s", "a", 2)]
    [InlineData("Undetermined_S0_L001_R1_001.fq=s project/a_R1.fq=r project/b_R1.fq=t", "a_R1 b_R1", 2)]
    [InlineData("patient_I1.fq=r", "patient_I1", 1)]
    public void UndeterminedAndIndexReadsAreNoSamples(string layout, string expected, int files)
    {
        using Corpus corpus = Read(Lay(layout));
        Assert.Equal(expected.Split(' '), corpus.Catalog.DecodeDocumentNames());
        Assert.Equal(files, corpus.Report.Files);
    }

    [Fact]
    public void ATableChoosesBetweenTheTwoCopiesOfAnAssembly()
    {
        string folder = Lay("GCA_000000001.1.fa=AA GCF_000000001.1.fa=AA GCA_000000002.1.fa=CC GCF_000000002.1.fa=CC GCF_000000003.1.fa=GG");
        var table = new GroupTable(Write("t.csv", "id,trait\nGCA_000000001.1,1\nGCF_000000002.1,0\nGCA_000000003.1,0\n"));
        using Corpus grouped = Read(new ReadOptions { Groups = table }, folder);
        Assert.Equal("GCA_000000001.1:AA GCF_000000002.1:CC GCF_000000003.1:GG", Documents(grouped));
        Assert.Empty(grouped.Report.Warnings);

        using Corpus parted = Read(PathOf("set/GCA_000000001.1.fa"), PathOf("set/GCF_000000001.1.fa"));
        Assert.Contains("two copies", Assert.Single(parted.Report.Warnings));
    }

    [Theory]
    [InlineData("x", new[] { 29_900, 29_800, 29_850, 29_700, 2000 }, false)]
    [InlineData("x a virus, complete genome", new[] { 150_000, 3000, 9000 }, false)]
    [InlineData("x", new[] { 150_000, 3000, 9000 }, true)]
    public void WholeViralGenomesAreNotTakenForContigs(string title, int[] lengths, bool warns)
    {
        string records = string.Concat(lengths.Select(length => $">{title}\n{new string('A', length)}\n"));
        using Corpus corpus = Read([.. "abc".Select(name => Write($"{name}.fa", records))]);
        Assert.Equal(warns, corpus.Report.Warnings.Count > 0);
    }

    [Fact]
    public void TheProteinAlphabetChoosesTheProteins()
    {
        using Corpus corpus = Read(new ReadOptions { Alphabet = Alphabet.Protein }, Lay("a.fna=AA a.faa=MKW a.hypotheticals.faa=MK"));
        Assert.Equal("a:MKW", Documents(corpus));
    }

    [Fact]
    public void FilesThatAreAllCalledTheSameTakeTheirFoldersNames()
    {
        Lay("a/contigs.fasta=AA b/spades/scaffolds.fasta=CC c/mine.fa=GG d/mine.fa=TT");
        using Corpus listed = Read(Write("p.txt", "set/a/contigs.fasta\nset/b/spades/scaffolds.fasta\n"), Write("n.txt", "set/c/mine.fa\nset/d/mine.fa\n"));
        using Corpus named = Read(PathOf("set/a"), PathOf("set/b/spades"));
        Assert.Equal(("a:AA b:CC c:GG d:TT", "a:AA b:CC"), (Documents(listed), Documents(named)));
    }

    [UnixFact]
    public void ALinkBackUpIsNotFollowed()
    {
        string folder = Lay("a/x.fa=AA b/deep/x.fa=CC");
        Directory.CreateSymbolicLink(PathOf("set/b/up"), "..");
        using Corpus corpus = Read(folder);
        Assert.Equal("a:AA deep:CC", Documents(corpus));
    }

    [Fact]
    public void GenomesFromAWildcardDrawAWarning()
    {
        string[] files = [.. "abc".Select(name => Write($"{name}.fa", ">x\nAA\n>y\nCC\n"))];
        using Corpus many = Read(files), two = Read(files[..2]), settled = Read(new ReadOptions { Per = DocumentUnit.Record }, files);
        using Corpus contigs = Read(files[0], Write("d.fa", ">NODE_1\nAA\n>NODE_2\nCC\n"));
        Assert.All([many, contigs], corpus => Assert.Contains("--per file", Assert.Single(corpus.Report.Warnings)));
        Assert.All([two, settled], corpus => Assert.Empty(corpus.Report.Warnings));
    }

    private static string Documents(Corpus corpus) => string.Join(' ', Segments(corpus).Select(segment => segment[..segment.IndexOf('/')] + segment[segment.IndexOf(':')..]));

    /// <summary>The content is a sequence, which is written in the format of the extension, or for FASTQ the first read's title.</summary>
    private string Lay(string layout)
    {
        foreach (string[] file in layout.Split(' ').Select(entry => entry.Split('=')))
        {
            string text = file[1];
            Write($"set/{file[0]}", Path.GetExtension(file[0]) switch
            {
                ".gbk" or ".gbff" => $"LOCUS       r {text.Length} bp\n{(text == "" ? "" : "ORIGIN\n 1 " + text.ToLowerInvariant())}\n//\n",
                ".embl" => $"ID   r; {text.Length} BP.\nSQ\n {text}\n//\n",
                ".gff" => "##gff-version 3\n" + (text == "" ? "" : $"##FASTA\n>r\n{text}\n"),
                ".fq" or ".fastq" => $"@{text}\nACGT\n+\nIIII\n",
                ".tbl" => $">Feature r\n<1\t2\t{text}\n",
                ".qual" => $">r\n{text} {text}\n",
                ".bam" or ".lz4" or ".txt" or ".zip" => text,
                _ => $">r\n{text}\n",
            });
        }

        return PathOf("set");
    }
}
