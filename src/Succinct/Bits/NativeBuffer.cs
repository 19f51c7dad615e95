using System.Runtime.CompilerServices;

namespace Succinct.Bits;

/// <summary>
/// A zeroed array outside the garbage collector: 64-bit length, aligned to a cache line, and handed back to the
/// system when disposed, so that one phase's memory does not add to the next one's peak.
/// </summary>
/// <remarks>
/// <see cref="Margin"/> bytes before and after it may be read and written, which lets vector loops overrun.
/// </remarks>
internal sealed unsafe class NativeBuffer<T> : IDisposable
    where T : unmanaged
{
    public const int Margin = 128;

    private readonly IMemoryGuard? _guard;
    private Pages _pages;

    public NativeBuffer(long length)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(length);
        Length = length;
        _pages = Pages.Allocate(checked(Bytes + (2 * Margin)));
        Pointer = (T*)(_pages.Start + Margin);
    }

    /// <summary>A read-only view of a mapped file, margins included. Each part is to be verified before it is read.</summary>
    public NativeBuffer(T* pointer, long length, IMemoryGuard guard)
    {
        Pointer = pointer;
        Length = length;
        _guard = guard;
    }

    public long Length { get; }

    public long Bytes => checked(Length * sizeof(T));

    /// <summary>The first element, for unchecked cores. Null once disposed.</summary>
    public T* Pointer { get; private set; }

    public ref T this[long index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((ulong)index, (ulong)Length, nameof(index));
            return ref Pointer[index];
        }
    }

    public Span<T> Slice(long start, int length)
    {
        ObjectDisposedException.ThrowIf(Pointer == null, this);
        ArgumentOutOfRangeException.ThrowIfNegative(start);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(start + length, Length, nameof(length));
        return new Span<T>(Pointer + start, length);
    }

    /// <summary>Does nothing unless the buffer is a view.</summary>
    public void Verify(long start, long length) => _guard?.Verify(Pointer + start, length * sizeof(T));

    /// <summary>This buffer, which was loaded and must have a given length.</summary>
    public NativeBuffer<T> OfLength(long length) => Length == length ? this : throw new InvalidDataException($"an array has {Length} entries, not {length}");

    public NativeBuffer<T> Copy()
    {
        var copy = new NativeBuffer<T>(Length);
        Buffer.MemoryCopy(Pointer, copy.Pointer, Bytes, Bytes);
        return copy;
    }

    public void Dispose()
    {
        if (Pointer != null)
        {
            Pointer = null;
            _pages.Free();
            _pages = default;
        }
    }
}
