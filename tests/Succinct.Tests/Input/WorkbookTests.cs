using Succinct.Input.Groups;

namespace Succinct.Tests.Input;

public sealed class WorkbookTests : Scratch
{
    private const string Schemas = "http://schemas.openxmlformats.org";

    /// <summary>A workbook with a sheet for each text, whose rows end in <c>;</c> and whose cells end in <c>,</c>.</summary>
    public static byte[] Of(params string[] sheets)
    {
        static string Cell(string text, int column, int row) => $"<c r=\"{(char)('A' + column)}{row}\""
            + (text is [>= '0' and <= '9', ..] ? $"><v>{text}</v></c>" : $" t=\"inlineStr\"><is><t>{text.Replace("<", "&lt;")}</t></is></c>");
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
            .. sheets.Select((sheet, i) => ($"xl/worksheets/sheet{i + 1}.xml", $"<worksheet xmlns=\"{Schemas}/spreadsheetml/2006/main\"><sheetData>{Rows(sheet)}</sheetData></worksheet>")),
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

    [Fact]
    public void AnotherZipIsRefused() => Assert.Contains("not an Excel workbook", Assert.Throws<InputException>(
        () => Grouping.Of(["a"], new GroupTable(Write("t.xlsx", ArchiveTests.Pack("zip", ("a.txt", "a")))), needsPositive: true)).Message);
}
