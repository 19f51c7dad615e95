using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Succinct.Bits;

/// <summary>Appends bits to zeroed words, little-endian. It may write one word into the buffer's margin.</summary>
internal unsafe struct BitWriter(NativeBuffer<ulong> words)
{
    private long _position;

    /// <summary>Appends 1 to 64 bits. The unused high bits of <paramref name="bits"/> must be zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(ulong bits, int count)
    {
        Debug.Assert(count is >= 1 and <= 64 && (bits & ~Word.Lowest(count)) == 0);
        long word = _position >> 6;
        int offset = (int)(_position & 63);
        Debug.Assert(_position + count <= words.Length * 64);
        words.Pointer[word] |= bits << offset;
        words.Pointer[word + 1] = Word.Spill(bits, offset);
        _position += count;
    }
}
