using System.Runtime.CompilerServices;
using Succinct.Bits;

namespace Succinct.Input.Packing;

/// <summary>Appends bits to zeroed words, little-endian. The words must have one to spare.</summary>
internal struct BitWriter(NativeBuffer<ulong> words)
{
    private long _position;

    /// <summary>Appends 1 to 64 bits; those above <paramref name="count"/> must be zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(ulong bits, int count)
    {
        int offset = (int)(_position & 63);
        words[_position >> 6] |= bits << offset;
        words[(_position >> 6) + 1] = bits >> 1 >> (63 - offset);
        _position += count;
    }
}
