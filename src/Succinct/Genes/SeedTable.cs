using System.Numerics;
using System.Runtime.CompilerServices;
using Succinct.Bits;

namespace Succinct.Genes;

/// <summary>Sequences to align with, which are called targets, and the places of their seeds. Any number of threads may read it.</summary>
/// <remarks>
/// A seed is four to seven digits of four bits, as many as make a chance match unlikely. A digit is one residue, or two bases of
/// three: alleles of a gene differ most in the third base of their codons. The longest seed spans 20 bases or 7 residues.
/// Places are listed by the first bits of their seeds, and a bit for each whole seed answers most searches from the cache.
/// </remarks>
internal sealed class SeedTable
{
    private const int DigitBits = 4, FewestDigits = 4, MostDigits = 7;
    private const int BlockBits = 6;

    private readonly int[] _starts;
    private readonly int[] _targetOfBlock;
    private readonly ulong[] _isSeed;
    private readonly int[] _firstOfBucket;
    private readonly int[] _places;
    private readonly int _digits = FewestDigits;
    private readonly int _bucketShift;

    public SeedTable(GeneAlphabet alphabet, IReadOnlyList<byte[]> targets)
    {
        (Alphabet, _starts) = (alphabet, new int[targets.Count + 1]);
        for (int target = 0; target < targets.Count; target++)
        {
            _starts[target + 1] = checked(_starts[target] + targets[target].Length);
        }

        (Codes, _targetOfBlock) = (new byte[_starts[^1]], new int[(_starts[^1] >> BlockBits) + 1]);
        for (int target = targets.Count - 1; target >= 0; target--)
        {
            alphabet.Encode(targets[target], Codes.AsSpan(_starts[target]), GeneAlphabet.BreakInTarget);
            _targetOfBlock.AsSpan((_starts[target] >> BlockBits)..((_starts[target + 1] >> BlockBits) + 1)).Fill(target);
        }

        while (_digits < MostDigits && 1L << (DigitBits * _digits) < 2L * Codes.Length)
        {
            _digits++;
        }

        int seedBits = DigitBits * _digits;
        _bucketShift = Math.Max(0, seedBits - BitOperations.Log2((uint)Codes.Length));
        (_isSeed, _firstOfBucket) = (new ulong[1 << (seedBits - 6)], new int[(1 << (seedBits - _bucketShift)) + 1]);
        _places = ListPlaces();
    }

    public GeneAlphabet Alphabet { get; }

    /// <summary>The targets, one after another.</summary>
    public byte[] Codes { get; }

    public int TargetCount => _starts.Length - 1;

    /// <summary>The letters from a seed's first to its last.</summary>
    public int SeedSpan => Alphabet.IsDna ? (3 * _digits) - 1 : _digits;

    public int StartOf(int target) => _starts[target];

    public ReadOnlySpan<byte> CodesOf(int target) => Codes.AsSpan(_starts[target], _starts[target + 1] - _starts[target]);

    public int TargetAt(int place)
    {
        int target = _targetOfBlock[place >> BlockBits];
        while (_starts[target + 1] <= place)
        {
            target++;
        }

        return target;
    }

    /// <summary>Gives the seed that starts at each letter. Zeros stand in for the letters past the end.</summary>
    [MethodImpl(Kernel.Loop)]
    public void SeedsOf(ReadOnlySpan<byte> codes, Span<int> seeds)
    {
        int top = DigitBits * (_digits - 1), after = 0, second = 0, third = 0;
        if (Alphabet.IsDna)
        {
            for (int i = codes.Length - 1, next = 0; i >= 0; next = codes[i--] & 3)
            {
                (after, second, third) = (((((codes[i] & 3) << 2) | next) << top) | (third >> DigitBits), after, second);
                seeds[i] = after;
            }
        }
        else
        {
            for (int i = codes.Length - 1; i >= 0; i--)
            {
                seeds[i] = after = ((codes[i] & 15) << top) | (after >> DigitBits);
            }
        }
    }

    /// <summary>Keeps the offsets whose seeds some target has, and starts to load their places.</summary>
    /// <returns>How many are kept.</returns>
    [MethodImpl(Kernel.Loop)]
    public int KeepKnown(ReadOnlySpan<int> seeds, Span<int> offsets)
    {
        int kept = 0;
        foreach (int offset in offsets)
        {
            offsets[kept] = offset;
            kept += (int)(_isSeed[seeds[offset] >> 6] >> seeds[offset]) & 1;
        }

        // These loops have no branch to mispredict, so their cache misses overlap.
        Span<int> ahead = stackalloc int[kept];
        for (int i = 0; i < kept; i++)
        {
            ahead[i] = _firstOfBucket[seeds[offsets[i]] >> _bucketShift];
        }

        for (int i = 0; i < kept; i++)
        {
            ahead[i] = _places[ahead[i]];
        }

        for (int i = 0; i < kept; i++)
        {
            ahead[i] = Codes[ahead[i]];
        }

        return kept;
    }

    /// <summary>The places of a seed, among those of a few others.</summary>
    public ReadOnlySpan<int> PlacesOf(int seed) => PlacesBetween(seed, seed);

    /// <summary>The same for a string that is too short for a whole seed.</summary>
    public ReadOnlySpan<int> PlacesOfPrefix(int seed, int letters)
    {
        int knownBits = Alphabet.BitsPerLetter * (Alphabet.IsDna ? letters - (letters / 3) : letters);
        return PlacesBetween(seed, seed | ((1 << ((DigitBits * _digits) - knownBits)) - 1));
    }

    private ReadOnlySpan<int> PlacesBetween(int least, int most) =>
        _places.AsSpan(_firstOfBucket[least >> _bucketShift].._firstOfBucket[(most >> _bucketShift) + 1]);

    [MethodImpl(Kernel.Loop)]
    private int[] ListPlaces()
    {
        int[] seeds = new int[Codes.Length];
        SeedsOf(Codes, seeds);
        for (int place = 0; place < seeds.Length; place++)
        {
            if (Codes[place] != GeneAlphabet.BreakInTarget)
            {
                _firstOfBucket[seeds[place] >> _bucketShift]++;
                _isSeed[seeds[place] >> 6] |= 1UL << seeds[place];
            }
        }

        for (int bucket = 1; bucket < _firstOfBucket.Length; bucket++)
        {
            _firstOfBucket[bucket] += _firstOfBucket[bucket - 1];
        }

        int[] places = new int[_firstOfBucket[^1]];
        for (int place = seeds.Length - 1; place >= 0; place--)
        {
            if (Codes[place] != GeneAlphabet.BreakInTarget)
            {
                places[--_firstOfBucket[seeds[place] >> _bucketShift]] = place;
            }
        }

        return places;
    }
}
