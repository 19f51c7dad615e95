using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using Succinct.Bits;

namespace Succinct.Text;

/// <summary>Reads DNA that is packed at two bits a base, with the first base of each word in its low bits.</summary>
/// <remarks>One word on either side of the bases must be readable.</remarks>
internal static unsafe class Bases
{
    public const int PerWord = 32;

    /// <summary>The complement of a base as a capital letter. The low four bits of A, C, T, G and N are 1, 3, 4, 7 and 14.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static byte ComplementOf(byte letter) => "NTNGANNCNNNNNNNN"u8[letter & 15];

    /// <summary>The 32 bases from a position on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong From(ulong* words, long position) => Word.Window(words[position >> 5], words[(position >> 5) + 1], 2 * (int)position);

    /// <summary>The reverse complement of the 32 bases that end before a position.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Before(ulong* words, long end) => Reverse(~From(words, end - PerWord));

    /// <summary>Keeps the first <paramref name="count"/> bases of a word, which must be at least one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong First(ulong word, long count) => word & Word.Lowest(2 * Branchless.Smaller((int)count, PerWord));

    /// <summary>Puts a word's bases in the opposite order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Reverse(ulong word)
    {
        word = BinaryPrimitives.ReverseEndianness(word);
        word = ((word >> 4) & 0x0F0F0F0F0F0F0F0F) | ((word & 0x0F0F0F0F0F0F0F0F) << 4);
        return ((word >> 2) & 0x3333333333333333) | ((word & 0x3333333333333333) << 2);
    }

    public static int WordsFor(int bases) => (int)((bases + (PerWord - 1L)) / PerWord);
}
