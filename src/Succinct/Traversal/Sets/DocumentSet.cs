using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Succinct.Basics;
using Succinct.Bits;

namespace Succinct.Traversal;

/// <summary>A set of documents that is filled, counted and cleared millions of times. It is not thread-safe.</summary>
/// <remarks>
/// It is a bitmap with a list of the words that are in use, so that a small set costs little however many documents there
/// are. The list is given up once a whole bitmap is added, and is never kept where the bitmap is short.
/// Packed, it is its number of members, and then a bitmap or a list of gaps, whichever is shorter. Numbers are LEB128.
/// </remarks>
internal sealed class DocumentSet
{
    private const int ShortBitmap = 16;
    private const int LongestNumber = 5;

    private readonly ulong[] _words;
    private readonly List<int> _usedWords = [];
    private readonly int _documents;
    private byte[] _packed = [];
    private bool _isDense;

    public DocumentSet(int documents) => (_documents, _words) = (documents, new ulong[WordsFor(documents)]);

    public bool IsEmpty => !_isDense && _usedWords.Count == 0;

    public ReadOnlySpan<ulong> Words => _words;

    /// <summary>The length of a bitmap, which is a whole number of vectors.</summary>
    public static int WordsFor(int documents) => (((documents + 63) >> 6) + Vector<ulong>.Count - 1) & -Vector<ulong>.Count;

    /// <summary>Lists the members of a packed set in ascending order, and returns how many they are.</summary>
    /// <param name="packed">Bytes that start with the set.</param>
    /// <param name="members">Has a slot for every document.</param>
    /// <param name="length">The bytes that the set takes.</param>
    [MethodImpl(Kernel.Loop)]
    public static int Unpack(ReadOnlySpan<byte> packed, Span<int> members, out int length)
    {
        int offset = 0, count = (int)Leb128.Read(packed, ref offset), bitmapBytes = BitmapBytes(members.Length);
        if (count < bitmapBytes)
        {
            for (int i = 0, document = 0; i < count; i++)
            {
                members[i] = document += (int)Leb128.Read(packed, ref offset);
            }

            length = offset;
            return count;
        }

        int listed = 0, firstOfWord = 0;
        foreach (ulong word in MemoryMarshal.Cast<byte, ulong>(packed.Slice(offset, bitmapBytes)))
        {
            for (ulong bits = word; bits != 0; bits &= bits - 1)
            {
                members[listed++] = firstOfWord + BitOperations.TrailingZeroCount(bits);
            }

            firstOfWord += 64;
        }

        length = offset + bitmapBytes;
        return count;
    }

    public bool Contains(int document) => ((_words[document >> 6] >> document) & 1) != 0;

    [MethodImpl(Kernel.Loop)]
    public void AddAll(ReadOnlySpan<int> documents)
    {
        foreach (int document in documents)
        {
            Add(document);
        }
    }

    /// <returns>Whether the document is new to the set.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Add(int document)
    {
        ref ulong word = ref _words[document >> 6];
        ulong before = word;
        word |= 1UL << document;
        if (!_isDense && before == 0)
        {
            Use(document >> 6);
        }

        return word != before;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ReadOnlySpan<ulong> bitmap)
    {
        Span<Vector<ulong>> own = MemoryMarshal.Cast<ulong, Vector<ulong>>(_words.AsSpan());
        ReadOnlySpan<Vector<ulong>> added = MemoryMarshal.Cast<ulong, Vector<ulong>>(bitmap);
        for (int i = 0; i < own.Length; i++)
        {
            own[i] |= added[i];
        }

        _isDense = true;
    }

    public void Add(DocumentSet other)
    {
        if (other._isDense)
        {
            Add(other._words);
            return;
        }

        foreach (int word in CollectionsMarshal.AsSpan(other._usedWords))
        {
            if (!_isDense && _words[word] == 0)
            {
                Use(word);
            }

            _words[word] |= other._words[word];
        }
    }

    /// <summary>Takes out the documents of a bitmap that are members, and puts in those that are not.</summary>
    public void Toggle(ReadOnlySpan<ulong> bitmap)
    {
        for (int i = 0; i < _words.Length; i++)
        {
            _words[i] ^= bitmap[i];
        }

        _isDense = true;
    }

