using Succinct.Input.Groups;
using Succinct.Text;

namespace Succinct.Tests.Input;

public sealed class WorkbookTests : Scratch
{
    private const string Schemas = "http://schemas.openxmlformats.org";

    /// <summary>A workbook with a sheet for each text, whose rows end in <c>;</c> and whose cells end in <c>,</c>.</summary>
    /// <remarks>
    /// A cell that starts with <c>=</c> is a formula without a value, and <c>~</c> gives a number a format with signs.
    /// Merged cells follow a <c>|</c>.
    /// </remarks>
    public static byte[] Of(params string[] sheets)
    {
        static string Cell(string text, int column, int row) => $"<c r=\"{(char)('A' + column)}{row}\""
            + text switch
            {
                [>= '0' and <= '9', ..] => $"><v>{text}</v></c>",
                ['=', .. var formula] => $"><f>{formula}</f><v/></c>",
                ['~', .. var number] => $" s=\"1\"><v>{number}</v></c>",
                _ => $" t=\"inlineStr\"><is><t>{text.Replace("<", "&lt;")}</t></is></c>",
            };
        static string Sheet(string[] parts) => $"<worksheet xmlns=\"{Schemas}/spreadsheetml/2006/main\"><sheetData>{Rows(parts[0])}</sheetData>"
            + $"<mergeCells>{string.Concat(parts[1..].Select(range => $"<mergeCell ref=\"{range}\"/>"))}</mergeCells></worksheet>";
        static string Rows(string sheet) => string.Concat(sheet.Split(';').Select(
            (row, i) => $"<row r=\"{i + 1}\">{string.Concat(row.Split(',').Select((cell, column) => Cell(cell, column, i + 1)))}</row>"));
        static string Link(int id, string type, string target) =>
            $"<Relationship Id=\"r{id}\" Type=\"{Schemas}/officeDocument/2006/relationships/{type}\" Target=\"{target}\"/>";
        static string Links(IEnumerable<string> links) => $"<Relationships xmlns=\"{Schemas}/package/2006/relationships\">{string.Concat(links)}</Relationships>";

        string names = string.Concat(sheets.Select((_, i) => $"<sheet name=\"S{i}\" sheetId=\"{i + 1}\" r:id=\"r{i}\"/>"));
        return ArchiveTests.Pack("zip",
        [
            ("_rels/.rels", Links([Link(0, "officeDocument", "xl/workbook.xml")])),
            ("xl/_rels/workbook.xml.rels", Links(sheets.Select((_, i) => Link(i, "worksheet", $"worksheets/sheet{i + 1}.xml")))),
            ("xl/workbook.xml", $"<workbook xmlns=\"{Schemas}/spreadsheetml/2006/main\" xmlns:r=\"{Schemas}/officeDocument/2006/relationships\"><sheets>{names}</sheets></workbook>"),
            ("xl/styles.xml", $"<styleSheet xmlns=\"{Schemas}/spreadsheetml/2006/main\"><numFmts>"
                + "<numFmt numFmtId=\"164\" formatCode=\"[&lt;=2]&quot;&lt;&quot;0.0;[&gt;=32]\\&gt;0;0\"/></numFmts>"
                + "<cellXfs><xf numFmtId=\"0\"/><xf numFmtId=\"164\" applyNumberFormat=\"1\"/></cellXfs></styleSheet>"),
            .. sheets.Select((sheet, i) => ($"xl/worksheets/sheet{i + 1}.xml", Sheet(sheet.Split('|')))),
        ]);
    }

    [Fact]
    public void TheSheetWithTheColumnIsRead()
    {
        string path = Write("t.xlsx", Of("Read me", "id,r;a,1;12,0;c,0", ",MICs of 2019;,id,mic;,a,<=0.06;,12,6E-2;,c,4"));
        Assert.Equal([0, 1, 1], Grouping.Of(["a", "12", "c"], new GroupTable(path), needsPositive: true).DatabaseOfDocument);

        var measured = Grouping.Of(["a", "12", "c"], new GroupTable(path, "mic") { Cutoff = 2 }, needsPositive: true);
        Assert.Equal([1, 1, 0], measured.DatabaseOfDocument);
        Assert.Contains("sheet 'S2'", measured.Notes[0]);
    }

    [Theory]
    [InlineData(null)]
    [InlineData("r")]
    public void ALegendBeforeTheDataIsPassedOver(string? column)
    {
        string path = Write("t.xlsx", Of("column,meaning;id,the sample;r,R or S", "id,r;a,R;b,S"));
        var table = new GroupTable(path, column, "R");
        Assert.Equal([0, 1], Grouping.Of(["a", "b"], table, needsPositive: true).DatabaseOfDocument);

        using Corpus records = Read(new ReadOptions { Groups = table }, Write("all.fa", ">b\nAA\n>a\nCC\n"));
        Assert.Equal([1, 0], records.DatabaseOfDocument);
    }

    [Fact]
    public void AMergedLabelCountsInEachRowAndColumn()
    {
        string path = Write("t.xlsx", Of("Title,,;id,pen,ery;a,R,;b,,;c,S,S;d,,R|A1:C1|B3:C4|B5:B6"));
        int[] Groups(string column) => Grouping.Of(["a", "b", "c", "d"], new GroupTable(path, column), needsPositive: true).DatabaseOfDocument;
        Assert.Equal([0, 0, 1, 1], Groups("pen"));
        Assert.Equal([0, 0, 1, 0], Groups("ery"));
    }

    [Fact]
    public void AFormulaWithoutItsValueIsRefusedWhereItIsNeeded()
    {
        string path = Write("t.xlsx", Of("id,r,derived;a,1,1;b,0,=B3"));
        Assert.Equal([0, 1], Grouping.Of(["a", "b"], new GroupTable(path, "r"), needsPositive: true).DatabaseOfDocument);
        Assert.Contains("line 3: a cell holds a formula", Assert.Throws<InputException>(() => Grouping.Of(["a", "b"], new GroupTable(path), true)).Message);
    }

    [Fact]
    public void ASignThatOnlyTheFormatShowsCounts()
    {
        string path = Write("t.xlsx", Of("id,mic;a,~2;b,2;c,~8;d,~32;e,64"));
        int[] Groups(decimal cutoff) => Grouping.Of(["a", "b", "c", "d", "e"], new GroupTable(path) { Cutoff = cutoff }, true).DatabaseOfDocument;
        Assert.Equal([1, 0, 0, 0, 0], Groups(2));
        Assert.Equal([1, 1, 1, Grouping.LeftOut, 0], Groups(64));
    }

    [Fact]
    public void AnotherZipIsRefused() => Assert.Contains("not an Excel workbook", Assert.Throws<InputException>(
        () => Grouping.Of(["a"], new GroupTable(Write("t.xlsx", ArchiveTests.Pack("zip", ("a.txt", "a")))), needsPositive: true)).Message);
}
