using Succinct.Mining.Rules;
using Succinct.Text;

namespace Succinct.Output;

internal delegate void CellOf<TRow>(in TRow row, CellWriter cell);

internal enum FieldRole
{
    Plain,

    /// <summary>It is named after a database. JSON gathers these fields in one object.</summary>
    Frequency,

    /// <summary>The row's own letters, which FASTA puts under the header.</summary>
    Letters,
}

/// <summary>A column of results, in every format that has columns.</summary>
internal sealed record Field<TRow>(string Name, CellOf<TRow> Write, FieldRole Role = FieldRole.Plain)
{
    /// <summary>The same column for rows that each hold a row of this kind.</summary>
    public Field<TOuter> Within<TOuter>(Func<TOuter, TRow> inner) => new(Name, (in outer, cell) => Write(inner(outer), cell), Role);
}

/// <summary>The columns that several kinds of row have.</summary>
internal static class Fields
{
    public const string GenesName = "genes";

    private const string Suffix = "_documents";

    public static IEnumerable<Field<TRow>> Frequencies<TRow>(IReadOnlyList<Database> databases, Func<TRow, int, int> frequencyIn) =>
        databases.Select((database, i) => new Field<TRow>(database.Name, (in row, cell) => cell.Count(frequencyIn(row, i)), FieldRole.Frequency));

    public static Field<TRow> Genes<TRow>(Func<TRow, IEnumerable<Gene>> genesOf) =>
        new(GenesName, (in row, cell) => cell.Names(genesOf(row).Select(gene => gene.Name)));

    /// <summary>The document, the record, and the ends from 1, both included.</summary>
    public static Field<TRow>[] Place<TRow>(Catalog catalog, Func<TRow, RowPlace> placeOf) =>
    [
        new("document", (in row, cell) => cell.Name(catalog.DocumentName(catalog.RecordDocuments[placeOf(row).Place.Record]))),
        new("record", (in row, cell) => cell.Name(catalog.RecordName(placeOf(row).Place.Record))),
        new("start", (in row, cell) => cell.Count(placeOf(row).Place.Start + 1)),
        new("end", (in row, cell) => cell.Count(placeOf(row).Place.Start + placeOf(row).Length)),
    ];

    public static Field<Numbered> Of(Score score) => score is PScore p
        ? new(score.Name, (in row, cell) => cell.P(p.Of(row.Match)))
        : new(score.Name, (in row, cell) => cell.Number(score.ValueOf(row.Match)));

    /// <summary>The names of columns, which readers look up. A database takes a suffix where a fixed column has its name.</summary>
    public static string[] Headings<TRow>(IReadOnlyList<Field<TRow>> fields, params string[] alsoFixed)
    {
        HashSet<string> isFixed = [.. fields.Where(field => field.Role != FieldRole.Frequency).Select(field => field.Name), .. alsoFixed];
        HashSet<string> taken = [.. isFixed, .. fields.Select(field => field.Name)];
        string Unused(string name) => taken.Add(name) ? name : Unused(name + Suffix);
        return [.. fields.Select(field => field.Role == FieldRole.Frequency && isFixed.Contains(field.Name) ? Unused(field.Name) : field.Name)];
    }
}
