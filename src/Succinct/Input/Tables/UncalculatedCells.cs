using System.Globalization;
using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace Succinct.Input.Tables;

/// <summary>Finds the formulas that a script wrote into an .xlsx file without their values. The library shows those as empty cells.</summary>
internal static class UncalculatedCells
{
    /// <summary>What stands for such a cell in a row.</summary>
    public const string Text = "#UNCALCULATED!";

    /// <summary>Each such cell's row and column, from 0, by the name of its sheet.</summary>
    public static ILookup<string, (int Row, int Column)> Find(ZipArchive zip)
    {
        IEnumerable<XElement> Elements(string part, string name)
        {
            using Stream? content = zip.GetEntry(part)?.Open();
            return content is null ? [] : XDocument.Load(content).Descendants().Where(element => element.Name.LocalName == name);
        }

        static string ValueOf(XElement element, string name) => element.Attributes().FirstOrDefault(found => found.Name.LocalName == name)?.Value ?? "";

        return (
            from sheet in Elements("xl/workbook.xml", "sheet")
            join link in Elements("xl/_rels/workbook.xml.rels", "Relationship") on ValueOf(sheet, "id") equals ValueOf(link, "Id")
            let target = ValueOf(link, "Target")
            from cell in zip.GetEntry(target.StartsWith('/') ? target[1..] : $"xl/{target}") is { } part ? InSheet(part) : []
            select (Sheet: ValueOf(sheet, "name"), Cell: cell)).ToLookup(found => found.Sheet, found => found.Cell);
    }

    private static IEnumerable<(int Row, int Column)> InSheet(ZipArchiveEntry part)
    {
        using var xml = XmlReader.Create(part.Open(), new XmlReaderSettings { CloseInput = true });
        while (!xml.EOF)
        {
            if (xml is not { NodeType: XmlNodeType.Element, LocalName: "c" })
            {
                xml.Read();
            }
            else if (XNode.ReadFrom(xml) is XElement cell && LacksValue(cell) && cell.Attribute("r")?.Value is { } place)
            {
                int digits = place.AsSpan().IndexOfAnyInRange('0', '9');
                int column = place[..digits].Aggregate(0, (number, letter) => (26 * number) + letter - 'A' + 1);
                yield return (int.Parse(place[digits..], CultureInfo.InvariantCulture) - 1, column - 1);
            }
        }
    }

    /// <summary>A formula whose result is empty text has an empty value too, but its type says so.</summary>
    private static bool LacksValue(XElement cell) => cell.Element(cell.Name.Namespace + "f") is not null
        && cell.Element(cell.Name.Namespace + "is") is null
        && cell.Element(cell.Name.Namespace + "v")?.Value is var value && (value is null || (value == "" && cell.Attribute("t")?.Value != "str"));
}
