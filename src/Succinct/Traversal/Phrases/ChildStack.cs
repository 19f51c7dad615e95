using System.Diagnostics;
using System.Runtime.CompilerServices;
using Succinct.Bits;

namespace Succinct.Traversal.Phrases;

/// <summary>A finished child of a node that is still open.</summary>
internal struct OpenChild
{
    public long FirstRow;

    /// <summary>The occurrences of all the rows before it.</summary>
    public long OccurrencesBefore;

    /// <summary>Its parent's depth.</summary>
    public int Depth;
}

/// <summary>The finished children along the path of a bottom-up traversal, in O(n) bits however deep it is. It is not thread-safe.</summary>
/// <remarks>The top is plain. All three fields rise along the path, so the entries below it are stored as δ-coded differences.</remarks>
internal sealed unsafe class ChildStack : IDisposable
{
    private readonly NativeBuffer<OpenChild> _plain;
    private readonly DeltaStack _buried = new();
    private OpenChild _lastBuried;
    private long _buriedCount;
    private OpenChild* _top;

    public ChildStack(int capacity)
    {
        _plain = new NativeBuffer<OpenChild>(capacity);

        // The zeroed margin below the first entry stands for the root.
        _top = _plain.Pointer - 1;
    }

    /// <summary>The depth of the deepest open node; zero where none is open.</summary>
    public int Depth => _top->Depth;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Push(in OpenChild child)
    {
        Debug.Assert(child.Depth >= Depth && child.Depth > 0);
        *++_top = child;
        if (_top + 1 == _plain.Pointer + _plain.Length)
        {
            Bury();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public OpenChild Pop()
    {
        Debug.Assert(Depth > 0);
        OpenChild child = *_top--;
        if (_buriedCount > 0 && _top < _plain.Pointer)
        {
            Unearth();
        }

        return child;
    }

    public void Dispose() => _plain.Dispose();

    private void Bury()
    {
        int half = (int)_plain.Length / 2;
        foreach (OpenChild child in _plain.Slice(0, half))
        {
            _buried.Push(child.FirstRow - _lastBuried.FirstRow);
            _buried.Push(child.OccurrencesBefore - _lastBuried.OccurrencesBefore);
            _buried.Push(child.Depth - _lastBuried.Depth);
            _lastBuried = child;
        }

        _plain.Slice(half, (int)_plain.Length - half).CopyTo(_plain.Slice(0, (int)_plain.Length));
        _buriedCount += half;
        _top -= half;
    }

    private void Unearth()
    {
        int half = (int)_plain.Length / 2;
        for (int i = half - 1; i >= 0; i--)
        {
            _plain[i] = _lastBuried;
            _lastBuried.Depth -= (int)_buried.Pop();
            _lastBuried.OccurrencesBefore -= _buried.Pop();
            _lastBuried.FirstRow -= _buried.Pop();
        }

        _buriedCount -= half;
        _top += half;
    }
}
