using System.Numerics;
using System.Runtime.CompilerServices;
using Succinct.Basics;
using Succinct.Bits;

namespace Succinct.Traversal;

/// <summary>Gathers a string's occurrences in each document, and packs them to travel with the string. It is not thread-safe.</summary>
/// <remarks>The packed form is the packed <see cref="Holders"/>, and then a gap and a count for each that holds the string more than once.</remarks>
internal sealed class DocumentCounts(int documents)
{
    private const int LongestNumber = 10;

    private readonly DocumentSet _repeaters = new(documents);
    private readonly long[] _repeats = new long[documents];
    private readonly int[] _members = new int[documents];
    private byte[] _packed = [];

    public DocumentSet Holders { get; } = new(documents);

    /// <summary>A count and a member for each document, and as much again for the packed form.</summary>
    public static long BytesFor(long documents) => 2 * (sizeof(long) + sizeof(int)) * documents;

    /// <summary>Unpacks what <see cref="Pack"/> gave.</summary>
    /// <param name="packed">The bytes.</param>
    /// <param name="holders">Gets the documents in ascending order.</param>
    /// <param name="occurrences">Has a slot for every document, and gets the counts of those.</param>
    /// <returns>How many documents there are.</returns>
    [MethodImpl(Kernel.Loop)]
    public static int Unpack(ReadOnlySpan<byte> packed, Span<int> holders, Span<long> occurrences)
    {
        int count = DocumentSet.Unpack(packed, holders[..occurrences.Length], out int offset);
        foreach (int holder in holders[..count])
        {
            occurrences[holder] = 1;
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
        if (!Holders.Add(document))
        {
            Repeat(document);
        }
    }

    /// <summary>Adds one occurrence in each document of a bitmap.</summary>
    public void Add(ReadOnlySpan<ulong> bitmap)
    {
        ReadOnlySpan<ulong> held = Holders.Words;
        for (int word = 0; word < bitmap.Length; word++)
        {
            for (ulong bits = bitmap[word] & held[word]; bits != 0; bits &= bits - 1)
            {
                Repeat((word << 6) + BitOperations.TrailingZeroCount(bits));
            }
        }

        Holders.Add(bitmap);
    }

    public void Clear()
    {
        Holders.Clear();
        _repeaters.Clear();
    }

    /// <summary>The bytes are valid until the next call.</summary>
    public ReadOnlySpan<byte> Pack()
    {
        ReadOnlySpan<byte> holders = Holders.Pack();
        ReadOnlySpan<int> repeaters = _members.AsSpan(0, _repeaters.CopyTo(_members));
        int offset = holders.Length, mostBytes = offset + (2 * LongestNumber * repeaters.Length), previous = 0;
        _packed = _packed.Length >= mostBytes ? _packed : new byte[2 * mostBytes];
        holders.CopyTo(_packed);
        foreach (int document in repeaters)
        {
            Leb128.Write(document - previous, _packed, ref offset);
            Leb128.Write(_repeats[document], _packed, ref offset);
            previous = document;
        }

        return _packed.AsSpan(0, offset);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Repeat(int document) => _repeats[document] = _repeaters.Add(document) ? 1 : _repeats[document] + 1;
}
