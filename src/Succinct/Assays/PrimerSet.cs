using System.Numerics;
using System.Runtime.CompilerServices;
using Succinct.Basics;

namespace Succinct.Assays;

/// <summary>The primers of some assays, with a table that leads from a few bases of a record to the primers that may end there.</summary>
/// <remarks>
/// A <i>seed</i> is the last twelve bases of a site. With two mismatches and three exact bases, a primer has 352 seeds of the 17 million
/// there are. One bit for each says whether any primer has it, so a scan costs about the same for one assay as for a hundred.
/// Any number of threads may read it.
/// </remarks>
internal sealed class PrimerSet
{
    private const int LongestSeed = 12;
    private const int MostAssays = 100_000;
    private const long MostSeeds = 64_000_000;

    /// <summary>A primer that random sequence matches this often amplifies any genome in hundreds of places.</summary>
    private const double HighestChance = 1e-3;

    /// <summary>The seeds before each word of <see cref="IsSeed"/>.</summary>
    private readonly int[] _ranks;

    /// <summary>Where the probes of each seed start in <see cref="_probesBySeed"/>, by the seed's rank.</summary>
    private readonly int[] _starts;
    private readonly int[] _probesBySeed;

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

        IsSeed = new ulong[Math.Max(1, (1 << (2 * SeedLength)) / 64)];
        IsCore = new ulong[Math.Max(1, IsSeed.Length / 4)];
        ForEachSeed((_, seed) =>
        {
            Set(IsSeed, seed);
            Set(IsCore, seed >> 2);
            Set(IsCore, seed & ((1u << (2 * (SeedLength - 1))) - 1));
        });
        int seeds = 0;
        _ranks = Array.ConvertAll(IsSeed, word => (seeds += BitOperations.PopCount(word)) - BitOperations.PopCount(word));

        // A counting sort: each seed's probes are counted, and then filled in from their end.
        _starts = new int[seeds + 1];
        ForEachSeed((_, seed) => _starts[RankOf(seed)]++);
        for (int rank = 1; rank < _starts.Length; rank++)
        {
            _starts[rank] += _starts[rank - 1];
        }

        _probesBySeed = new int[_starts[^1]];
        ForEachSeed((probe, seed) => _probesBySeed[--_starts[RankOf(seed)]] = probe);
    }

    public Assay[] Assays { get; }

    public PcrOptions Options { get; }

    public Probe[] Probes { get; }

    public int SeedLength { get; }

    public int LongestPrimer { get; }

    /// <summary>A bit for each string of <see cref="SeedLength"/> bases.</summary>
    public ulong[] IsSeed { get; }

    /// <summary>A bit for each string of one base fewer, which is set where a seed starts or ends with it.</summary>
    public ulong[] IsCore { get; }

    /// <summary>The numbers of the probes that have a seed, which must be one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> ProbesWith(uint seed)
    {
        int rank = RankOf(seed);
        return _probesBySeed.AsSpan(_starts[rank], _starts[rank + 1] - _starts[rank]);
    }

    private static void Set(ulong[] bits, uint index) => bits[index / 64] |= 1UL << (int)index;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int RankOf(uint seed) => _ranks[seed / 64] + BitOperations.PopCount(IsSeed[seed / 64] & ((1UL << (int)seed) - 1));

    private void ForEachSeed(Action<int, uint> take)
    {
        foreach ((int number, Probe probe) in Probes.Index())
        {
            probe.ForEachSeed(SeedLength, seed => take(number, seed));
        }
    }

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
