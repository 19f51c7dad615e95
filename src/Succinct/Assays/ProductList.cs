using System.Runtime.InteropServices;
using Succinct.Basics;
using Succinct.Text;

namespace Succinct.Assays;

/// <summary>Gathers the products that one thread finds. The threads of a run share its limits.</summary>
internal sealed class ProductList(PrimerSet primers, ProductList.Totals totals)
{
    /// <summary>The most products of one assay in one record. Repeats give as many as the square of their length.</summary>
    private const int MostInRecord = 100_000;
    private const long MostProducts = 20_000_000;
    private const long MostLetters = 500_000_000;

    private readonly Dictionary<(int Assay, long Start, int Length), Product> _ofRecord = [];
    private readonly Dictionary<int, int> _countOfAssay = [];

    /// <summary>Most genomes of a cohort give the same product, which is then held once.</summary>
    private readonly HashSet<string> _sequences = new(StringComparer.Ordinal);
    private char[] _spelled = [];

    public List<Product> All { get; } = [];

    /// <summary>Adds a product of the open record, given its letters and its sites as they lie there.</summary>
    public void Add(int assay, long start, ReadOnlySpan<byte> letters, ProductEnd left, ProductEnd right)
    {
        if (++CollectionsMarshal.GetValueRefOrAddDefault(_countOfAssay, assay, out _) > MostInRecord)
        {
            throw new UsageException($"The primers of {Wording.Quote(primers.Assays[assay].Name)} match nearly everywhere: they give over "
                + $"{Wording.Number(MostInRecord)} products in one record. Leave that assay out, or give fewer --mismatches or a shorter --max-product.");
        }

        bool isReverse = left.IsOfReversePrimer && !right.IsOfReversePrimer;
        string? sequence = primers.Options.ListProducts ? Spell(letters, isReverse) : null;
        var product = new Product(assay, 0, start, letters.Length, isReverse, isReverse ? right : left, isReverse ? left : right, sequence);

        // Where both primers bind in one place, the stretch counts once.
        ref Product known = ref CollectionsMarshal.GetValueRefOrAddDefault(_ofRecord, (assay, start, letters.Length), out bool isKnown);
        known = isKnown && Rank(known).CompareTo(Rank(product)) <= 0 ? known : product;
    }

    /// <returns>Whether the record has a product.</returns>
    public bool EndRecord(int record)
    {
        if (_ofRecord.Count == 0)
        {
            return false;
        }

        if (Interlocked.Add(ref totals.Products, _ofRecord.Count) > MostProducts)
        {
            throw new UsageException($"There are over {Wording.Number(MostProducts)} products, which is the limit. Give fewer assays at a time.");
        }

        foreach (Product product in _ofRecord.Values)
        {
            All.Add(product with { Record = record });
        }

        _ofRecord.Clear();
        _countOfAssay.Clear();
        return true;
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
