using System.Diagnostics;
using System.Runtime.CompilerServices;
using Succinct.Bits;

namespace Succinct.Index.Sampled.Construction;

/// <summary>Suffix sorting in linear time by induced sorting (SA-IS: Nong, Zhang and Chan 2009).</summary>
/// <remarks>
/// A suffix has type S if it is smaller than the next suffix, and type L otherwise. An S suffix that follows an L is an LMS
/// suffix, here called a seed. Types are not stored. Instead, the sign bit of an entry tells the current pass not to induce
/// from it. The passes have no data-dependent branches, because on genomes those would be unpredictable. An entry that
/// induces nothing does the same work, but writes to a spare slot at index -1.
/// </remarks>
internal static unsafe class InducedSorter
{
    private const int Ahead = 24;

    /// <summary>Sorts the suffixes of a text that is followed by a virtual sentinel, smaller than every symbol.</summary>
    /// <param name="text">The symbols. One symbol before them must be readable.</param>
    /// <param name="length">Their number.</param>
    /// <param name="alphabetSize">One more than the largest symbol.</param>
    /// <param name="suffixes">The result. One slot before it is overwritten, and 32 on either side are read.</param>
    /// <param name="scratch">Memory to use for the buckets if it is large enough.</param>
    public static void Sort(int* text, int length, int alphabetSize, int* suffixes, Span<int> scratch)
    {
        Debug.Assert(length == 0 || (length > 0 && alphabetSize > 0));
        if (length <= 1)
        {
            new Span<int>(suffixes, length).Clear();
            return;
        }

        long bucketSlots = 2 * (alphabetSize + 1L);
        using NativeBuffer<int>? ownBuckets = scratch.Length < bucketSlots ? new NativeBuffer<int>(bucketSlots) : null;
        fixed (int* spare = scratch)
        {
            int* starts = ownBuckets is null ? spare : ownBuckets.Pointer;
            var buckets = new Buckets(starts, starts + alphabetSize + 2, alphabetSize);
            buckets.Count(text, length);
            int seeds = SortSeeds(text, length, suffixes, buckets, ownBuckets is null ? scratch[(int)bucketSlots..] : scratch);
            PlaceSortedSeeds(text, length, suffixes, seeds, buckets);
            InduceL<KeepAll>(text, length, suffixes, buckets.Heads());
            InduceS<KeepAll>(text, length, suffixes, buckets.Tails());
        }
    }

    /// <summary>Leaves the LMS suffixes, sorted, at the array's start, and returns their number.</summary>
    [MethodImpl(Kernel.Loop)]
    private static int SortSeeds(int* text, int length, int* suffixes, Buckets buckets, Span<int> scratch)
    {
        int seeds = ListSeeds(text, length, suffixes + length);
        if (seeds == 0)
        {
            return 0;
        }

        int* reduced = suffixes + length - seeds;
        int names = NameByInduction(text, length, suffixes, seeds, buckets);
        if (names < seeds)
        {
            var middle = new Span<int>(suffixes + seeds, length - (2 * seeds));
            Sort(reduced, seeds, names, suffixes, middle.Length > scratch.Length ? middle : scratch);
        }
        else
        {
            for (int i = 0; i < seeds; i++)
            {
                suffixes[reduced[i]] = i;
            }
        }

        ListSeeds(text, length, suffixes + length);
        for (long i = 0; i < seeds; i++)
        {
            Cache.Hint(reduced + suffixes[i + Ahead]);
            suffixes[i] = reduced[suffixes[i]];
        }

        return seeds;
    }

    /// <summary>Writes the LMS positions, ascending, so that they end at <paramref name="end"/>.</summary>
    [MethodImpl(Kernel.Loop)]
    private static int ListSeeds(int* text, int length, int* end)
    {
        int* next = end - 1;
        long following = text[length - 1];
        long followingIsS = 0;
        for (long i = length - 2; i >= 0; i--)
        {
            long symbol = text[i];
            long isS = OneIfTypeS(symbol, following, followingIsS);
            long followingIsSeed = followingIsS & ~isS;
            *next = (int)i + 1;
            next -= followingIsSeed;
            (following, followingIsS) = (symbol, isS);
        }

        return (int)(end - 1 - next);
    }

