using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using Succinct.Bits;

namespace Succinct.Index.Sampled.Construction;

/// <summary>Names LMS substrings through a hash table, where few of them are distinct.</summary>
/// <remarks>
/// DNA has only some thousands of distinct LMS substrings however long it is. In a cohort, those of the deeper levels of the
/// recursion repeat too. One scan and a small sort then replace two induction passes and a comparison of neighbours.
/// </remarks>
internal static unsafe class SeedDictionary<TSymbol>
    where TSymbol : unmanaged, IBinaryInteger<TSymbol>
{
    /// <summary>Gives up once more than one substring in this many is new.</summary>
    private const int SeedsPerName = 32;

    /// <summary>Gives up after this many probes for one substring, so that no input makes probing quadratic.</summary>
    private const int LongestProbe = 256;

    /// <summary>2^64 divided by the golden ratio. The high bits of a product with it are a good hash.</summary>
    private const ulong FibonacciMultiplier = 0x9E3779B97F4A7C15;

    /// <summary>Replaces LMS positions by the ranks of their substrings.</summary>
    /// <param name="text">The symbols, with eight readable bytes after them.</param>
    /// <param name="length">Their number.</param>
    /// <param name="seeds">The positions, ascending.</param>
    /// <param name="count">Their number.</param>
    /// <param name="scratch">As many free slots as there are positions.</param>
    /// <returns>The number of distinct substrings, or zero where there are too many. The positions are lost either way.</returns>
    [MethodImpl(Kernel.Loop)]
    public static int TryName(TSymbol* text, int length, int* seeds, int count, int* scratch)
    {
        int mostNames = count / SeedsPerName;
        if (mostNames < 2)
        {
            return 0;
        }

        // The table is at most half full, and with the entries it fills at most three eighths of the scratch.
        int tableBits = Word.WidthOf(mostNames) + 1;
        int* table = scratch;
        var entries = (Entry*)(table + (1 << tableBits));
        Debug.Assert((int*)(entries + mostNames + 1) + mostNames + 1 <= scratch + count);
        new Span<int>(table, 1 << tableBits).Clear();
        int names = 0;
        for (long i = 0; i < count - 1; i++)
        {
            int start = seeds[i];
            int size = seeds[i + 1] - start + 1;
            ulong key = KeyOf((byte*)(text + start), (long)size * sizeof(TSymbol));
            ulong slot = Word.HighBits((key + (ulong)size) * FibonacciMultiplier, tableBits);
            int name;
            for (int probes = 0; (name = table[slot] - 1) >= 0 && !entries[name].Holds(text, key, start, size); probes++)
            {
                if (probes == LongestProbe)
                {
                    return 0;
                }

                slot = (slot + 1) & Word.Lowest(tableBits);
            }

            if (name < 0)
            {
                if (names == mostNames)
                {
                    return 0;
                }

                entries[name = names] = new Entry(key, start, size);
                table[slot] = ++names;
            }

            seeds[i] = name;
        }

        // The last substring ends in the virtual sentinel, and equals no other.
        entries[names] = new Entry(0, seeds[count - 1], length - seeds[count - 1]);
        seeds[count - 1] = names++;
        Rank(text, entries, names, table);
        for (long i = 0; i < count; i++)
        {
            seeds[i] = table[seeds[i]];
        }

        return names;
    }

    /// <summary>The bytes themselves where they fit, else a hash of them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong KeyOf(byte* bytes, long count)
    {
        ulong key = 0;
        for (; count > sizeof(ulong); count -= sizeof(ulong), bytes += sizeof(ulong))
        {
            key = BitOperations.RotateLeft((key + Unsafe.ReadUnaligned<ulong>(bytes)) * 0xD6E8FEB86659FD93, 29);
        }

        return key + (Unsafe.ReadUnaligned<ulong>(bytes) & Word.Lowest((int)count * 8));
    }

    /// <summary>Sorts the distinct substrings, and writes the rank of each. It uses the memory after the entries.</summary>
    private static void Rank(TSymbol* text, Entry* entries, int names, int* ranks)
    {
        var order = new Span<int>(entries + names, names);
        for (int name = 0; name < names; name++)
        {
            order[name] = name;
        }

        order.Sort((first, second) =>
        {
            ReadOnlySpan<TSymbol> a = entries[first].In(text), b = entries[second].In(text);
            for (int i = 0; i < a.Length && i < b.Length; i++)
            {
                if (a[i] != b[i])
                {
                    return a[i] < b[i] ? -1 : 1;
                }
            }

            if (first == second)
            {
                return 0;
            }

            // One is a prefix of the other. The text's last substring ends in the sentinel, so it is the smaller.
            if (first == names - 1 || second == names - 1)
            {
                return first == names - 1 ? -1 : 1;
            }

            // Otherwise the shorter is the larger, because it ends in type S where the longer has type L.
            return b.Length - a.Length;
        });
        for (int rank = 0; rank < names; rank++)
        {
            ranks[order[rank]] = rank;
        }
    }

    private readonly record struct Entry(ulong Key, int Start, int Size)
    {
        public ReadOnlySpan<TSymbol> In(TSymbol* text) => new(text + Start, Size);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool Holds(TSymbol* text, ulong key, int start, int size) => Key == key && Size == size
            && (size <= sizeof(ulong) / sizeof(TSymbol) || In(text).SequenceEqual(new ReadOnlySpan<TSymbol>(text + start, size)));
    }
}
