using System.Text;
using Succinct.Input.Groups;
using Succinct.Input.Sources;
using Succinct.Input.Tables;
using Succinct.Text;

namespace Succinct.Tests.Input;

public sealed class TableTests : Scratch
{
    private const string Download = """
        strain|genome|Antibiotic|Measurement sign|MIC (mg/L)|âge|site
        X/1|a|penicillin|>|2|1.5|Zürich
        X/1|a|colistin|<=|0.5|1.5|Zürich
        X/2|b|penicillin|<|2|30|Bern
        X/2|b|colistin|>|8|30|Bern
        X/3|c|Penicillin|==|0.125|2.125|bern
        X/4|d|colistin|==|4|7|Bern
        X/5|e|penicillin|>=|16||Bern
        """;

    private static readonly string[] Documents = ["a", "b", "c", "d", "e"];

    public static TheoryData<string, string, string> SavedForms()
    {
        TheoryData<string, string, string> forms = [];
        foreach (string encoding in (string[])["utf-8", "utf-16", "latin1"])
        {
            foreach (string separator in (string[])["\t", ",", ";"])
            {
                Array.ForEach(["plain", "quoted", "titled", "reversed"], layout => forms.Add(encoding, separator, layout));
            }
        }

        return forms;
    }

    [Theory]
    [MemberData(nameof(SavedForms))]
    public void ADownloadGivesOneAnswerHoweverItIsSaved(string encoding, string separator, string layout)
    {
        IEnumerable<string[]> rows = Download.Split('\n').Select(row => (separator == ";" ? row.Replace('.', ',') : row).Split('|'));
        rows = layout switch
        {
            "quoted" => rows.Select(row => Array.ConvertAll(row, cell => $"\"{cell}\"")),
            "titled" => [["", "MICs of 2019"], ["", ""], .. rows.Select(row => (string[])["", .. row])],
            "reversed" => rows.Select(row => row.AsEnumerable().Reverse().ToArray()),
            _ => rows,
        };
        var saving = Encoding.GetEncoding(encoding);
        string path = Write("t.txt", [.. saving.GetPreamble(), .. saving.GetBytes(string.Join("\r\n", rows.Select(row => string.Join(separator, row))))]);
        AssertReadsAsTheDownload(path);
    }

    [Fact]
    public void ADownloadGivesThatAnswerAsAWorkbook() =>
        AssertReadsAsTheDownload(Write("t.xlsx", WorkbookTests.Of(Download.Replace("==", " =").Replace('|', ',').Replace('\n', ';'))));

    [Theory]
    [InlineData("id,sign,x;a,>,8;b,<,16;c,=,16;d,=,1", "x")]
    [InlineData("id,x,sign;a,8,>;b,16,<;c,16,=;d,1,=", null)]
    [InlineData("id,x,sign,year;a,8,>,1;b,16,<,2;c,16,,3;d,1,,4", "x")]
    [InlineData("id,s1,w,s2,x;a,<,1,>,8;b,>,1,<,16;c,<,1,=,16;d,>,1,=,1", "x")]
    [InlineData("id,w,s1,x,s2;a,1,<,8,>;b,1,>,16,<;c,1,<,16,=;d,1,>,1,=", "x")]
    [InlineData("id,x sign,w sign,w,x;a,>,<,1,8;b,<,>,1,16;c,=,<,1,16;d,=,>,1,1", "x")]
    [InlineData("id,sign,mic,x;a,>,,8;b,<,,16;c,==,,16;d,==,,1;z,>,4,", "x")]
    [InlineData("id,x,x sign,x value;a,>8,>,8;b,<16,<,16;c,16,,16;d,1,,1", "x")]
    [InlineData("id,w sign,w,x;a,<,1,>8;b,>,1,<16;c,<,1,16;d,>,1,1", "x")]
    [InlineData("id,sign,x;a,>,8;b,<,16;c,=,16;d,=,1;z,~,4", "x")]
    [InlineData("id,sign,x,sign,w;a,>,8,=,NA;b,<,16,=,NA;c,=,16,=,NA;d,=,1,=,NA", "x")]
    public void EachNumberGetsItsOwnSign(string rows, string? column) =>
        Assert.Equal([-1, 1, 0, 1, -1], Group(Saved(rows) with { Column = column, Cutoff = 16 }).DatabaseOfDocument);

    [Fact]
    public void ASignInDoubtIsNeverPassedOverInSilence()
    {
        GroupTable Cut(string rows) => Saved(rows) with { Column = "x", Cutoff = 16 };

        Assert.Contains("'~' is no sign", Assert.Throws<InputException>(() => Group(Cut("id,sign,x;a,>,8;b,<,16;c,~,16"))).Message);
        Assert.Contains(Group(Cut("id,x,sign,w,sign,year;a,32,>,1,=,2001;b,8,<,1,=,2001")).Warnings, warning => warning.Contains("were not joined"));
    }

    [Theory]
    [InlineData("<18", 18, "<18", new[] { 0, 1, 1, 0, 1 })]
    [InlineData("<18", null, "<18", new[] { 0, 1, 1, 0, 1 })]
    [InlineData("≤18", null, "<=18", new[] { 0, 0, 1, 0, -1 })]
    [InlineData("> 18", null, ">18", new[] { 1, 1, 0, 1, -1 })]
    public void ABoundChoosesThePositiveSide(string positive, int? cutoff, string name, int[] expected)
    {
        Grouping grouping = Group(Saved("id,zone;a,6;b,18;c,25;d,<7;e,>=18") with { Positive = positive, Cutoff = cutoff });
        Assert.Equal(expected, grouping.DatabaseOfDocument);
        Assert.Equal(name, grouping.Databases[0].Name);
    }

