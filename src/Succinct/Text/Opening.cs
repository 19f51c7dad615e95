using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Succinct.Bits;

namespace Succinct.Text;

/// <summary>The first bases of a string, packed as <see cref="Bases"/> reads them, with zeros after them.</summary>
/// <remarks>Reading a string from a parse takes a chain of cache misses. So a result carries these from the traversal to its sorter and its writer.</remarks>
[InlineArray(Words)]
internal struct Opening
{
    public const int MostBases = Words * Bases.PerWord;

    private const int Words = 4;

    /// <summary>The four letters of each byte.</summary>
    private static readonly uint[] Spellings =
        [.. Enumerable.Range(0, 256).Select(codes => MemoryMarshal.Read<uint>([.. Enumerable.Range(0, 4).Select(i => "ACGT"u8[(codes >> (2 * i)) & 3])]))];

    private ulong _word;

    /// <summary>Orders two strings by some of their first bases, at most <see cref="MostBases"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Compare(in Opening first, in Opening second, int count)
    {
        for (int word = 0; word < Words; word++)
        {
            if (first[word] != second[word])
            {
                int bit = BitOperations.TrailingZeroCount(first[word] ^ second[word]) & ~1;
                return (word * Bases.PerWord) + (bit >> 1) < count ? (int)((first[word] >> bit) & 3) - (int)((second[word] >> bit) & 3) : 0;
            }
        }

        return 0;
    }

    /// <summary>Writes whole words of packed bases as letters.</summary>
    public static void Spell(ReadOnlySpan<ulong> words, Span<byte> letters)
    {
        ReadOnlySpan<byte> codes = MemoryMarshal.AsBytes(words);
        Span<uint> spelt = MemoryMarshal.Cast<byte, uint>(letters);
        for (int i = 0; i < codes.Length; i++)
        {
            spelt[i] = Spellings[codes[i]];
        }
    }

    /// <summary>Puts up to a word of bases where there are still zeros. They must end within <see cref="MostBases"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Put(int offset, ulong bases)
    {
        (int word, int bit) = (offset / Bases.PerWord, 2 * (offset % Bases.PerWord));
        this[word] |= bases << bit;
        this[(word + 1) % Words] |= Word.Spill(bases, bit);
    }
}
