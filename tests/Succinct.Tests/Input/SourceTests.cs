using Succinct.Basics;
using Succinct.Input.Reading;
using Succinct.Tests.Support;
using Succinct.Text;

namespace Succinct.Tests.Input;

public sealed class SourceTests : Scratch
{
    [UnixFact]
    public void AFolderGivesItsSequenceFilesByName()
    {
        Write("set/b.FASTA", ">x\nCC\n>y\nGG\n");
        Write("set/a.v1", ">x\nAA\n");
        Write("set/failed.fa", "");
        Write("set/README.md", "# Samples\n> from the freezer\nSee the paper.\n");
        Write("set/._b.fa", "\0");
        File.CreateSymbolicLink(PathOf("set/c.fa"), Write("elsewhere.fa", ">z\nTT\n"));
        using Corpus corpus = Read(PathOf("set/"));
        Assert.Equal(["a.v1/x@0:AA", "b/x@0:CC", "b/y@0:GG", "c/z@0:TT"], Segments(corpus));
        Assert.Equal([new Database("set", 4)], corpus.Databases);
        Assert.Contains("README.md", Assert.Single(corpus.Report.Notes));
        Assert.Contains("failed.fa", Assert.Single(corpus.Report.Warnings));
    }

    [Theory]
    [InlineData("s my a.fa\nt\tb.fa\ns   b.fa\n")]
    [InlineData("\uFEFFsample,path\r\ns,my a.fa\r\n\r\n\"t\",\"b.fa\"\r\n,\r\n# again\r\ns;b.fa")]
    [InlineData("s\tmy a.fa\tb.fa\tpaired\nt\t2019\tb.fa\n")]
    [InlineData("s : my a.fa ; b.fa ! 2\nt:b.fa\n")]
    [InlineData("s my a.fa b.fa\nt|b.fa\n")]
    [InlineData("s\tmy a.fa,b.fa\nt b.fa\n")]
    [InlineData("s \"my a.fa\";b.fa\nt,b.fa,\n")]
    [InlineData("sample,fastq_1,fastq_2,strandedness\ns,my a.fa,b.fa,auto\nt,b.fa,,auto\n")]
    [InlineData("patient,sample,lane,fastq_1,fastq_2\np,s,1,my a.fa,NA\np,s,2,b.fa,\np,t,1,b.fa,\n")]
    [InlineData("s,my a.fa,n/a\ns,b.fa,NULL\nt,b.fa,None\n")]
    [InlineData("path\tsample\n\"my a.fa\"\ts\nb.fa\ts\nb.fa\tt\n")]
    [InlineData("#file,name\n\"my a.fa;b.fa\",s\nb.fa,t\n")]
    public void AListGathersFilesUnderTheirName(string list)
    {
        Write("my a.fa", ">x\nAA\n");
        Write("b.fa", ">y\nCC\n");
        using Corpus corpus = Read(Write("all.list", list));
        Assert.Equal(["s/x@0:AA", "s/y@0:CC", "t/y@0:CC"], Segments(corpus));
        Assert.Equal([new Database("all", 2)], corpus.Databases);
    }

    [Theory]
    [InlineData("s_R1.fa s_R2.fa", false)]
    [InlineData("s_R1.fa\ts_R2.fa", false)]
    [InlineData("fastq_1,fastq_2\ns_R1.fa,s_R2.fa", false)]
    [InlineData("s.fa s_R2.fa", false)]
    [InlineData("s.fa other.fa", true)]
    public void ARowOfFilesAloneLosesNone(string list, bool isInDoubt)
    {
        Array.ForEach(["s_R1.fa", "s.fa"], name => Write(name, ">x\nAA\n"));
        Array.ForEach(["s_R2.fa", "other.fa"], name => Write(name, ">y\nCC\n"));
        using Corpus corpus = Read(Write("all.list", list));
        Assert.Equal(["s/x@0:AA", "s/y@0:CC"], Segments(corpus));
        Assert.Equal(isInDoubt, corpus.Report.Warnings.Count > 0);
    }

