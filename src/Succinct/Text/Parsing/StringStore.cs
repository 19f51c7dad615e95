using System.Diagnostics;
using System.Runtime.CompilerServices;
using Succinct.Basics;
using Succinct.Bits;

namespace Succinct.Text.Parsing;

/// <summary>Keeps strings at addresses that never change. One thread at a time may add, while any others read.</summary>
/// <remarks>
/// A string is a header word and then its letters, so one cache miss finds both. The header has the length in its high half,
/// and the number and the flags in its low half. An address is a chunk and a word within it, and is never zero. A string that
/// is longer than a chunk has a larger one to itself. Addresses and numbers are not checked.
/// </remarks>
internal sealed unsafe class StringStore : IDisposable
{
    /// <summary>The header, half a word of padding, and the address under the string's number.</summary>
    private const int BytesPerString = 16;

    private const int FlagBits = 3;
    private const int MostStrings = 1 << (32 - FlagBits);
    private const int ChunkShift = 15;
    private const int ChunkWords = 1 << ChunkShift;
    private const int MostChunks = 1 << (32 - ChunkShift);
    private const int PageShift = 13;

    private readonly List<NativeBuffer<ulong>> _chunks = [];
    private readonly List<NativeBuffer<uint>> _addressPages = [];

    // It is replaced when it grows, so a reader's copy stays valid. Chunk zero does not exist.
    private nint[] _chunkStarts = new nint[8];
    private long _usedWords = ChunkWords;

    public int Count { get; private set; }

    /// <summary>A string by its number. No thread may be adding.</summary>
    public PackedString this[int number]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => At(_addressPages[number >> PageShift].Pointer[number & ((1 << PageShift) - 1)]);
    }

    /// <summary>The last chunk and the last page of addresses are partly empty.</summary>
    public static long BytesFor(long strings, long slots) =>
        (slots / 4) + (strings * BytesPerString) + (sizeof(ulong) * ChunkWords) + (sizeof(uint) << PageShift);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PackedString At(uint address)
    {
        ulong* header = HeaderAt(address);
        return new PackedString { Words = header + 1, Length = (int)(*header >> 32), Flags = (PhraseFlags)(*header & ((1 << FlagBits) - 1)) };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int NumberAt(uint address) => (int)((uint)*HeaderAt(address) >> FlagBits);

    /// <summary>Starts loading the header and the first four words of letters, which most strings fit in.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(uint address)
    {
        ulong* header = HeaderAt(address);
        Cache.Prefetch(header);
        Cache.Prefetch(header + 4);
    }

    /// <returns>The copy's address.</returns>
    /// <exception cref="InputException">The store is full.</exception>
    public uint Add(in PackedString item)
    {
        ReadOnlySpan<ulong> words = item.Span;
        if (Count == MostStrings || _chunks.Count == MostChunks - 1)
        {
            throw new InputException(
                $"The input has more than {Wording.Number(MostStrings)} distinct phrases or passages, or 32 GiB of them, "
                + "which is the limit. Give --index-form sampled.");
        }

        if (_usedWords + 1 + words.Length > ChunkWords)
        {
            AddChunk(Math.Max(ChunkWords, 1 + words.Length));
        }

        if (Count >> PageShift == _addressPages.Count)
        {
            _addressPages.Add(new NativeBuffer<uint>(1 << PageShift));
        }

        uint address = ((uint)_chunks.Count << ChunkShift) + (uint)_usedWords;
        _chunks[^1][_usedWords] = ((ulong)item.Length << 32) | ((uint)Count << FlagBits) | (uint)item.Flags;
        words.CopyTo(_chunks[^1].Slice(_usedWords + 1, words.Length));
        _usedWords += 1 + words.Length;
        _addressPages[^1][Count++ & ((1 << PageShift) - 1)] = address;
        return address;
    }

    public void Dispose()
    {
        _addressPages.ForEach(page => page.Dispose());
        _chunks.ForEach(chunk => chunk.Dispose());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong* HeaderAt(uint address)
    {
        Debug.Assert(address >= ChunkWords);
        return (ulong*)Volatile.Read(ref _chunkStarts)[address >> ChunkShift] + (address & (ChunkWords - 1));
    }

    private void AddChunk(long words)
    {
        _chunks.Add(new NativeBuffer<ulong>(words));
        nint[] starts = _chunks.Count < _chunkStarts.Length ? _chunkStarts : [.. _chunkStarts, .. new nint[_chunkStarts.Length]];
        starts[_chunks.Count] = (nint)_chunks[^1].Pointer;
        Volatile.Write(ref _chunkStarts, starts);
        _usedWords = 0;
    }
}
