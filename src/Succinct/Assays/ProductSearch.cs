using Succinct.Input.Scanning;

namespace Succinct.Assays;

/// <summary>Finds the products in pieces of records, on any number of threads.</summary>
internal sealed class ProductSearch : IPieceScanner, IDisposable
{
    private readonly PrimerSet _primers;
    private readonly ThreadLocal<ProductScanner> _scanners;

    public ProductSearch(PrimerSet primers)
    {
        var totals = new ProductList.Totals();
        (_primers, _scanners) = (primers, new(() => new ProductScanner(primers, new ProductList(primers, totals)), trackAllValues: true));
    }

    public int Overlap => _primers.Options.MaxProduct - 1;

    public void Scan(in Piece piece, ReadOnlySpan<byte> letters) => Scan(piece.Record, piece.Start, piece.Repeated, letters);

    /// <inheritdoc cref="ProductScanner.Scan"/>
    public void Scan(long record, long start, int repeated, ReadOnlySpan<byte> letters) => _scanners.Value!.Scan(record, start, repeated, letters);

    /// <summary>All that were found, by assay and then by place.</summary>
    /// <param name="numberOf">Gives the number in the corpus of a piece's record.</param>
    public List<Product> Products(Func<long, int> numberOf)
    {
        List<Product> products = [.. _scanners.Values.SelectMany(scanner => scanner.Products.Numbered(numberOf))];
        products.Sort((one, other) => (one.Assay, one.Record, one.Start, one.Length).CompareTo((other.Assay, other.Record, other.Start, other.Length)));

        // Each piece has been checked already, but a long record has many.
        for (int last = ProductList.MostInRecord; last < products.Count; last++)
        {
            Product first = products[last - ProductList.MostInRecord];
            if ((first.Assay, first.Record) == (products[last].Assay, products[last].Record))
            {
                throw ProductList.TooManyOf(_primers.Assays[first.Assay]);
            }
        }

        return products;
    }

    public void Dispose() => _scanners.Dispose();
}