    /// <summary>Sorts the LMS substrings, and leaves their ranks in text order at the array's end.</summary>
    [MethodImpl(Kernel.Loop)]
    private static int NameByInduction(int* text, int length, int* suffixes, int seeds, Buckets buckets)
    {
        PlaceUnsortedSeeds(text, length, suffixes, buckets.Tails());
        InduceL<KeepSeeds>(text, length, suffixes, buckets.Heads());
        InduceS<KeepSeeds>(text, length, suffixes, buckets.Tails());
        for (long i = 0, kept = 0; i < length; i++)
        {
            int entry = suffixes[i];
            suffixes[kept] = entry & int.MaxValue;
            kept += OneIfSeed(entry);
        }

        // LMS positions are at least two apart, so position / 2 gives each its own slot.
        int* slots = suffixes + seeds;
        new Span<int>(slots, length - seeds).Clear();
        StoreSeedLengths(text, length, slots);
        int names = 0;
        for (long i = 0, previous = 0, previousLength = 0; i < seeds; i++)
        {
            Cache.Hint(slots + (suffixes[i + Ahead] >> 1));
            Cache.Hint(text + suffixes[i + Ahead]);
            long position = suffixes[i];
            long substringLength = slots[position >> 1];
            names += Differ(text + position, substringLength, text + previous, previousLength);
            slots[position >> 1] = ~(names - 1);
            (previous, previousLength) = (position, substringLength);
        }

        // Names were stored complemented, so the slots that hold one are negative. Those are packed at the array's end.
        int* target = suffixes + length - 1;
        for (int* slot = slots + ((length - 1) >> 1); slot >= slots; slot--)
        {
            int entry = *slot;
            *target = ~entry;
            target += Branchless.MaskIfNegative(entry);
        }

        return names;
    }

    /// <summary>One if two LMS substrings differ, and zero otherwise. A length of zero marks the last, which equals no other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Differ(int* first, long firstLength, int* second, long secondLength)
    {
        if (firstLength != secondLength || firstLength == 0)
        {
            return 1;
        }

        return new ReadOnlySpan<int>(first, (int)firstLength).SequenceEqual(new ReadOnlySpan<int>(second, (int)firstLength)) ? 0 : 1;
    }

    /// <summary>Writes the length of each LMS substring to the slot at half its position, and zero for the last. The slots must be clear.</summary>
    [MethodImpl(Kernel.Loop)]
    private static void StoreSeedLengths(int* text, int length, int* slots)
    {
        long following = text[length - 1];
        long followingIsS = 0;
        long nextSeed = 0;
        for (long i = length - 2; i >= 0; i--)
        {
            long symbol = text[i];
            long isS = OneIfTypeS(symbol, following, followingIsS);
            long seedMask = -(followingIsS & ~isS);
            long substringLength = Branchless.ZeroIfNegative(nextSeed - i);
            slots[(i + 1) >> 1] |= (int)(substringLength & seedMask);
            nextSeed = Branchless.Choose(seedMask, i + 1, nextSeed);
            (following, followingIsS) = (symbol, isS);
        }
    }

    [MethodImpl(Kernel.Loop)]
    private static void PlaceUnsortedSeeds(int* text, int length, int* suffixes, int* tails)
    {
        new Span<int>(suffixes, length).Clear();
        long following = text[length - 1];
        long followingIsS = 0;
        for (long i = length - 2; i >= 0; i--)
        {
            long symbol = text[i];
            long isS = OneIfTypeS(symbol, following, followingIsS);
            long isSeed = followingIsS & ~isS;

            // Anything but a seed goes to bucket -1, and so to the spare slot.
            long maskIfNotSeed = isSeed - 1;
            long bucket = following | maskIfNotSeed;
            suffixes[tails[bucket] -= (int)isSeed] = (int)i + 1;
            (following, followingIsS) = (symbol, isS);
        }
    }

    [MethodImpl(Kernel.Loop)]
    private static void PlaceSortedSeeds(int* text, int length, int* suffixes, int seeds, Buckets buckets)
    {
        new Span<int>(suffixes + seeds, length - seeds).Clear();
        int* tails = buckets.Tails();
        for (long i = seeds - 1; i >= 0; i--)
        {
            Cache.Hint(text + suffixes[i - Ahead]);
            int position = suffixes[i];
            suffixes[i] = 0;
            suffixes[--tails[text[position]]] = position;
        }
    }

