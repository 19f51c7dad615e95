using Succinct.Input.Groups;
using Succinct.Text;

namespace Succinct.Tests.Input;

public sealed class GroupingTests : Scratch
{
    private static readonly string[] Documents = ["007", "b", "c", "d", "e"];

    [Theory]
    [InlineData("id\tr\n007\t1\nb\t0\nc\t1\nd\tNA\nz\t0\n", "1")]
    [InlineData("\uFEFFStudy of 2019;;\r\n;;\r\nid;age;r\r\n007;1,5;1,0\r\n b ;2,5; 0,0\r\nc;3,5;1\r\nd;4,5;\r\n", "1")]
    [InlineData("Study, site A, 2019\n\"id\",\"r, tested\"\n\"007\",R\nb,S\nc, \"r\"\nd,\n", "R")]
    [InlineData("Study, 2019\nid,r\n007,yes\nb,no\nc,yes\n", "yes")]
    [InlineData(",,\n,id,r\n,007.fa,1.0\n,b.fa,0.0\n,c.fa.gz,1.0\n", "1")]
    [InlineData("007  1\nb    0\nc    1\n", "1")]
    public void TablesAsPeopleSaveThemGiveTheSameGroups(string table, string positive)
    {
        Grouping grouping = Group(table);
        Assert.Equal([0, 1, 0, Grouping.LeftOut, Grouping.LeftOut], grouping.DatabaseOfDocument);
        Assert.Equal(new Database(positive, 2), grouping.Databases[0]);
        Assert.Contains("no row in the table", Assert.Single(grouping.Warnings));
    }

    [Fact]
    public void AnUnclearPositiveIsRefusedOnlyWhenItMatters()
    {
        const string Table = "id,host,r\n007,pig,1\nb,cow,1\nc,hen,0\n";
        Assert.Contains("cow, hen, pig", Assert.Throws<UsageException>(() => Group(Table, "host")).Message);
        Assert.Equal([2, 0, 1, -1, -1], Group(Table, "host", needsPositive: false).DatabaseOfDocument);
        Assert.Equal([0, 1, 2, -1, -1], Group(Table, "Host", "pig").DatabaseOfDocument);
        Assert.Contains("host, r", Assert.Throws<UsageException>(() => Group(Table, "hots")).Message);
        Assert.Contains("cow, hen, pig", Assert.Throws<UsageException>(() => Group(Table, "host", "cat")).Message);
    }

    [Theory]
    [InlineData("id,r\n7,1\nb,0\nc,1\n", "line 2: no row is named '007', but it may be '7'")]
    [InlineData("id,r\nb,0\nc,1\n\nb,1\n", "line 5: 'b' is '1' here but '0' on line 2")]
    [InlineData("id,r\nb,0\nc,1\nd,1,0\ne,1\n", "line 4: the row has more cells")]
    [InlineData("id,r\nb,0\nc,\"1\nd,1\n", "line 3: a quote")]
    [InlineData("id,r\nx,0\ny,1\n", "no name in the first column")]
    [InlineData("id,r\nb,1\nc,1\n", "nothing to compare")]
    [InlineData("id\nb\nc\n", "no two columns")]
    public void DoubtfulTablesAreRefused(string table, string words) => Assert.Contains(words, Assert.Throws<InputException>(() => Group(table)).Message);

    [Theory]
    [InlineData("R I S S r", "R", "S", "0 - 1 1 0")]
    [InlineData("R I S S r", "R,I", "S", "0 0 1 1 0")]
    [InlineData("R I S NA x", "R", "rest", "0 1 1 - 1")]
    [InlineData("R rest S S R", "R", "rest", "0 1 - - 0")]
    [InlineData("a,b a b c c", "a,b", "c", "0 - - 1 1")]
    [InlineData("2 1 0 1 2", "1,0", null, "1 0 0 0 1")]
    [InlineData("ill well well ill NA", null, "well", "0 1 1 0 -")]
    [InlineData("1 0 -9 - -9.0", null, null, "0 1 - - -")]
    [InlineData("+ - -9 + -", "+", "-", "0 1 - 0 1")]
    [InlineData("1 -9 1 -9 1", null, null, "0 1 0 1 0")]
    [InlineData("1 -1 -9 1 1", null, null, "0 1 2 0 0")]
    public void LabelsAreSortedToTheirSides(string labels, string? positive, string? negative, string expected)
    {
        Grouping grouping = Grouping.Of(Documents, new GroupTable(Column(labels), Positive: positive) { Negative = negative }, needsPositive: true);
        Assert.Equal(expected, Spell(grouping));
        Assert.Empty(grouping.Warnings);
    }

