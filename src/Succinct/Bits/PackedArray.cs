using System.Runtime.CompilerServices;

namespace Succinct.Bits;

/// <summary>Integers of a fixed width of up to 56 bits, end to end. A read is one unaligned load.</summary>
/// <remarks>Indexes are not checked.</remarks>
internal sealed unsafe class PackedArray : IDisposable
{
    public const int WidestValue = 56;

    private readonly NativeBuffer<ulong> _buffer;
    private readonly ulong* _words;
    private readonly ulong _mask;

    public PackedArray(long length, int width)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(width, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(width, WidestValue);
        Length = length;
        Width = width;
        _buffer = new NativeBuffer<ulong>(((length * width) + 63) >> 6);
        _words = _buffer.Pointer;
        _mask = Word.Lowest(width);
    }

    public long Length { get; }

    public int Width { get; }

    public ulong* Words => _words;

    public long Bytes => _buffer.Bytes;

    public long this[long index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            long bit = index * Width;
            return (long)((Unsafe.ReadUnaligned<ulong>((byte*)_words + (bit >> 3)) >> (int)(bit & 7)) & _mask);
        }

        set => BitCopy.Store((ulong)value, _words, index * Width, Width);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(long index) => Cache.Prefetch((byte*)_words + ((index * Width) >> 3));

    public void Dispose() => _buffer.Dispose();
}
