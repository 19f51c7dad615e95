using System.Runtime.CompilerServices;

namespace Succinct.Bits;

/// <summary>
/// A queue in native chunks that is filled and then drained. Growing copies nothing, and draining frees each chunk in
/// turn, so moving the content to its final place takes little more memory than holding it.
/// </summary>
internal sealed class NativeQueue<T> : IDisposable
    where T : unmanaged
{
    private const int ChunkBytes = 256 << 10;

    private readonly List<NativeBuffer<T>> _chunks = [];
    private readonly int _chunkLength = ChunkBytes / Unsafe.SizeOf<T>();
    private NativeBuffer<T>? _tail;
    private NativeBuffer<T>? _head;
    private int _room;
    private int _unread;
    private int _chunksRead;

    public bool Discards { get; private set; }

    /// <summary>The size of all that was queued.</summary>
    public long Bytes => (((long)_chunks.Count * _chunkLength) - _room) * Unsafe.SizeOf<T>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Enqueue(T item)
    {
        if (_room == 0)
        {
            Grow();
        }

        _tail![_chunkLength - _room--] = item;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Enqueue(ReadOnlySpan<T> items)
    {
        while (!items.IsEmpty)
        {
            if (_room == 0)
            {
                Grow();
            }

            int count = Math.Min(_room, items.Length);
            items[..count].CopyTo(_tail!.Slice(_chunkLength - _room, count));
            _room -= count;
            items = items[count..];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Dequeue()
    {
        if (_unread == 0)
        {
            Advance();
        }

        return _head![_chunkLength - _unread--];
    }

    /// <summary>Removes between one and <paramref name="most"/> items. The span is valid until the next call.</summary>
    public ReadOnlySpan<T> Dequeue(long most)
    {
        if (_unread == 0)
        {
            Advance();
        }

        int count = (int)Math.Min(_unread, most);
        _unread -= count;
        return _head!.Slice(_chunkLength - _unread - count, count);
    }

    /// <summary>Frees what is queued. Later items are accepted but not kept: they overwrite a single chunk.</summary>
    public void Discard()
    {
        if (!Discards)
        {
            Dispose();
            _chunks.Clear();
            (_tail, _room, Discards) = (null, 0, true);
        }
    }

    public void Dispose()
    {
        foreach (NativeBuffer<T> chunk in _chunks)
        {
            chunk.Dispose();
        }
    }

    private void Grow()
    {
        if (!Discards || _tail is null)
        {
            _chunks.Add(_tail = new NativeBuffer<T>(_chunkLength));
        }

        _room = _chunkLength;
    }

    private void Advance()
    {
        _head?.Dispose();
        _head = _chunks[_chunksRead++];
        _unread = _chunkLength;
    }
}
