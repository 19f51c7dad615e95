using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Succinct.Bits;

/// <summary>
/// A zeroed array outside the garbage collector: 64-bit length, aligned to a cache line, and handed back to the
/// system when disposed, so that one phase's memory does not add to the next one's peak.
/// </summary>
/// <remarks>
/// <para><see cref="Margin"/> bytes before and after it may be read and written, which lets vector loops overrun.</para>
/// <para>
/// The memory of a buffer that is never disposed is freed once the buffer is unreachable, and a pointer or a span does not
/// keep it reachable. So an object that stores <see cref="Pointer"/> must also store the buffer. The owner must dispose it
/// after the last use, as <c>using</c> does, or else call <see cref="GC.KeepAlive"/> there.
/// </para>
/// </remarks>
internal sealed unsafe class NativeBuffer<T> : IDisposable
    where T : unmanaged
{
    public const int Margin = 128;

    private readonly IMemoryGuard? _guard;

    // The Pages or the pinned array that holds the elements. A view has neither, and its guard keeps the file mapped.
    private readonly object? _memory;

    public NativeBuffer(long length)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(length);
        Length = length;
        var pages = new Pages(checked(Bytes + (2 * Margin)));
        _memory = pages;
        Pointer = (T*)(pages.Start + Margin);
    }

    /// <summary>A read-only view of a mapped file, margins included. Call <see cref="Verify"/> on each part before reading it.</summary>
    public NativeBuffer(T* pointer, long length, IMemoryGuard guard)
    {
        Pointer = pointer;
        Length = length;
        _guard = guard;
    }

    private NativeBuffer(long length, long[] pinned)
    {
        Length = length;
        _memory = pinned;
        Pointer = (T*)(Pages.AlignUp(Unsafe.AsPointer(ref pinned[0]), Pages.CacheLine) + Margin);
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
            Debug.Assert(Pointer != null, "The buffer is disposed.");
            return ref Pointer[index];
        }
    }

    /// <summary>A buffer that is left to the garbage collector instead of being disposed.</summary>
    /// <remarks>It is a pinned array, so that the collector knows its size, unless it is too long for an array.</remarks>
    public static NativeBuffer<T> Collectible(long length)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(length);
        long words = (checked((length * sizeof(T)) + (2 * Margin) + Pages.CacheLine) / sizeof(long)) + 1;
        return words <= Array.MaxLength ? new(length, GC.AllocateArray<long>((int)words, pinned: true)) : new(length);
    }

    public Span<T> Slice(long start, int length)
    {
        ObjectDisposedException.ThrowIf(Pointer == null, this);
        ArgumentOutOfRangeException.ThrowIfNegative(start);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(start + length, Length, nameof(length));
        return new Span<T>(Pointer + start, length);
    }

    /// <summary>Verifies the checksums of some elements, if the buffer is a view of a file.</summary>
    public void Verify(long start, long length) => _guard?.Verify(Pointer + start, length * sizeof(T));

    /// <summary>Checks that a buffer loaded from a file has the expected length, and returns it.</summary>
    public NativeBuffer<T> OfLength(long length) => Length == length ? this : throw new InvalidDataException($"an array has {Length} entries, not {length}");

    public NativeBuffer<T> Copy()
    {
        var copy = new NativeBuffer<T>(Length);
        Buffer.MemoryCopy(Pointer, copy.Pointer, Bytes, Bytes);
        GC.KeepAlive(this);
        return copy;
    }

    public void Dispose()
    {
        Pointer = null;
        (_memory as Pages)?.Dispose();
    }
}
