using System.Runtime.InteropServices;

namespace Succinct.Bits;

/// <summary>A stack of non-negative integers with prefix sums and a search of them, in O(n) bits for values that sum to n.</summary>
/// <remarks>
/// The values are δ-coded. A checkpoint at every 64th holds the sum and the bit position, which adds two bits per value. Push
/// and pop take constant time. A sum decodes at most 64 values, and a search adds a binary search of the checkpoints. This is
/// the searchable partial sums of Fischer, Mäkinen and Välimäki (2008, section 4.1.2), restricted to a stack. It is not
/// thread-safe while it changes.
/// </remarks>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Naming", "CA1711", Justification = "It is a stack.")]
public sealed class PartialSumStack
{
    private const int Spacing = 64;

    private readonly DeltaStack _values = new();
    private readonly List<Checkpoint> _checkpoints = [];

    /// <summary>The number of values.</summary>
    public long Count { get; private set; }

    /// <summary>The sum of all values.</summary>
    public long Total { get; private set; }

    internal long Bits => _values.Bits + (128L * _checkpoints.Count);

    /// <summary>Puts a value on top.</summary>
    /// <param name="value">Zero or more.</param>
    /// <exception cref="OverflowException">The total would not fit.</exception>
    public void Push(long value)
    {
        long total = checked(Total + value);
        _values.Push(value);
        Total = total;
        if (++Count % Spacing == 0)
        {
            _checkpoints.Add(new Checkpoint(Total, _values.Top));
        }
    }

    /// <summary>Takes the top value off.</summary>
    /// <exception cref="InvalidOperationException">The stack is empty.</exception>
    public long Pop()
    {
        long value = _values.Pop();
        Total -= value;
        if (Count-- % Spacing == 0)
        {
            _checkpoints.RemoveAt(_checkpoints.Count - 1);
        }

        return value;
    }

    /// <summary>The sum of the lowest values.</summary>
    /// <param name="count">How many, up to <see cref="Count"/>.</param>
    public long Sum(long count)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan((ulong)count, (ulong)Count, nameof(count));
        (long summed, long sum, long end) = EndOfGroup((int)(count / Spacing));
        for (; summed > count; summed--)
        {
            sum -= _values.ReadBelow(ref end);
        }

        return sum;
    }

    /// <summary>The most values from the bottom whose sum is at most a limit.</summary>
    /// <param name="limit">Zero or more.</param>
    public long Search(long limit)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(limit);
        Span<Checkpoint> checkpoints = CollectionsMarshal.AsSpan(_checkpoints);
        int low = 0;
        for (int high = checkpoints.Length; low < high;)
        {
            int middle = (low + high) >>> 1;
            (low, high) = checkpoints[middle].Sum <= limit ? (middle + 1, high) : (low, middle);
        }

        (long count, long sum, long end) = EndOfGroup(low);
        for (; sum > limit; count--)
        {
            sum -= _values.ReadBelow(ref end);
        }

        return count;
    }

    private (long Count, long Sum, long End) EndOfGroup(int group) => group < _checkpoints.Count
        ? ((group + 1L) * Spacing, _checkpoints[group].Sum, _checkpoints[group].End)
        : (Count, Total, _values.Top);

    private readonly record struct Checkpoint(long Sum, long End);
}
