using System.Runtime.CompilerServices;
using Succinct.Bits;

namespace Succinct.Assays;

/// <summary>Finds the products in one record after another, from letters that come in pieces. It is not thread-safe.</summary>
/// <remarks>It holds only the last letters, as many as a product may have, and the sites among them that face right.</remarks>
internal sealed class ProductScanner
{
    private const int BatchLetters = 1 << 16;

    private readonly PrimerSet _primers;
    private readonly ProductList _products;
    private readonly byte[] _letters;
    private readonly SeedFinder _seeds;
    private readonly int _lettersKept;
    private readonly Dictionary<int, Queue<Site>> _openSitesOfAssay = [];

    /// <summary>Where the first of the letters that are held lies in the record.</summary>
    private long _offset;
    private int _filled;
    private int _scanned;

    public ProductScanner(PrimerSet primers, ProductList products)
    {
        (_primers, _products, _lettersKept) = (primers, products, primers.Options.MaxProduct + (2 * primers.LongestPrimer));
        _seeds = new SeedFinder(primers);
        _letters = new byte[_lettersKept + Math.Max(_lettersKept, BatchLetters)];
    }

    /// <summary>Takes the next letters of the record, in either case. Each that is no base counts as an N.</summary>
    public void Append(ReadOnlySpan<byte> letters)
    {
        while (letters.Length > _letters.Length - _filled)
        {
            int room = _letters.Length - _filled;
            letters[..room].CopyTo(_letters.AsSpan(_filled));
            letters = letters[room..];
            _filled = _letters.Length;

            // A site that faces left reaches beyond its seed, so the last letters wait for those that follow.
            Scan(_filled - _primers.LongestPrimer);
            int dropped = _filled - _lettersKept;
            _letters.AsSpan(dropped).CopyTo(_letters);
            (_offset, _filled, _scanned) = (_offset + dropped, _lettersKept, _scanned - dropped);
        }

        letters.CopyTo(_letters.AsSpan(_filled));
        _filled += letters.Length;
    }

    /// <summary>Ends a record, whose products get the given number.</summary>
    /// <returns>Whether it has any.</returns>
    public bool EndRecord(int record)
    {
        Scan(_filled);
        (_offset, _filled, _scanned) = (0, 0, 0);
        _openSitesOfAssay.Clear();
        return _products.EndRecord(record);
    }

    private void Scan(int end)
    {
        for (int step; (step = Math.Min(SeedFinder.MostLetters, end - _scanned)) > 0; _scanned += step)
        {
            TrySeeds(_seeds.Find(_letters.AsSpan(_scanned, step)));
        }
    }

    /// <summary>A seed may hold an N or reach into the last record. The comparison of the whole site settles that.</summary>
    [MethodImpl(Kernel.Loop)]
    private void TrySeeds(ReadOnlySpan<FoundSeed> seeds)
    {
        foreach ((uint seed, int at) in seeds)
        {
            int seedEnd = _scanned + at + 1;
            foreach (int number in _primers.ProbesWith(seed))
            {
                Probe probe = _primers.Probes[number];
                int start = seedEnd - (probe.FacesLeft ? _primers.SeedLength : probe.Length);
                if (start >= 0 && start + probe.Length <= _filled && probe.MismatchesIn(_letters.AsSpan(start, probe.Length)) is >= 0 and int mismatches)
                {
                    Add(new Site(probe, _offset + start, new ProductEnd(probe.IsReversePrimer, (byte)mismatches)), _offset + seedEnd);
                }
            }
        }
    }

    /// <summary>Keeps a site that faces right, or pairs one that faces left with those that were kept.</summary>
    private void Add(Site site, long scanned)
    {
        if (!_openSitesOfAssay.TryGetValue(site.Probe.Assay, out Queue<Site>? open))
        {
            _openSitesOfAssay[site.Probe.Assay] = open = new Queue<Site>();
        }

        while (open.TryPeek(out Site oldest) && scanned - oldest.Start > _primers.Options.MaxProduct)
        {
            open.Dequeue();
        }

        if (!site.Probe.FacesLeft)
        {
            open.Enqueue(site);
            return;
        }

        foreach (Site left in open)
        {
            long length = site.End - left.Start;
            if (left.End <= site.Start && length <= _primers.Options.MaxProduct)
            {
                _products.Add(site.Probe.Assay, left.Start, _letters.AsSpan((int)(left.Start - _offset), (int)length), left.Binding, site.Binding);
            }
        }
    }

    private readonly record struct Site(Probe Probe, long Start, ProductEnd Binding)
    {
        public long End => Start + Probe.Length;
    }
}
