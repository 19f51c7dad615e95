using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Succinct.Bits;

/// <summary>Writes one stretch of bits into zeroed words, while other threads write the stretches beside it.</summary>
/// <remarks>Only its first and last words can be shared, and those are written atomically.</remarks>
internal unsafe struct SharedBitWriter(NativeBuffer<ulong> words, long firstBit)
{
    private readonly long _firstWord = firstBit >> 6;
    private long _position = firstBit;
    private ulong _pending;

    /// <summary>Appends 1 to 64 bits. The unused high bits of <paramref name="bits"/> must be zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(ulong bits, int count)
    {
        Debug.Assert(count is >= 1 and <= 64 && (bits & ~Word.Lowest(count)) == 0 && _position + count <= words.Length * 64);
        (long word, int offset) = (_position >> 6, (int)(_position & 63));
        _pending |= bits << offset;
        _position += count;
        if (offset + count >= 64)
        {
            if (word == _firstWord)
            {
                Interlocked.Or(ref words.Pointer[word], _pending);
            }
            else
            {
                words.Pointer[word] = _pending;
            }

            _pending = Word.Spill(bits, offset);
        }
    }

    /// <summary>Must follow the last <see cref="Write"/>.</summary>
    public readonly void Finish()
    {
        if (_pending != 0)
        {
            Interlocked.Or(ref words.Pointer[_position >> 6], _pending);
        }
    }
}
