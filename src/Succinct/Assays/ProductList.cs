using System.Runtime.InteropServices;
using Succinct.Basics;
using Succinct.Text;

namespace Succinct.Assays;

/// <summary>Gathers the products that one thread finds. The threads of a run share its limits.</summary>
internal sealed class ProductList(PrimerSet primers, ProductList.Totals totals)
{
    /// <summary>The most products of one assay in one record. Repeats give as many as the square of their length.</summary>
    public const int MostInRecord = 100_000;

    private const long MostProducts = 20_000_000;
    private const long MostLetters = 500_000_000;

    private readonly Dictionary<(int Assay, int Start, int Length), Product> _ofPiece = [];
    private readonly Dictionary<int, int> _countOfAssay = [];

    // A record's number is known only once all files have been read. Until then a product has its piece's place in the second list.
    private readonly List<Product> _all = [];
    private readonly List<long> _records = [];

    /// <summary>Most genomes of a cohort give the same product, which is then held once.</summary>
    private readonly HashSet<string> _sequences = new(StringComparer.Ordinal);
    private char[] _spelled = [];

    public static UsageException TooManyOf(Assay assay) => new($"The primers of {Wording.Quote(assay.Name)} match nearly everywhere: they give over "
        + $"{Wording.Number(MostInRecord)} products in one record. Leave that assay out, or give fewer --mismatches or a shorter --max-product.");

    public IEnumerable<Product> Numbered(Func<long, int> numberOf) => _all.Select(product => product with { Record = numberOf(_records[product.Record]) });

    /// <summary>Adds a product of the open piece, given its letters and its sites as they lie there.</summary>
    public void Add(int assay, int start, ReadOnlySpan<byte> letters, ProductEnd left, ProductEnd right)
    {
        bool isReverse = left.IsOfReversePrimer && !right.IsOfReversePrimer;
        string? sequence = primers.Options.ListProducts ? Spell(letters, isReverse) : null;
        var product = new Product(assay, 0, start, letters.Length, isReverse, isReverse ? right : left, isReverse ? left : right, sequence);

        // Where both primers bind in one place, the stretch counts once.
        ref Product known = ref CollectionsMarshal.GetValueRefOrAddDefault(_ofPiece, (assay, start, letters.Length), out bool isKnown);
        known = isKnown && Rank(known).CompareTo(Rank(product)) <= 0 ? known : product;
        if (!isKnown && ++CollectionsMarshal.GetValueRefOrAddDefault(_countOfAssay, assay, out _) > MostInRecord)
        {
            throw TooManyOf(primers.Assays[assay]);
        }
    }

    /// <summary>Ends a piece, given its record and its start there.</summary>
    public void EndPiece(long record, long start)
    {
        if (_ofPiece.Count == 0)
        {
            return;
        }

        if (Interlocked.Add(ref totals.Products, _ofPiece.Count) > MostProducts)
        {
            throw new UsageException($"There are over {Wording.Number(MostProducts)} products, which is the limit. Give fewer assays at a time.");
        }

        foreach (Product product in _ofPiece.Values)
        {
            _all.Add(product with { Record = _records.Count, Start = start + product.Start });
        }

        _records.Add(record);
        _ofPiece.Clear();
        _countOfAssay.Clear();
    }

    /// <summary>One of each primer comes first, and then the fewest mismatches. The rest only makes the order total.</summary>
    private static (bool, int, bool, bool) Rank(in Product product) => (
        product.First.IsOfReversePrimer == product.Last.IsOfReversePrimer,
        product.First.Mismatches + product.Last.Mismatches,
        product.IsReverse,
        product.First.IsOfReversePrimer);

    private string Spell(ReadOnlySpan<byte> letters, bool isReverse)
    {
        _spelled = _spelled.Length < letters.Length ? new char[2 * letters.Length] : _spelled;
        Span<char> spelled = _spelled.AsSpan(0, letters.Length);
        for (int i = 0; i < spelled.Length; i++)
        {
            int found = isReverse ? PrimerSpelling.Complement(Probe.BaseOf(letters[^(i + 1)])) : Probe.BaseOf(letters[i]);
            spelled[i] = found == 0 ? 'N' : PrimerSpelling.CodeOf(found);
        }

        if (!_sequences.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(spelled, out string? sequence))
        {
            _sequences.Add(sequence = Interlocked.Add(ref totals.Letters, spelled.Length) <= MostLetters
                ? new string(spelled)
                : throw new UsageException($"The products have over {Wording.Number(MostLetters)} bases, which is the limit. Give fewer assays at a time."));
        }

        return sequence;
    }

    /// <summary>What all threads hold together.</summary>
    internal sealed class Totals
    {
        public long Products;
        public long Letters;
    }
}
