using System.Text;
using Succinct.Assays;
using Succinct.Basics;
using Succinct.Output;
using Succinct.Text;

namespace Succinct;

/// <summary>What one assay would amplify.</summary>
/// <param name="Assay">The primers.</param>
/// <param name="Frequencies">For each database, the documents with a product.</param>
/// <param name="Length">The commonest length of its products, and the shorter of two that tie; zero if there is none.</param>
/// <param name="Missed">The names of the first database's documents that give no product.</param>
/// <param name="Hit">The names of the other databases' documents that give one.</param>
public sealed record AssayResult(Assay Assay, IReadOnlyList<int> Frequencies, int Length, IReadOnlyList<string> Missed, IReadOnlyList<string> Hit);

/// <summary>A stretch of a record between two facing sites, both included.</summary>
/// <param name="Assay">The primers.</param>
/// <param name="DocumentName">The name of its document.</param>
/// <param name="RecordName">The name of its record.</param>
/// <param name="Place">Its leftmost base, from 0. It is reverse where the forward primer binds at its right end.</param>
/// <param name="Sequence">Its bases, starting with the forward primer's site.</param>
/// <param name="ForwardMismatches">The substitutions in the site at which the sequence starts.</param>
/// <param name="ReverseMismatches">The substitutions in the site at which it ends.</param>
public sealed record PcrProduct(
    Assay Assay, string DocumentName, string RecordName, Occurrence Place, string Sequence, int ForwardMismatches, int ReverseMismatches);

/// <summary>The outcome of some assays on some databases. Dispose it to free the names of the documents, or the index that holds them.</summary>
public sealed class PcrResult : IDisposable
{
    private readonly PcrFindings _findings;
    private readonly Lifetime _lifetime;

    internal PcrResult(PcrFindings findings)
    {
        (_findings, _lifetime) = (findings, new Lifetime(findings.Owner.Dispose, typeof(PcrResult)));
        Assays = [.. findings.Tallies.Select(tally =>
            new AssayResult(tally.Assay, tally.Frequencies, tally.Length, NamesOf(findings.MissedBy(tally)), NamesOf(findings.HitBy(tally))))];
    }

    /// <summary>The databases, in the order of <see cref="AssayResult.Frequencies"/>.</summary>
    public IReadOnlyList<Database> Databases => _findings.Corpus.Databases;

    /// <summary>What reading did to the input.</summary>
    public ReadReport Report => _findings.Corpus.Report;

    /// <summary>One for each assay, in the order in which they were given.</summary>
    public IReadOnlyList<AssayResult> Assays { get; }

    /// <summary>The products, by assay and then in the order of the input.</summary>
    /// <exception cref="InvalidOperationException"><see cref="PcrOptions.ListProducts"/> was not set.</exception>
    public IReadOnlyList<PcrProduct> Products => new ComputedList<PcrProduct>(Listed().Count, _lifetime, index =>
    {
        (Product product, Catalog catalog) = (_findings.Products[index], _findings.Corpus.Catalog);
        var place = product.Place.ToOccurrence(catalog);
        return new PcrProduct(
            _findings.Tallies[product.Assay].Assay,
            Encoding.UTF8.GetString(catalog.DocumentName(place.Document)),
            Encoding.UTF8.GetString(catalog.RecordName(place.Record)),
            place,
            product.Sequence!,
            product.First.Mismatches,
            product.Last.Mismatches);
    });

    /// <summary>Refuses a format that cannot hold the rows, so that a program can do so before the work.</summary>
    /// <param name="format">The format.</param>
    /// <param name="ofProducts">Whether the rows are to be products, and not assays.</param>
    /// <exception cref="UsageException">It cannot hold them.</exception>
    public static void CheckFormat(OutputFormat format, bool ofProducts) =>
        ResultFormat.Of(format).Check(ofProducts ? PcrRows.Products : PcrRows.Assays, isAnnotated: false);

    /// <summary>Sentences on the names that a format's usual readers would drop or misread.</summary>
    /// <param name="format">The format.</param>
    public IReadOnlyList<string> WarningsFor(OutputFormat format)
    {
        using Lifetime.Hold hold = _lifetime.Enter();
        return ResultFormat.Of(format).WarningsOfNames(_findings.Corpus);
    }

    /// <summary>Writes a row for each assay.</summary>
    /// <param name="stream">Where to write. It is left open.</param>
    /// <param name="format">Either tsv or jsonl.</param>
    /// <exception cref="UsageException">The format is another.</exception>
    public void WriteTo(Stream stream, OutputFormat format = OutputFormat.Tsv)
    {
        ArgumentNullException.ThrowIfNull(stream);
        CheckFormat(format, ofProducts: false);
        using Lifetime.Hold hold = _lifetime.Enter();
        ResultFormat.Of(format).Write(PcrRows.OfAssays(_findings), stream);
    }

    /// <summary>Writes a row for each product. Its id is <c>p</c> and its row number from 1.</summary>
    /// <param name="stream">Where to write. It is left open.</param>
    /// <param name="format">Any of tsv, jsonl, fasta and bed.</param>
    /// <exception cref="UsageException">The format is another.</exception>
    /// <exception cref="InvalidOperationException"><see cref="PcrOptions.ListProducts"/> was not set.</exception>
    public void WriteProductsTo(Stream stream, OutputFormat format = OutputFormat.Tsv)
    {
        ArgumentNullException.ThrowIfNull(stream);
        CheckFormat(format, ofProducts: true);
        _ = Listed();
        using Lifetime.Hold hold = _lifetime.Enter();
        ResultFormat.Of(format).Write(PcrRows.OfProducts(_findings), stream);
    }

    /// <inheritdoc/>
    public void Dispose() => _lifetime.End();

    private List<Product> Listed() =>
        _findings.HasSequences ? _findings.Products : throw new InvalidOperationException("The products were not kept. Set PcrOptions.ListProducts.");

    private ComputedList<string> NamesOf(DocumentList documents) =>
        new(documents.Count, _lifetime, index => Encoding.UTF8.GetString(_findings.Corpus.Catalog.DocumentName(documents.All.Value[index])));
}
