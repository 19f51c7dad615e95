using Succinct.Basics;
using Succinct.Input.Reading;
using Succinct.Text;

namespace Succinct.Tests.Input;

public sealed class SourceTests : Scratch
{
    [Fact]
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
    public void AListGathersFilesUnderTheirName(string list)
    {
        Write("my a.fa", ">x\nAA\n");
        Write("b.fa", ">y\nCC\n");
        using Corpus corpus = Read(Write("all.list", list));
        Assert.Equal(["s/x@0:AA", "s/y@0:CC", "t/y@0:CC"], Segments(corpus));
        Assert.Equal([new Database("all", 2)], corpus.Databases);
    }

    [Fact]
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
