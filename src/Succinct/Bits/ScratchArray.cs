using System.Runtime.CompilerServices;

namespace Succinct.Bits;

/// <summary>Working space in native memory that is used again and again, and grows when it must. It is not thread-safe.</summary>
/// <param name="length">The first size.</param>
/// <param name="mostLength">The size at which doubling stops, if the user knows one.</param>
internal sealed unsafe class ScratchArray<T>(long length = 0, long mostLength = long.MaxValue) : IDisposable
    where T : unmanaged
{
    private NativeBuffer<T> _buffer = new(length);

    public T* Pointer => _buffer.Pointer;

    public long MostLength => mostLength;

    /// <summary>Makes room for some elements. What they hold is undefined.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T* Reserve(long length) => length <= _buffer.Length ? _buffer.Pointer : Grow(length, kept: 0);

    /// <summary>Makes room for some elements, and keeps the first <paramref name="kept"/> of them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T* Extend(long length, long kept) => length <= _buffer.Length ? _buffer.Pointer : Grow(length, kept);

    public void Dispose() => _buffer.Dispose();

    /// <summary>Doubling costs little, since pages that are never touched take no memory.</summary>
    private T* Grow(long length, long kept)
    {
        using NativeBuffer<T> old = _buffer;
        _buffer = new NativeBuffer<T>(Math.Max(length, Math.Min(mostLength, 2 * old.Length)));
        Buffer.MemoryCopy(old.Pointer, _buffer.Pointer, _buffer.Bytes, kept * sizeof(T));
        return _buffer.Pointer;
    }
}
