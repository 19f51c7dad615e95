using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using Succinct.Text;

namespace Succinct.Assays;

/// <summary>A primer as the given strand of a record would show it: as it is, or as its reverse complement, which faces left.</summary>
internal sealed class Probe
{
    private static readonly byte[] BaseOfLetter =
        [.. Enumerable.Range(0, 256).Select(letter => PrimerSpelling.BasesOf((char)letter)).Select(bases => (byte)(int.IsPow2(bases) ? bases : 0))];

    /// <summary>The bases that each place may have, from left to right.</summary>
    private readonly byte[] _bases;
    private readonly int _mismatches;
    private readonly int _exactEnd;

    /// <summary>The codes of the eight bases at the 5′ end, placed as in a word of letters, and the bits of those that are not ambiguous.</summary>
    private readonly (ulong Codes, ulong Known) _tail;

    public Probe(int assay, string primer, bool isReversePrimer, bool facesLeft, PcrOptions options)
    {
        (Assay, IsReversePrimer, FacesLeft, _mismatches, _exactEnd) = (assay, isReversePrimer, facesLeft, options.Mismatches, options.ExactEnd);
        IEnumerable<int> bases = primer.Select(PrimerSpelling.BasesOf);
        _bases = [.. (facesLeft ? bases.Reverse().Select(PrimerSpelling.Complement) : bases).Select(set => (byte)set)];
        for (int i = 0; i < sizeof(ulong) && Length >= sizeof(ulong); i++)
        {
            if (_bases[TailStart + i] is var set && byte.IsPow2(set))
            {
                _tail.Codes |= (ulong)CodeOf((byte)PrimerSpelling.CodeOf(set)) << ((8 * i) + 1);
                _tail.Known |= 3UL << ((8 * i) + 1);
            }
        }
    }

    public int Assay { get; }

    public bool IsReversePrimer { get; }

    public bool FacesLeft { get; }

    public int Length => _bases.Length;

    private int TailStart => FacesLeft ? Length - sizeof(ulong) : 0;

    /// <summary>A base as its bit in <see cref="PrimerSpelling.BasesOf"/>; zero for N and all else that breaks a sequence.</summary>
    public static int BaseOf(byte letter) => BaseOfLetter[letter];

    /// <summary>Two bits of ASCII that tell the four bases apart in either case, with U as T. Other letters get one of the same codes.</summary>
    public static uint CodeOf(byte letter) => (uint)(letter >> 1) & 3;

    /// <returns>The substitutions in a stretch of the primer's length, or -1 if it is no site.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int MismatchesIn(ReadOnlySpan<byte> letters)
    {
        if (_tail.Known != 0 && MismatchesInTail(letters) > _mismatches)
        {
            return -1;
        }

        int mismatches = 0;
        for (int place = 0; place < _bases.Length; place++)
        {
            int found = BaseOf(letters[place]);
            if ((found & _bases[place]) == 0 && (found == 0 || IsExact(place) || ++mismatches > _mismatches))
            {
                return -1;
            }
        }

        return mismatches;
    }

    /// <summary>The chance that some random bases are a site, or the part of one at its 3′ end.</summary>
    public double ChanceOfMatch(int bases)
    {
        // The chance of each number of mismatches so far.
        double[] chances = new double[_mismatches + 1];
        chances[0] = 1;
        for (int place = FirstPlaceOfEnd(bases), end = place + bases; place < end; place++)
        {
            double match = BitOperations.PopCount(_bases[place]) / 4.0;
            for (int count = _mismatches; count >= 0; count--)
            {
                chances[count] = (chances[count] * match) + (count == 0 || IsExact(place) ? 0 : chances[count - 1] * (1 - match));
            }
        }

        return chances.Sum();
    }

    /// <summary>Calls back once with the codes of each string that a site may have at its 3′ end. The leftmost base is in the high bits.</summary>
    public void ForEachSeed(int bases, Action<uint> take)
    {
        int end = FirstPlaceOfEnd(bases) + bases;
        void Extend(uint seed, int place, int mismatchesLeft)
        {
            if (place == end)
            {
                take(seed);
                return;
            }

            foreach (byte letter in "ACGT"u8)
            {
                bool matches = (BaseOf(letter) & _bases[place]) != 0;
                if (matches || (mismatchesLeft > 0 && !IsExact(place)))
                {
                    Extend((seed << 2) | CodeOf(letter), place + 1, mismatchesLeft - (matches ? 0 : 1));
                }
            }
        }

        Extend(0, end - bases, _mismatches);
    }

    /// <summary>Compares the end that is farthest from the seed in one step. That rejects nearly every chance seed, so the branch is predicted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int MismatchesInTail(ReadOnlySpan<byte> letters)
    {
        ulong differing = (BinaryPrimitives.ReadUInt64LittleEndian(letters[TailStart..]) ^ _tail.Codes) & _tail.Known;
        return BitOperations.PopCount((differing | (differing >> 1)) & 0x0202020202020202);
    }

    private int FirstPlaceOfEnd(int bases) => FacesLeft ? 0 : Length - bases;

    private bool IsExact(int place) => (FacesLeft ? place : Length - 1 - place) < _exactEnd;
}