    [Theory]
    [InlineData("s\ts_R1.fq\ts_R2.fq.g", "no such file: s_R2.fq.g")]
    [InlineData("s,s_R1.fq,s_R2.qf", "no such file: s_R2.qf")]
    [InlineData("s s_R1.fq lost", "no such file: lost")]
    [InlineData("s_R0.fq s_R1.fq", "no such file: s_R0.fq")]
    [InlineData("s lost.fq,s_R1.fq", "lost.fq")]
    [InlineData("sample,fastq_1,fastq_2\ns,s_R1.fq,lost", "line 2: no such file: lost")]
    [InlineData("s_R1.fq\ts", "add a header")]
    public void ACellThatMayBeAFileIsNotIgnored(string list, string words)
    {
        Write("s_R1.fq", "@r\nA\n+\nI\n");
        Assert.Contains(words, Refusal(Write("all.list", list)));
    }

    [Fact]
    public void ASampleMayBeNamedLikeItsFileAndListItsAnnotation()
    {
        Write("a.fa", ">x\nAA\n");
        Write("a.gff", "##gff-version 3\n##FASTA\n>x\nAA\n");
        Write("a.log", "done\n");
        using Corpus corpus = Read(Write("all.list", "a.fa\ta.fa\nb\ta.gff\ta.fa\ta.log\n"));
        Assert.Equal(["a.fa/x@0:AA", "b/x@0:AA"], Segments(corpus));
    }

    [UnixFact]
    public void AllMissingFilesAreNamedAtOnce()
    {
        Write("here.fa", ">x\nAA\n");
        File.CreateSymbolicLink(PathOf("link.fa"), PathOf("nowhere"));
        string message = Refusal(Write("all.list", "a lost.fa\nhere.fa\nc link.fa\n"), PathOf("absent.fa"));
        Assert.All(["line 1: no such file: lost.fa", "line 3: no such file: link.fa", "absent.fa"], words => Assert.Contains(words, message));
    }

    [Fact]
    public void AMissingFirstSourceIsNotTakenForAHeading()
    {
        Write("here.fa", ">x\nAA\n");
        Assert.Contains("line 1", Refusal(Write("all.list", "a genome1\nb here.fa\n")));
    }

    [Fact]
    public void DatabasesAreNamedAndRepeatsNumbered()
    {
        string file = Write("a=b.fa", ">x\nAA\n");
        using Corpus corpus = Read(file, $"mine={file}", file);
        Assert.Equal(["a=b", "mine", "a=b_2"], corpus.Databases.Select(database => database.Name));
        Assert.Contains("more than one database", Assert.Single(corpus.Report.Warnings));
        Assert.Throws<UsageException>(() => Read("-", "again=-"));
    }

    [Fact]
    public void PerOverridesTheUnit()
    {
        string file = Write("set/a.fa", ">x\nAA\n>y\nCC\n");
        using Corpus perFile = Read(new ReadOptions { Per = DocumentUnit.File }, file);
        using Corpus perRecord = Read(new ReadOptions { Per = DocumentUnit.Record }, PathOf("set"));
        Assert.Equal(["a"], perFile.Catalog.DecodeDocumentNames());
        Assert.Equal(["x", "y"], perRecord.Catalog.DecodeDocumentNames());
    }

    [Fact]
    public void ThreadsChangeNeitherTheResultNorTheFirstError()
    {
        var random = new Random(2);
        string[] sequences = [.. Enumerable.Range(0, 40).Select(_ => random.GetString("ACGT", random.Next(1, 3000)))];
        string[] files = [.. sequences.Select((sequence, i) => Write($"{i}.fa", $">r\n{sequence}\n"))];
        using Corpus corpus = CorpusReader.Read(files, new ReadOptions(), new Job(5));
        Assert.Equal(sequences.Select(sequence => $"r/r@0:{sequence}"), Segments(corpus));

        Write("20.fa", $">r\n{new string('A', 500_000)}>\n");
        Write("21.fa", ">r\nA>\n");
        Assert.Contains("20.fa", Refusal(files));
    }

    [Fact]
    public void CancellationStopsTheReading() => Assert.Throws<OperationCanceledException>(
        () => CorpusReader.Read([Write("a.fa", ">a\nA\n")], new ReadOptions(), new Job(1, null, new CancellationToken(canceled: true))));
}
