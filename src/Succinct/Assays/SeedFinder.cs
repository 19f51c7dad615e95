using System.Runtime.CompilerServices;
using Succinct.Bits;

namespace Succinct.Assays;

/// <summary>A seed, and where its last letter lies among those that were given.</summary>
internal readonly record struct FoundSeed(uint Seed, int Last);

/// <summary>Finds the seeds of some primers in letters that come in steps. It is not thread-safe.</summary>
/// <remarks>
/// The table of seeds is too large for the second-level cache. So each two neighbouring seeds are first looked up by the core that
/// they share, in a quarter of the space. Neither loop branches on a lookup, which lets the processor make many at once.
/// </remarks>
internal sealed class SeedFinder(PrimerSet primers)
{
    public const int MostLetters = 1 << 12;

    private readonly FoundSeed[] _pairs = new FoundSeed[MostLetters / 2];
    private readonly FoundSeed[] _seeds = new FoundSeed[MostLetters];
    private readonly uint _mask = (1u << (2 * primers.SeedLength)) - 1;

    /// <summary>The codes of the latest letters, the last in the low bits.</summary>
    private uint _codes;

    /// <summary>The seeds that end in the next letters, from left to right. They are valid until the next call.</summary>
    [MethodImpl(Kernel.Loop)]
    public ReadOnlySpan<FoundSeed> Find(ReadOnlySpan<byte> letters)
    {
        int count = 0;
        foreach ((uint codes, int last) in FindPairs(letters))
        {
            count = Keep(codes >> 2, last - 1, count);
            count = Keep(codes, last, count);
        }

        if (int.IsOddInteger(letters.Length))
        {
            count = Keep(_codes = (_codes << 2) | Probe.CodeOf(letters[^1]), letters.Length - 1, count);
        }

        return _seeds.AsSpan(0, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int BitOf(ulong[] bits, uint index) => (int)(bits[index / 64] >> (int)index) & 1;

    [MethodImpl(Kernel.Loop | MethodImplOptions.NoInlining)]
    private ReadOnlySpan<FoundSeed> FindPairs(ReadOnlySpan<byte> letters)
    {
        (ulong[] isCore, FoundSeed[] pairs, uint codes, uint mask) = (primers.IsCore, _pairs, _codes, _mask);
        int count = 0;
        for (int last = 1; last < letters.Length; last += 2)
        {
            codes = (codes << 4) | (Probe.CodeOf(letters[last - 1]) << 2) | Probe.CodeOf(letters[last]);
            pairs[count] = new FoundSeed(codes, last);
            count += BitOf(isCore, (codes & mask) >> 2);
        }

        _codes = codes;
        return pairs.AsSpan(0, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Keep(uint codes, int last, int count)
    {
        _seeds[count] = new FoundSeed(codes & _mask, last);
        return count + BitOf(primers.IsSeed, codes & _mask);
    }
}