    [Fact]
    public void SeveralDrugsDrawAdvice()
    {
        GroupTable table = Saved("id,test,result;a,pen,R;a,ery,S;b,pen,S;b,ery,S;c,col,R;c,pen,R");
        Assert.Contains("--where 'test=pen'", Assert.Throws<InputException>(() => Group(table)).Message);
        Assert.Contains("pen, ery, col", Assert.Throws<UsageException>(() => Group(table with { Where = [("test", "amp")] })).Message);
        Assert.Equal([1, 1, 0, -1, -1], Group(table with { Where = [("test", "ery"), ("test", "col")] }).DatabaseOfDocument);
        Assert.Contains(Group(Saved("id,Drug name,result;a,pen,R;b,ery,S")).Warnings, warning => warning.Contains("--where 'Drug name=pen'"));
    }

    [Fact]
    public void ADrugThatIsSpelledTwoWaysIsNotDroppedQuietly()
    {
        GroupTable table = Saved("id,test,result;a,amox-clav,R;b,amox-clav,S;c,Amox/clav,R;d,amox,S;e,amox,S") with { Where = [("test", "amox-clav")] };
        Assert.Contains("another way: Amox/clav.", Assert.Single(Group(table).Warnings));
    }

    [Theory]
    [InlineData("id,zone;a,6;b,9;c,25")]
    [InlineData("id,x;a,2;b,8;c,32")]
    [InlineData("id,x;a,0.5;b,>3;c,3")]
    public void MeasurementsDrawAdvice(string rows)
    {
        Assert.Contains("--cutoff X to divide them in two, or use gwas", Assert.Throws<UsageException>(() => Group(Saved(rows))).Message);
        Assert.Contains(Grouping.Of(Documents, Saved(rows), needsPositive: false).Warnings, warning => warning.Contains("gwas"));
    }

    [Theory]
    [InlineData("strain,id,r;x,a,R;y,b,S", null)]
    [InlineData("r,id;R,a;S,b", null)]
    [InlineData("parent,id,r;b,a,R;a,b,S", "id")]
    public void TheSamplesMayBeInAnyColumn(string rows, string? named)
    {
        GroupTable table = Saved(rows) with { SampleColumn = named, Positive = "R" };
        Assert.Equal([0, 1, -1, -1, -1], Group(table).DatabaseOfDocument);

        using Corpus records = Read(new ReadOptions { Groups = table }, Write("all.fa", ">b\nAA\n>other\nGG\n>a\nCC\n"));
        Assert.Equal(["b/b@0:AA", "a/a@0:CC"], Segments(records));
        Assert.Equal([1, 0], records.DatabaseOfDocument);
    }

    [Fact]
    public void ATraitIsTwoGroupsOrAMeasurement()
    {
        Trait Of(string rows) => Group(Saved(rows) with { Trait = new TraitRequest([]) }).Trait!;
        Assert.Equal([0, 1, 0], Of("id,t;a,S;b,R;c,S").Values);
        Assert.False(Of("id,t;a,0;b,1;c,-9").IsMeasurement);
        Assert.Equal([0.06, 32, -1.5], Of("a,<=0.06;b,>32;c,ND;d,-1.5").Values);
        Assert.Contains("line 5: 'high'", Assert.Throws<InputException>(() => Of("id,t;a,1;b,2;c,3;d,high")).Message);
        Assert.Contains("--negative", Assert.Throws<UsageException>(() => Of("id,t;a,R;b,I;c,S")).Message);
    }

    [Fact]
    public void AFreshReadingGivesTheTraitInTheOrderOfTheDocuments()
    {
        GroupTable table = Saved("id,t;a,1;b,NA;c,3;d,7") with { Trait = new TraitRequest([]) };
        using Corpus corpus = Read(new ReadOptions { Groups = table }, Write("all.fa", ">d\nAA\n>b\nGG\n>a\nCC\n>c\nTT\n"));
        Assert.Equal([7, 1, 3], corpus.Trait!.Values);
    }

    [Fact]
    public void ALongTableKeepsItsLineNumbersAcrossBatches()
    {
        const int Rows = 5000;
        using var file = new InputFile(Write("wide.tsv", string.Concat(Enumerable.Range(1, Rows).Select(line => $"{line}\t{new string('x', 1000)}\n"))));
        List<TableRow> rows = SeparatedText.Read(file);
        Assert.Equal(Enumerable.Range(1, Rows).Select(line => (line, $"{line}")), rows.Select(row => (row.Line, row[0])));
    }

    private static void AssertReadsAsTheDownload(string path)
    {
        var table = new GroupTable(path, "MIC (mg/L)") { Where = [("antibiotic", "penicillin")] };

        Grouping divided = Group(table with { Cutoff = 2 });
        Assert.Equal([0, 1, 1, -1, 0], divided.DatabaseOfDocument);
        Assert.Empty(divided.Warnings);

        Grouping measured = Group(table with { Trait = new TraitRequest(["âge", "site"]) });
        Assert.Equal([0, 0, 0, -1, -1], measured.DatabaseOfDocument);
        Assert.Equal([new Database("MIC (mg/L)", 3)], measured.Databases);
        Assert.Equal([2, 2, 0.125], measured.Trait!.Values);
        Assert.Equal([1.5, 30, 2.125], measured.Trait.Covariates[0].Numbers!);
        Assert.Equal(["Zürich", "Bern", "Bern"], measured.Trait.Covariates[1].Labels!);
        Assert.Contains("Left out 1 document with a missing covariate: e.", measured.Notes);
    }

    private static Grouping Group(GroupTable table) => Grouping.Of(Documents, table, needsPositive: true);

    private GroupTable Saved(string rows) => new(Write("t.csv", rows.Replace(';', '\n')));
}
