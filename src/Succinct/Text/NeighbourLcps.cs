using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Succinct.Bits;

namespace Succinct.Text;

/// <summary>Compares each of some suffixes of DNA with the one before it, where most share only a few windows.</summary>
/// <remarks>
/// A loop over one pair's windows would end at a branch that cannot be predicted. So each round compares one window of every pair
/// that still agrees, and packs those that go on agreeing into the next round's list.
/// </remarks>
internal static unsafe class NeighbourLcps
{
    private const int Width = PackedText.WideWindowBases;

    /// <param name="text">The text.</param>
    /// <param name="before">The suffix before the first.</param>
    /// <param name="positions">The suffixes, a burst at most.</param>
    /// <param name="lcps">For each the most letters to compare, which must lie within both suffixes' strands. It gets those that agree.</param>
    /// <param name="count">Their number.</param>
    [MethodImpl(Kernel.Loop)]
    [SkipLocalsInit]
    public static void Find(PackedText text, long before, long* positions, int* lcps, int count)
    {
        Debug.Assert(count <= Cache.Burst && text.BitsPerLetter == 2);
        long* starts = stackalloc long[Cache.Burst + 1];
        int* agreed = stackalloc int[Cache.Burst], pairs = stackalloc int[Cache.Burst];
        starts[0] = before;
        for (int i = 0; i < count; i++)
        {
            text.Prefetch(starts[i + 1] = positions[i]);
            text.Prefetch(positions[i] + Width);
            pairs[i] = i;
        }

        Vector128<ulong> previous = text.WideWindow(before);
        for (int i = 0; i < count; i++)
        {
            Vector128<ulong> window = text.WideWindow(positions[i]);
            (agreed[i], previous) = (Agreement(previous, window), window);
        }

        for (long compared = Width, left = count; (left = KeepAgreeing(pairs, left, agreed, lcps, compared)) > 0; compared += Width)
        {
            for (long i = 0; i < left; i++)
            {
                long pair = pairs[i];
                agreed[pair] += Agreement(text.WideWindow(starts[pair] + compared), text.WideWindow(starts[pair + 1] + compared));
            }
        }

        for (int i = 0; i < count; i++)
        {
            lcps[i] = Branchless.Smaller(lcps[i], agreed[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Agreement(Vector128<ulong> first, Vector128<ulong> second)
    {
        Vector128<ulong> differences = first ^ second;
        int low = BitOperations.TrailingZeroCount(differences[0]), high = BitOperations.TrailingZeroCount(differences[1]);
        return (low + (high & -(low >> 6))) >> 1;
    }

    /// <summary>Keeps the pairs that agree in all the letters so far, and have more.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long KeepAgreeing(int* pairs, long count, int* agreed, int* limits, long compared)
    {
        long kept = 0;
        for (long i = 0; i < count; i++)
        {
            int pair = pairs[kept] = pairs[i];
            kept += Branchless.OneIfLess(compared - 1, Branchless.Smaller(agreed[pair], limits[pair] - 1));
        }

        return kept;
    }
}
