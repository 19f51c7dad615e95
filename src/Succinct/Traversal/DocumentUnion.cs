using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Succinct.Traversal;

/// <summary>A set of documents that is filled, counted and cleared millions of times. It is not thread-safe.</summary>
/// <remarks>
/// It is a bitmap with a list of the words that are in use, so that a small set costs little however many documents there
/// are. The list is given up once a whole bitmap is added, and is never kept where the bitmap is short.
/// </remarks>
internal sealed class DocumentUnion
{
    private const int ShortBitmap = 16;

    private readonly ulong[] _words;
    private readonly List<int> _usedWords = [];
    private bool _isDense;

    public DocumentUnion(int documents) => _words = new ulong[WordsFor(documents)];

    public bool IsEmpty => !_isDense && _usedWords.Count == 0;

    public ReadOnlySpan<ulong> Words => _words;

    /// <summary>The length of a bitmap, which is a whole number of vectors.</summary>
    public static int WordsFor(int documents) => (((documents + 63) >> 6) + Vector<ulong>.Count - 1) & -Vector<ulong>.Count;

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

    public void Add(DocumentUnion other)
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
        if (!_isDense)
        {
            _usedWords.Sort();
        }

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
