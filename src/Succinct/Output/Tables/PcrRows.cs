using System.Text;
using Succinct.Assays;
using Succinct.Text;

namespace Succinct.Output;

/// <summary>Assays and their products as tables.</summary>
internal static class PcrRows
{
    public static RowKind Assays { get; } = new("Assays", 'a', RowParts.None, ", or give --rows products");

    public static RowKind Products { get; } = new("Products", 'p', RowParts.Letters | RowParts.Places);

    public static ResultTable<AssayTally> OfAssays(PcrFindings findings)
    {
        Field<AssayTally>[] fields =
        [
            new("assay", (in tally, cell) => cell.Name(tally.Assay.Name)),
            .. Fields.Frequencies<AssayTally>(findings.Corpus.Databases, (tally, database) => tally.Frequencies[database]),
            new("length", (in tally, cell) => cell.Count(tally.Length)),
        ];
        return new(Assays, fields, findings.Tallies, findings.Corpus, findings.Job);
    }

    public static ResultTable<Product> OfProducts(PcrFindings findings)
    {
        Assay AssayOf(Product product) => findings.Tallies[product.Assay].Assay;
        static RowPlace PlaceOf(Product product) => new(product.Place, product.Length);
        Field<Product>[] fields =
        [
            new("assay", (in product, cell) => cell.Name(AssayOf(product).Name)),
            .. Fields.Place<Product>(findings.Corpus.Catalog, PlaceOf),
            new("length", (in product, cell) => cell.Count(product.Length)),
            new("strand", (in product, cell) => cell.Strand(product.IsReverse)),
            new("forward_mismatches", (in product, cell) => cell.Count(product.First.Mismatches)),
            new("reverse_mismatches", (in product, cell) => cell.Count(product.Last.Mismatches)),
            new("substitutions", (in product, cell) => cell.Names(Substitutions(product, AssayOf(product)))),
            new("primers", (in product, cell) => cell.Name($"{LetterOf(product.First)}{LetterOf(product.Last)}")),
            new("sequence", (in product, cell) => cell.Letters(Encoding.ASCII.GetBytes(product.Sequence!)), FieldRole.Letters),
        ];
        return new(Products, fields, findings.Products, findings.Corpus, findings.Job) { PlaceOf = PlaceOf, NameOf = product => AssayOf(product).Name };
    }

    private static char LetterOf(ProductEnd end) => end.IsOfReversePrimer ? 'R' : 'F';

    /// <summary>Each mismatch as <c>F5:A&gt;G</c>: the primer, the place from its 5′ end, its letter, and the letter that would match.</summary>
    private static IEnumerable<string> Substitutions(Product product, Assay assay)
    {
        IEnumerable<string> In(ProductEnd end, Func<int, int> baseAt) =>
            from letter in (end.IsOfReversePrimer ? assay.Reverse : assay.Forward).Index()
            where (PrimerSpelling.BasesOf(letter.Item) & baseAt(letter.Index)) == 0
            select $"{LetterOf(end)}{letter.Index + 1}:{letter.Item}>{PrimerSpelling.CodeOf(baseAt(letter.Index))}";

        string sequence = product.Sequence!;
        return In(product.First, place => PrimerSpelling.BasesOf(sequence[place]))
            .Concat(In(product.Last, place => PrimerSpelling.Complement(PrimerSpelling.BasesOf(sequence[^(place + 1)]))));
    }
}
