using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace Succinct.Bits;

/// <summary>Integers of a fixed width of up to 56 bits, end to end. A read is one unaligned load.</summary>
/// <remarks>Indexes must be below <see cref="Length"/> and values must fit the width, which only debug builds check.</remarks>
internal sealed unsafe class PackedArray : IDisposable
{
    public const int WidestValue = 56;

    private readonly ulong* _words;
    private readonly ulong _mask;

    public PackedArray(long length, int width, NativeBuffer<ulong>? saved = null)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(width, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(width, WidestValue);
        Length = length;
        Width = width;
        long words = ((length * width) + 63) >> 6;
        Buffer = saved?.OfLength(words) ?? new NativeBuffer<ulong>(words);
        _words = Buffer.Pointer;
        _mask = Word.Lowest(width);
    }

    public long Length { get; }

    public int Width { get; }

    public NativeBuffer<ulong> Buffer { get; }

    public ulong* Words => _words;

    public long Bytes => Buffer.Bytes;

    public long this[long index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            Debug.Assert((ulong)index < (ulong)Length);
            long bit = index * Width;
            ulong window = Unsafe.ReadUnaligned<ulong>((byte*)_words + (bit >> 3));
            return (long)((window >> (int)(bit & 7)) & _mask);
        }

        set
        {
            Debug.Assert((ulong)index < (ulong)Length && (ulong)value <= _mask);
            BitCopy.Store((ulong)value, _words, index * Width, Width);
        }
    }

    /// <summary>Sets a value that is still zero, with no branch. It rewrites the bytes after it, so only one thread may fill the array.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Fill(long index, long value)
    {
        Debug.Assert(this[index] == 0 && (ulong)value <= _mask);
        long bit = index * Width;
        byte* bytes = (byte*)_words + (bit >> 3);
        Unsafe.WriteUnaligned(bytes, Unsafe.ReadUnaligned<ulong>(bytes) | ((ulong)value << (int)(bit & 7)));
    }

    /// <summary>Stores values where there are still zeros. Other threads may do the same beside them.</summary>
    [MethodImpl(Kernel.Loop)]
    public void Store<T>(long index, ReadOnlySpan<T> values)
        where T : IBinaryInteger<T>
    {
        Debug.Assert(index + values.Length <= Length);
        var writer = new SharedBitWriter(Buffer, index * Width);
        foreach (T value in values)
        {
            writer.Write(ulong.CreateTruncating(value), Width);
        }

        writer.Finish();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(long index) => Cache.Prefetch((byte*)_words + ((index * Width) >> 3), sizeof(ulong));

    public void Verify(long index) => Buffer.Verify((index * Width) >> 6, 2);

    public void Dispose() => Buffer.Dispose();
}
