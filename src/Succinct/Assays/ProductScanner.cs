using System.Runtime.CompilerServices;
using Succinct.Bits;

namespace Succinct.Assays;

/// <summary>Finds the products in one piece of a record after another. It is not thread-safe.</summary>
internal sealed class ProductScanner(PrimerSet primers, ProductList products)
{
    private readonly SeedFinder _seeds = new(primers);
    private readonly Dictionary<int, Queue<Site>> _openSitesOfAssay = [];
    private int _repeated;

    public ProductList Products => products;

    /// <param name="record">Tells the piece's record from all others.</param>
    /// <param name="start">Where the piece starts in it.</param>
    /// <param name="repeated">How many of its first letters ended the piece before. The products within them were found there.</param>
    /// <param name="letters">Each that is no base counts as an N.</param>
    public void Scan(long record, long start, int repeated, ReadOnlySpan<byte> letters)
    {
        _repeated = repeated;
        for (int scanned = 0, step; (step = Math.Min(SeedFinder.MostLetters, letters.Length - scanned)) > 0; scanned += step)
        {
            TrySeeds(_seeds.Find(letters.Slice(scanned, step)), letters, scanned);
        }

        _openSitesOfAssay.Clear();
        products.EndPiece(record, start);
    }

    /// <summary>A seed may hold an N or reach into the last piece. The comparison of the whole site settles that.</summary>
    [MethodImpl(Kernel.Loop)]
    private void TrySeeds(ReadOnlySpan<FoundSeed> seeds, ReadOnlySpan<byte> letters, int scanned)
    {
        foreach ((uint seed, int at) in seeds)
        {
            int seedEnd = scanned + at + 1;
            foreach (int number in primers.ProbesWith(seed))
            {
                Probe probe = primers.Probes[number];
                int start = seedEnd - (probe.FacesLeft ? primers.SeedLength : probe.Length);
                if (start >= 0 && start + probe.Length <= letters.Length && probe.MismatchesIn(letters.Slice(start, probe.Length)) is >= 0 and int mismatches)
                {
                    Add(new Site(probe, start, new ProductEnd(probe.IsReversePrimer, (byte)mismatches)), seedEnd, letters);
                }
            }
        }
    }

    /// <summary>Keeps a site that faces right, or pairs one that faces left with those that were kept.</summary>
    private void Add(Site site, int scanned, ReadOnlySpan<byte> letters)
    {
        if (!_openSitesOfAssay.TryGetValue(site.Probe.Assay, out Queue<Site>? open))
        {
            _openSitesOfAssay[site.Probe.Assay] = open = new Queue<Site>();
        }

        while (open.TryPeek(out Site oldest) && scanned - oldest.Start > primers.Options.MaxProduct)
        {
            open.Dequeue();
        }

        if (!site.Probe.FacesLeft)
        {
            open.Enqueue(site);
        }
        else if (site.End > _repeated)
        {
            foreach (Site left in open)
            {
                if (left.End <= site.Start && site.End - left.Start <= primers.Options.MaxProduct)
                {
                    products.Add(site.Probe.Assay, left.Start, letters[left.Start..site.End], left.Binding, site.Binding);
                }
            }
        }
    }

    private readonly record struct Site(Probe Probe, int Start, ProductEnd Binding)
    {
        public int End => Start + Probe.Length;
    }
}
