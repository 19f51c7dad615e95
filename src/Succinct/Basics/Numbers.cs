using System.Runtime.CompilerServices;

namespace Succinct.Basics;

/// <summary>Sums and searches over spans of numbers.</summary>
internal static class Numbers
{
    /// <summary>The sum of frequencies, which the limit on documents keeps within range.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Total(this ReadOnlySpan<int> frequencies)
    {
        int total = 0;
        foreach (int frequency in frequencies)
        {
            total += frequency;
        }

        return total;
    }

    /// <summary>How many of some ascending values, which may repeat, are smaller than another.</summary>
    public static int CountBelow<T>(this ReadOnlySpan<T> ascending, T value)
        where T : IComparable<T> => ~ascending.BinarySearch(new JustBelow<T>(value));

    /// <summary>How many numbers from zero satisfy a condition that holds up to some point and no further, by binary search.</summary>
    public static int CountWhile(int most, Func<int, bool> holds)
    {
        int count = 0;
        while (count < most)
        {
            int middle = (count + most) >>> 1;
            (count, most) = holds(middle) ? (middle + 1, most) : (count, middle);
        }

        return count;
    }

    /// <summary>A key that equals no element, so that a binary search ends before the first element that is not smaller.</summary>
    private readonly struct JustBelow<T>(T value) : IComparable<T>
        where T : IComparable<T>
    {
        public int CompareTo(T? other) => value.CompareTo(other) > 0 ? 1 : -1;
    }
}