    public void Clear()
    {
        if (_isDense)
        {
            _words.AsSpan().Clear();
        }
        else
        {
            foreach (int word in CollectionsMarshal.AsSpan(_usedWords))
            {
                _words[word] = 0;
            }
        }

        _usedWords.Clear();
        _isDense = false;
    }

    /// <summary>Counts the members, and those of them that a bitmap holds.</summary>
    public (int All, int InMask) Count(ReadOnlySpan<ulong> mask)
    {
        int all = 0, inMask = 0;
        for (int i = 0, words = WordsInUse; i < words; i++)
        {
            int word = WordInUse(i);
            all += BitOperations.PopCount(_words[word]);
            inMask += BitOperations.PopCount(_words[word] & mask[word]);
        }

        return (all, inMask);
    }

    /// <summary>Lists the members in ascending order, and returns how many they are.</summary>
    public int CopyTo(Span<int> members)
    {
        SortUsedWords();
        int count = 0;
        for (int i = 0, words = WordsInUse; i < words; i++)
        {
            int word = WordInUse(i);
            for (ulong bits = _words[word]; bits != 0; bits &= bits - 1)
            {
                members[count++] = (word << 6) + BitOperations.TrailingZeroCount(bits);
            }
        }

        return count;
    }

    /// <summary>The members in each database.</summary>
    public int[] Frequencies(int[] databaseOfDocument, int databases)
    {
        int[] frequencies = new int[databases];
        for (int i = 0, words = WordsInUse; i < words; i++)
        {
            int word = WordInUse(i);
            for (ulong bits = _words[word]; bits != 0; bits &= bits - 1)
            {
                if (databaseOfDocument[(word << 6) + BitOperations.TrailingZeroCount(bits)] is >= 0 and int database)
                {
                    frequencies[database]++;
                }
            }
        }

        return frequencies;
    }

    /// <summary>The same members always give the same bytes, which are valid until the next call.</summary>
    [MethodImpl(Kernel.Loop)]
    public ReadOnlySpan<byte> Pack()
    {
        int count = Count(_words).All, bitmapBytes = BitmapBytes(_documents), offset = 0;
        int mostBytes = LongestNumber + (count < bitmapBytes ? LongestNumber * count : bitmapBytes);
        byte[] packed = _packed = _packed.Length >= mostBytes ? _packed : new byte[2 * mostBytes];
        Leb128.Write(count, packed, ref offset);
        if (count >= bitmapBytes)
        {
            MemoryMarshal.AsBytes(Words)[..bitmapBytes].CopyTo(packed.AsSpan(offset));
            return packed.AsSpan(0, offset + bitmapBytes);
        }

        SortUsedWords();
        for (int i = 0, words = WordsInUse, previous = 0; i < words; i++)
        {
            int word = WordInUse(i);
            for (ulong bits = _words[word]; bits != 0; bits &= bits - 1)
            {
                int document = (word << 6) + BitOperations.TrailingZeroCount(bits);
                Leb128.Write(document - previous, packed, ref offset);
                previous = document;
            }
        }

        return packed.AsSpan(0, offset);
    }

    /// <summary>Becomes the set that some packed bytes start with.</summary>
    public void Unpack(ReadOnlySpan<byte> packed)
    {
        Clear();
        int offset = 0, count = (int)Leb128.Read(packed, ref offset), bitmapBytes = BitmapBytes(_documents);
        if (count >= bitmapBytes)
        {
            packed.Slice(offset, bitmapBytes).CopyTo(MemoryMarshal.AsBytes(_words.AsSpan()));
            _isDense = true;
            return;
        }

        for (int document = 0; count > 0; count--)
        {
            Add(document += (int)Leb128.Read(packed, ref offset));
        }
    }

    private static int BitmapBytes(int documents) => ((documents + 63) >> 6) * sizeof(ulong);

    private void SortUsedWords()
    {
        if (!_isDense)
        {
            _usedWords.Sort();
        }
    }

    private int WordsInUse => _isDense ? _words.Length : _usedWords.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int WordInUse(int index) => _isDense ? index : _usedWords[index];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Use(int word)
    {
        _isDense = _words.Length <= ShortBitmap;
        if (!_isDense)
        {
            _usedWords.Add(word);
        }
    }
}
