using System.Runtime.CompilerServices;
using Succinct.Basics;

namespace Succinct.Assays;

/// <summary>The primers of some assays, with a table that leads from a few bases of a record to the primers that may end there.</summary>
/// <remarks>
/// A <i>seed</i> is the last twelve bases of a site. With two mismatches and three exact bases, a primer has 352 seeds of the 17 million
/// there are. One bit for each says whether any primer has it, so a scan costs one lookup for each base, however many primers there are.
/// Any number of threads may read it.
/// </remarks>
internal sealed class PrimerSet
{
    private const int LongestSeed = 12;
    private const int MostAssays = 100_000;
    private const long MostSeeds = 64_000_000;

    /// <summary>A primer that random sequence matches this often amplifies any genome in hundreds of places.</summary>
    private const double HighestChance = 1e-3;

    /// <summary>Where the entries of each word of <see cref="IsSeed"/> start.</summary>
    private readonly int[] _starts;

    /// <summary>A probe's number above the low six bits of one of its seeds.</summary>
    private readonly int[] _entries;

    /// <exception cref="UsageException">There is no assay, or there are too many, or a primer matches nearly everywhere.</exception>
    public PrimerSet(Assay[] assays, PcrOptions options)
    {
        options.Check();
        if (assays.Length is 0 or > MostAssays)
        {
            throw new UsageException($"There are {Wording.Number(assays.Length)} assays. Give from 1 to {Wording.Number(MostAssays)}.");
        }

        (Assays, Options) = (assays, options);
        Probes = [.. from assay in assays.Index()
                     from isReverse in (bool[])[false, true]
                     from facesLeft in (bool[])[false, true]
                     select new Probe(assay.Index, isReverse ? assay.Item.Reverse : assay.Item.Forward, isReverse, facesLeft, options)];
        (SeedLength, LongestPrimer) = (Math.Min(LongestSeed, Probes.Min(probe => probe.Length)), Probes.Max(probe => probe.Length));
        RefuseVaguePrimers();

        // A counting sort: each word's entries are counted, and then filled from their end.
        IsSeed = new ulong[Math.Max(1, (1 << (2 * SeedLength)) / 64)];
        _starts = new int[IsSeed.Length + 1];
        Array.ForEach(Probes, probe => probe.ForEachSeed(SeedLength, seed => _starts[seed / 64]++));
        for (int word = 1; word < _starts.Length; word++)
        {
            _starts[word] += _starts[word - 1];
        }

        _entries = new int[_starts[^1]];
        foreach ((int number, Probe probe) in Probes.Index())
        {
            probe.ForEachSeed(SeedLength, seed =>
            {
                IsSeed[seed / 64] |= 1UL << (int)(seed % 64);
                _entries[--_starts[seed / 64]] = (number * 64) + (int)(seed % 64);
            });
        }

        for (int word = 0; word < IsSeed.Length; word++)
        {
            _entries.AsSpan(_starts[word].._starts[word + 1]).Sort(static (one, other) => (one % 64) - (other % 64));
        }
    }

    public Assay[] Assays { get; }

    public PcrOptions Options { get; }

    public Probe[] Probes { get; }

    public int SeedLength { get; }

    public int LongestPrimer { get; }

    /// <summary>A bit for each string of <see cref="SeedLength"/> bases.</summary>
    public ulong[] IsSeed { get; }

    /// <summary>The entries of a seed. <see cref="ProbeOf"/> reads them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> EntriesOf(uint seed)
    {
        ReadOnlySpan<int> ofWord = _entries.AsSpan(_starts[seed / 64].._starts[(seed / 64) + 1]);
        int start = 0;
        while (ofWord[start] % 64 != seed % 64)
        {
            start++;
        }

        int end = start + 1;
        while (end < ofWord.Length && ofWord[end] % 64 == seed % 64)
        {
            end++;
        }

        return ofWord[start..end];
    }

    public Probe ProbeOf(int entry) => Probes[entry / 64];

    private void RefuseVaguePrimers()
    {
        if (Array.Find(Probes, probe => probe.ChanceOfMatch(probe.Length) > HighestChance) is { } vague)
        {
            throw new UsageException(
                $"The {(vague.IsReversePrimer ? "reverse" : "forward")} primer of {Wording.Quote(Assays[vague.Assay].Name)} would match nearly everywhere: "
                + $"once in {Wording.Count((long)Math.Round(1 / vague.ChanceOfMatch(vague.Length)), "random base")}. "
                + "Give a longer primer, fewer ambiguous letters or fewer --mismatches.");
        }

        if (Probes.Sum(probe => probe.ChanceOfMatch(SeedLength)) * (1 << (2 * SeedLength)) > MostSeeds)
        {
            throw new UsageException($"Together, the primers of these {Wording.Count(Assays.Length, "assay")} would match nearly everywhere at their 3' ends. "
                + "Give fewer assays at a time, fewer --mismatches or a longer --exact-end.");
        }
    }
}
