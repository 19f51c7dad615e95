using System.Diagnostics;
using System.Runtime.CompilerServices;
using Succinct.Basics;
using Succinct.Bits;

namespace Succinct.Index.Sampled.Construction;

/// <summary>Inserts a batch's samples into one range of the packed samples, in place. Not thread-safe.</summary>
/// <remarks>Like <see cref="BatchMerger{TBwt}"/>, it first copies what it needs from before its range, and then merges from the end backwards.</remarks>
internal sealed unsafe class SampleMerger(PackedArray samples, long mostNewSamples) : IDisposable
{
    /// <summary>A new sample is one word: its index in the high bits, and its value less the batch's first value in this many low bits.</summary>
    public const int ValueBits = 24;

    private readonly ScratchArray<ulong> _ownWords = new(mostLength: ((mostNewSamples * samples.Width) >> 6) + 2);
    private ulong* _borrowed;
    private ulong* _new;
    private int _firstNew;
    private int _endNew;
    private long _first;
    private long _end;
    private long _firstBorrowedWord;

    /// <param name="newSamples">All new samples, ascending.</param>
    /// <param name="count">Their number.</param>
    /// <param name="first">The range's first index after the merge: a multiple of 64, so that ranges share no word.</param>
    /// <param name="end">Its end.</param>
    /// <param name="spare">Room for the copy.</param>
    public void Prepare(ulong* newSamples, int count, long first, long end, SpareWords spare)
    {
        Debug.Assert(first % 64 == 0 && first <= end && end <= samples.Length);
        var all = new ReadOnlySpan<ulong>(newSamples, count);
        _new = newSamples;
        (_first, _end) = (first, end);
        _firstNew = all.CountBelow((ulong)first << ValueBits);
        _endNew = all.CountBelow((ulong)end << ValueBits);
        _firstBorrowedWord = ((first - _firstNew) * samples.Width) >> 6;
        long firstOwnWord = (first * samples.Width) >> 6;
        long lastOldWord = ((end - _endNew) * samples.Width) >> 6;
        long endWord = Math.Min(firstOwnWord, lastOldWord + 1);
        int words = (int)(endWord - _firstBorrowedWord);
        _borrowed = spare.Take(words, _ownWords);
        new ReadOnlySpan<ulong>(samples.Words + _firstBorrowedWord, words).CopyTo(new Span<ulong>(_borrowed, words));
    }

    [MethodImpl(Kernel.Loop)]
    public void Merge(long firstValue)
    {
        long width = samples.Width, end = _end * width, ownBit = _first * width;
        ulong* words = samples.Words;
        ulong* borrowed = _borrowed - _firstBorrowedWord;
        for (long below = _endNew; below >= _firstNew; below--)
        {
            // The old samples between two new ones move up by the number of new samples before them.
            long start = below > _firstNew ? ((long)(_new[below - 1] >> ValueBits) + 1) * width : ownBit;
            long shift = below * width;

            // Target bits from firstOwn on come from this range's own words, and earlier ones from the borrowed copy.
            long firstOwn = Math.Min(end, Math.Max(start, ownBit + shift));
            BitCopy.Downwards(words, shift, words, firstOwn, end);
            BitCopy.Downwards(borrowed, shift, words, start, firstOwn);
            if (below > _firstNew)
            {
                ulong value = (ulong)firstValue + (_new[below - 1] & Word.Below(ValueBits));
                end = start - width;
                BitCopy.Store(value, words, end, (int)width);
            }
        }
    }

    public void Dispose() => _ownWords.Dispose();
}
