using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Succinct.Bits;

/// <summary>Writes ranges of bits, and touches no word outside them.</summary>
internal static unsafe class BitCopy
{
    /// <summary>
    /// Sets each target bit from <paramref name="start"/> up to <paramref name="end"/> to the source bit that lies
    /// <paramref name="shift"/> lower. It runs from the top down, so the two may be one array.
    /// </summary>
    /// <remarks>The shift must not be negative. One source word on either side of the range must be readable.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Downwards(ulong* source, long shift, ulong* target, long start, long end)
    {
        if (start >= end)
        {
            return;
        }

        Debug.Assert(shift >= 0 && start >= 0);
        source += -shift >> 6;
        int offset = (int)-shift & 63;
        long word = (end - 1) >> 6, firstWord = start >> 6;
        ulong mask = Word.Lowest((int)end);
        if (word > firstWord)
        {
            Blend(target + word, Word.Window(source[word], source[word + 1], offset), mask);
            for (word--; Vector256.IsHardwareAccelerated && word - 4 >= firstWord; word -= 4)
            {
                Vector256<ulong> lowParts = Vector256.Load(source + word - 3) >>> offset;
                Vector256<ulong> highParts = Vector256.Load(source + word - 2) << 1 << (63 - offset);
                (lowParts | highParts).Store(target + word - 3);
            }

            for (; word > firstWord; word--)
            {
                target[word] = Word.Window(source[word], source[word + 1], offset);
            }

            mask = ulong.MaxValue;
        }

        Blend(target + word, Word.Window(source[word], source[word + 1], offset), mask & ~Word.Below(start));
    }

    /// <summary>Sets <paramref name="width"/> bits from <paramref name="start"/> to a value. The width is from 1 to 64.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(ulong value, ulong* target, long start, int width)
    {
        Debug.Assert(start >= 0 && width is >= 1 and <= 64);
        ulong mask = Word.Lowest(width);
        Blend(target + (start >> 6), value << (int)start, mask << (int)start);
        Blend(target + ((start + width - 1) >> 6), Word.Spill(value, (int)start), Word.Spill(mask, (int)start));
    }

    /// <summary>Overwrites only the bits of a word that a mask selects.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Blend(ulong* word, ulong bits, ulong mask) => *word ^= (*word ^ bits) & mask;
}
