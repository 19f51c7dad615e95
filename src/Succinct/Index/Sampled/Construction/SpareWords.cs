using Succinct.Bits;

namespace Succinct.Index.Sampled.Construction;

/// <summary>Memory that has no other use for now, from which threads take stretches. It does not own the memory.</summary>
internal sealed unsafe class SpareWords(ulong* start, long length)
{
    private long _taken;

    /// <summary>Takes some words, or uses the thread's own buffer if too few are left. A word on either side is readable.</summary>
    public ulong* Take(long words, ScratchArray<ulong> own)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(words, own.MostLength);
        long end = Interlocked.Add(ref _taken, words);
        return end <= length ? start + end - words : own.Reserve(words);
    }
}
