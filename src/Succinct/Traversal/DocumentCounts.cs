using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Succinct.Basics;
using Succinct.Bits;

namespace Succinct.Traversal;

/// <summary>Gathers a string's occurrences in each document, and packs them to travel with the string. It is not thread-safe.</summary>
/// <remarks>
/// The packed form starts with the number of documents. They follow as a bitmap or as a list of gaps, whichever is shorter.
/// Then comes a gap and a count for each document that holds the string more than once. Numbers are LEB128.
/// </remarks>
internal sealed class DocumentCounts(int documents)
{
    private const int LongestNumber = 10;

    private readonly DocumentUnion _holders = new(documents);
    private readonly DocumentUnion _repeaters = new(documents);
    private readonly long[] _repeats = new long[documents];
    private readonly int[] _members = new int[documents];
    private byte[] _packed = [];

    /// <summary>Unpacks what <see cref="Pack"/> gave.</summary>
    /// <param name="packed">The bytes.</param>
    /// <param name="holders">Gets the documents in ascending order.</param>
    /// <param name="occurrences">Has a slot for every document, and gets the counts of those.</param>
    /// <returns>How many documents there are.</returns>
    [MethodImpl(Kernel.Loop)]
    public static int Unpack(ReadOnlySpan<byte> packed, Span<int> holders, Span<long> occurrences)
    {
        int offset = 0, count = (int)Leb128.Read(packed, ref offset);
        if (IsBitmap(count, occurrences.Length))
        {
            int listed = 0, firstOfWord = 0;
            foreach (ulong word in MemoryMarshal.Cast<byte, ulong>(packed.Slice(offset, BitmapBytes(occurrences.Length))))
            {
                for (ulong bits = word; bits != 0; bits &= bits - 1)
                {
                    occurrences[holders[listed++] = firstOfWord + BitOperations.TrailingZeroCount(bits)] = 1;
                }

                firstOfWord += 64;
            }

            offset += BitmapBytes(occurrences.Length);
        }
        else
        {
            for (int i = 0, document = 0; i < count; i++)
            {
                occurrences[holders[i] = document += (int)Leb128.Read(packed, ref offset)] = 1;
            }
        }

        for (int document = 0; offset < packed.Length;)
        {
            document += (int)Leb128.Read(packed, ref offset);
            occurrences[document] += Leb128.Read(packed, ref offset);
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int document)
    {
        if (!_holders.Add(document))
        {
            Repeat(document);
        }
    }

    /// <summary>Adds one occurrence in each document of a bitmap.</summary>
    public void Add(ReadOnlySpan<ulong> bitmap)
    {
        ReadOnlySpan<ulong> held = _holders.Words;
        for (int word = 0; word < bitmap.Length; word++)
        {
            for (ulong bits = bitmap[word] & held[word]; bits != 0; bits &= bits - 1)
            {
                Repeat((word << 6) + BitOperations.TrailingZeroCount(bits));
            }
        }

        _holders.Add(bitmap);
    }

    /// <summary>Packs what was added, and starts afresh. The bytes are valid until the next call.</summary>
    public ReadOnlySpan<byte> Pack()
    {
        int count = _holders.Count(_holders.Words).All, repeaters = _repeaters.Count(_repeaters.Words).All, offset = 0;
        int mostBytes = LongestNumber + Math.Max(BitmapBytes(documents), 5 * Math.Min(count, BitmapBytes(documents))) + (2 * LongestNumber * repeaters);
        _packed = _packed.Length >= mostBytes ? _packed : new byte[2 * mostBytes];
        Leb128.Write(count, _packed, ref offset);
        if (IsBitmap(count, documents))
        {
            MemoryMarshal.AsBytes(_holders.Words)[..BitmapBytes(documents)].CopyTo(_packed.AsSpan(offset));
            offset += BitmapBytes(documents);
        }
        else
        {
            WriteList(_holders, withRepeats: false, ref offset);
        }

        WriteList(_repeaters, withRepeats: true, ref offset);
        _holders.Clear();
        _repeaters.Clear();
        return _packed.AsSpan(0, offset);
    }

    private static int BitmapBytes(int documents) => ((documents + 63) >> 6) * sizeof(ulong);

    private static bool IsBitmap(int count, int documents) => count >= BitmapBytes(documents);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Repeat(int document)
    {
        _repeaters.Add(document);
        _repeats[document]++;
    }

    private void WriteList(DocumentUnion set, bool withRepeats, ref int offset)
    {
        int previous = 0;
        foreach (int document in _members.AsSpan(0, set.CopyTo(_members)))
        {
            Leb128.Write(document - previous, _packed, ref offset);
            previous = document;
            if (withRepeats)
            {
                Leb128.Write(_repeats[document], _packed, ref offset);
                _repeats[document] = 0;
            }
        }
    }
}
