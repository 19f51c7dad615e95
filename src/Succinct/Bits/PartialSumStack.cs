using System.Runtime.InteropServices;

namespace Succinct.Bits;

/// <summary>A stack of non-negative integers that finds where its running sum passes a value.</summary>
/// <remarks>
/// The values are δ-coded, with the sum and the bit position noted at every 64th: two more bits per value, so O(n)
/// bits for values that sum to n. Push and pop take constant time; a search is a binary search of the notes and at most
/// 64 decodes. It is the searchable partial sums of Fischer, Mäkinen and Välimäki, section 4.1.2, cut down to a stack.
/// </remarks>
internal sealed class PartialSumStack
{
    private const int Spacing = 64;

    private readonly DeltaStack _values = new();
    private readonly List<Checkpoint> _checkpoints = [];

    public long Count { get; private set; }

    /// <summary>The sum of all values.</summary>
    public long Total { get; private set; }

    public long Bits => _values.Bits + (128L * _checkpoints.Count);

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

    /// <summary>The most values from the bottom whose sum is at most <paramref name="limit"/>.</summary>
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

        long count = Math.Min(Count, (low + 1L) * Spacing);
        (long sum, long end) = low < checkpoints.Length ? checkpoints[low] : new Checkpoint(Total, _values.Top);
        for (; sum > limit; count--)
        {
            sum -= _values.ReadBelow(ref end);
        }

        return count;
    }

    private readonly record struct Checkpoint(long Sum, long End);
}