    /// <summary>Scans forwards, and puts the L suffix that precedes each positive entry at the head of its bucket.</summary>
    [MethodImpl(Kernel.Loop)]
    private static void InduceL<TPass>(int* text, int length, int* suffixes, int* heads)
        where TPass : struct
    {
        long last = text[length - 1];
        suffixes[heads[last]++] = (length - 1) | SignIfLess(text[length - 2], last);
        for (int* slot = suffixes, end = suffixes + length; slot < end; slot++)
        {
            Cache.Hint(text + (slot[Ahead] & int.MaxValue));
            long entry = *slot;
            long induces = Branchless.MaskIfPositive(entry);

            // The S pass induces from exactly the entries that this pass skips. When sorting seeds, the others are erased.
            *slot = typeof(TPass) == typeof(KeepAll) ? (int)entry ^ int.MinValue : (int)(entry & ~induces) & int.MaxValue;
            long position = (entry - 1) & induces;
            long symbol = text[position];
            int* head = heads + BucketOrSpare(symbol, induces);
            long target = *head;
            *head = (int)(target - induces);
            Debug.Assert(target >= -1 && target < length);
            suffixes[target] = (int)position | SignIfLess(text[position - 1], symbol);
        }
    }

    /// <summary>Scans backwards, and puts the S suffix that precedes each positive entry at the tail of its bucket.</summary>
    [MethodImpl(Kernel.Loop)]
    private static void InduceS<TPass>(int* text, int length, int* suffixes, int* tails)
        where TPass : struct
    {
        for (int* slot = suffixes + length - 1; slot >= suffixes; slot--)
        {
            Cache.Hint(text + (slot[-Ahead] & int.MaxValue));
            long entry = *slot;
            long induces = Branchless.MaskIfPositive(entry);
            if (typeof(TPass) == typeof(KeepAll))
            {
                *slot = (int)entry & int.MaxValue;
            }

            long position = (entry - 1) & induces;
            long symbol = text[position];
            int* tail = tails + BucketOrSpare(symbol, induces);
            long target = *tail + induces;
            *tail = (int)target;
            Debug.Assert(target >= -1 && target < length);
            suffixes[target] = (int)position | SignIfLess(symbol, text[position - 1]);
        }
    }

    /// <summary>A suffix has type S if its symbol is smaller than the following one, or equal to it with an S suffix following.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long OneIfTypeS(long symbol, long following, long followingIsS) => Branchless.OneIfNegative(symbol - following - followingIsS);

    /// <summary>After the <see cref="KeepSeeds"/> passes, a seed is an entry with the sign bit set and a position other than zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint OneIfSeed(int entry) => (uint)(entry & (entry - 1)) >> 31;

    /// <summary>The symbol's bucket if the mask is set, and otherwise bucket -1, whose cursor points at the spare slot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long BucketOrSpare(long symbol, long mask) => symbol | ~mask;

    /// <summary>The sign bit alone if the first symbol is the smaller, and otherwise zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int SignIfLess(long first, long second) => (int)(first - second) & int.MinValue;

    /// <summary>The passes that yield the suffix array.</summary>
    private struct KeepAll;

    /// <summary>The passes that sort LMS substrings, and leave only those negative.</summary>
    private struct KeepSeeds;

    /// <summary>Each symbol's share of the array. Cursor -1 points at the spare slot.</summary>
    private readonly struct Buckets(int* starts, int* cursors, int alphabetSize)
    {
        [MethodImpl(Kernel.Loop)]
        public void Count(int* text, int length)
        {
            new Span<int>(starts, alphabetSize + 1).Clear();
            for (long i = 0; i < length; i++)
            {
                Debug.Assert((ulong)text[i] < (ulong)alphabetSize);
                starts[text[i] + 1]++;
            }

            for (long symbol = 0; symbol < alphabetSize; symbol++)
            {
                starts[symbol + 1] += starts[symbol];
            }
        }

        public int* Heads() => Reset(starts);

        public int* Tails() => Reset(starts + 1);

        private int* Reset(int* source)
        {
            new Span<int>(source, alphabetSize).CopyTo(new Span<int>(cursors, alphabetSize));
            cursors[-1] = -1;
            return cursors;
        }
    }
}