    [Theory]
    [InlineData(">32 2 <=0.06 0,5 ≥2", "0 0 1 1 0", false)]
    [InlineData("<2 4mg/L 1/19 -9 ND", "1 0 1 - -", false)]
    [InlineData("=2.0 6E-2 ≤1µg/mL - >2", "0 1 1 - 0", false)]
    [InlineData("8 1 <=2 >1 <4", "0 1 - - -", true)]
    public void ACutoffReadsWhatLaboratoriesWrite(string values, string expected, bool warns)
    {
        Grouping grouping = Grouping.Of(Documents, new GroupTable(Column(values)) { Cutoff = 2 }, needsPositive: true);
        Assert.Equal(expected, Spell(grouping));
        Assert.Equal([">=2", "<2"], grouping.Databases.Select(database => database.Name));
        Assert.Equal(warns, grouping.Warnings.Count > 0);
    }

    [Theory]
    [InlineData("R")]
    [InlineData("1,024")]
    [InlineData("04-Aug")]
    public void ACutoffRefusesWhatIsNotPlainlyANumber(string value) => Assert.Contains($"line 4: '{value}'", Assert.Throws<InputException>(
        () => Grouping.Of(Documents, new GroupTable(Column($"8 1 {value}")) { Cutoff = 2 }, needsPositive: true)).Message);

    [Fact]
    public void SidesThatMayBeMistakenAreNamed()
    {
        Grouping Sort(string labels, string? positive, string? negative = null) =>
            Grouping.Of(Documents, new GroupTable(Column(labels), Positive: positive) { Negative = negative }, needsPositive: true);

        Assert.Contains("--positive 2", Assert.Single(Sort("1 2 2 1 -9", null).Warnings));
        Assert.Empty(Sort("1 2 2 1 -9", "1").Warnings);
        Assert.Contains(": J.", Assert.Single(Sort("R S S R R", "R,J").Warnings));
        Assert.Contains("--negative", Assert.Throws<UsageException>(() => Sort("R I S R R", null)).Message);
        Assert.Contains("both", Assert.Throws<UsageException>(() => Sort("R I S R R", "R,I", "I,S")).Message);
    }

    [Fact]
    public void ANameMatchesWithoutWhatPipelinesAdd()
    {
        string table = Write("t.csv", "id,r\nGCF_000001001.1,1\nGCF_000001002.1_ASM2v1,0\na,1\nb_S1_L001_R1_001.fastq.gz,0\nGCF_000001003.1,1\n");
        string[] documents = ["GCF_000001001.1_ASM1v1_genomic", "GCF_000001002.1", "a_contigs", "b", "GCF_000001003.11_genomic"];
        Assert.Equal("0 1 0 1 -", Spell(Grouping.Of(documents, new GroupTable(table), needsPositive: true)));
    }

    [Fact]
    public void WhatIsLeftOutIsNotIndexed()
    {
        Write("set/a.fa", ">x\nAA\n");
        Write("set/b.fa", "\0 never read");
        string records = Write("more.fa", ">c\nCC\n>d\nGG\n>e\nTT\n");
        var options = new ReadOptions { Groups = new GroupTable(Write("t.csv", "id,r\na,0\nb,NA\nc,1\nd,\ne,0\n")) };
        using Corpus corpus = Read(options, PathOf("set"), records);
        Assert.Equal(["a/x@0:AA", "c/c@0:CC", "e/e@0:TT"], Segments(corpus));
        Assert.Equal([1, 0, 1], corpus.DatabaseOfDocument);
        Assert.Contains("Left out 2 documents with NA or no label: b, d.", corpus.Report.Notes);
    }

    [Fact]
    public void AnAccentSpelledTwoWaysIsNotLeftOutQuietly() => Assert.Contains("it may be", Assert.Throws<InputException>(
        () => Grouping.Of(["Zu\u0308rich", "b"], new GroupTable(Write("t.csv", "id,r\nZ\u00FCrich,1\nb,0\n")), needsPositive: false)).Message);

    private static string Spell(Grouping grouping) => string.Join(' ', grouping.DatabaseOfDocument).Replace("-1", "-");

    private string Column(string cells) => Write("groups.tsv", "id\ttrait\n" + string.Concat(Documents.Zip(cells.Split(' '), (name, cell) => $"{name}\t{cell}\n")));

    private Grouping Group(string table, string? column = null, string? positive = null, bool needsPositive = true) =>
        Grouping.Of(Documents, new GroupTable(Write("groups.txt", table), column, positive), needsPositive);
}
