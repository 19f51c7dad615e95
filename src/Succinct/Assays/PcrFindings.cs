using System.Runtime.InteropServices;
using Succinct.Basics;
using Succinct.Text;

namespace Succinct.Assays;

/// <summary>One end of a product.</summary>
/// <param name="IsOfReversePrimer">Which of the assay's primers binds there.</param>
/// <param name="Mismatches">The substitutions in the site.</param>
internal readonly record struct ProductEnd(bool IsOfReversePrimer, byte Mismatches);

/// <summary>A stretch between two facing sites. It is read from the forward primer's site if it has one of each, and otherwise from the left.</summary>
/// <param name="Assay">The assay's number.</param>
/// <param name="Record">The record.</param>
/// <param name="Start">Its leftmost base in the record, from 0.</param>
/// <param name="Length">Its bases, both sites included.</param>
/// <param name="IsReverse">Whether it is read from the right.</param>
/// <param name="First">The site that it is read from.</param>
/// <param name="Last">The other site.</param>
/// <param name="Sequence">Its bases as they are read, if they are kept.</param>
internal readonly record struct Product(int Assay, int Record, long Start, int Length, bool IsReverse, ProductEnd First, ProductEnd Last, string? Sequence)
{
    public RecordPlace Place => new(Record, Start, IsReverse);
}

/// <summary>One assay's products, counted.</summary>
/// <param name="Assay">The primers.</param>
/// <param name="Documents">Those with a product, ascending.</param>
/// <param name="Frequencies">How many of them each database has.</param>
/// <param name="Length">The commonest length; zero if there is no product.</param>
internal sealed record AssayTally(Assay Assay, int[] Documents, int[] Frequencies, int Length);

/// <summary>Documents that are counted at once, and listed only if someone asks.</summary>
internal readonly record struct DocumentList(int Count, Lazy<int[]> All);

/// <summary>The products of a run, with all that a writer needs to describe them.</summary>
internal sealed class PcrFindings
{
    /// <param name="primers">The assays.</param>
    /// <param name="products">By assay, and then by place.</param>
    /// <param name="corpus">The names and the databases.</param>
    /// <param name="owner">Frees the corpus.</param>
    /// <param name="job">Cancellation, for the writers.</param>
    public PcrFindings(PrimerSet primers, List<Product> products, Corpus corpus, IDisposable owner, Job job)
    {
        (Products, Corpus, Owner, Job, HasSequences) = (products, corpus, owner, job, primers.Options.ListProducts);
        Tallies = new AssayTally[primers.Assays.Length];
        for (int assay = 0, start = 0, end; assay < Tallies.Length; assay++, start = end)
        {
            for (end = start; end < products.Count && products[end].Assay == assay;)
            {
                end++;
            }

            Tallies[assay] = Tally(primers.Assays[assay], CollectionsMarshal.AsSpan(products)[start..end]);
        }
    }

    public AssayTally[] Tallies { get; }

    public List<Product> Products { get; }

    public bool HasSequences { get; }

    public Corpus Corpus { get; }

    public IDisposable Owner { get; }

    public Job Job { get; }

    public DocumentList MissedBy(AssayTally tally) => new(
        Corpus.Databases[0].Documents - tally.Frequencies[0],
        new(() => [.. Corpus.MinedDocuments.Where(document => Corpus.DatabaseOfDocument[document] == 0).Except(tally.Documents)]));

    public DocumentList HitBy(AssayTally tally) => new(
        tally.Documents.Length - tally.Frequencies[0],
        new(() => Array.FindAll(tally.Documents, document => Corpus.DatabaseOfDocument[document] > 0)));

    private AssayTally Tally(Assay assay, ReadOnlySpan<Product> products)
    {
        List<int> documents = [];
        int[] frequencies = new int[Corpus.Databases.Count];
        Dictionary<int, int> productsOfLength = [];
        foreach (Product product in products)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(productsOfLength, product.Length, out _)++;
            int document = Corpus.Catalog.RecordDocuments[product.Record];
            if (documents.Count == 0 || documents[^1] != document)
            {
                documents.Add(document);
                frequencies[Corpus.DatabaseOfDocument[document]]++;
            }
        }

        return new AssayTally(assay, [.. documents], frequencies, productsOfLength.DefaultIfEmpty().MaxBy(length => (length.Value, -length.Key)).Key);
    }
}
