using System.Numerics;
using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance.Helpers;
using Succinct.Bits;

namespace Succinct.Traversal;

/// <summary>A set of documents, a bit each.</summary>
internal sealed class DocumentSet(int documents)
{
    private readonly ulong[] _words = new ulong[(documents + 63) >> 6];

    [MethodImpl(Kernel.Loop)]
    public void AddAll(ReadOnlySpan<int> members)
    {
        ulong[] words = _words;
        foreach (int document in members)
        {
            words[document >> 6] |= 1UL << document;
        }
    }

    /// <returns>Whether the document is new to the set.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Add(int document)
    {
        ref ulong word = ref _words[document >> 6];
        bool isNew = !BitHelper.HasFlag(word, document & 63);
        word |= 1UL << document;
        return isNew;
    }

    public void Remove(int document) => BitHelper.SetFlag(ref _words[document >> 6], document & 63, flag: false);

    public void UnionWith(DocumentSet other)
    {
        for (int i = 0; i < _words.Length; i++)
        {
            _words[i] |= other._words[i];
        }
    }

    /// <summary>The members in each database.</summary>
    public int[] Frequencies(int[] databaseOfDocument, int databases)
    {
        int[] frequencies = new int[databases];
        for (int i = 0; i < _words.Length; i++)
        {
            for (ulong word = _words[i]; word != 0; word &= word - 1)
            {
                if (databaseOfDocument[(i << 6) + BitOperations.TrailingZeroCount(word)] is >= 0 and int database)
                {
                    frequencies[database]++;
                }
            }
        }

        return frequencies;
    }
}
