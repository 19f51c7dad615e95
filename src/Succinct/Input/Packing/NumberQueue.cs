using System.Runtime.CompilerServices;
using Succinct.Basics;
using Succinct.Bits;

namespace Succinct.Input.Packing;

/// <summary>Queues numbers as <see cref="Leb128"/>, so that the sizes of a short record take a byte each.</summary>
internal static class NumberQueue
{
    private const int LongestNumber = 10;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void EnqueueNumbers(this NativeQueue<byte> queue, params ReadOnlySpan<long> numbers)
    {
        Span<byte> bytes = stackalloc byte[LongestNumber * numbers.Length];
        int length = 0;
        foreach (long number in numbers)
        {
            Leb128.Write(number, bytes, ref length);
        }

        queue.Enqueue(bytes[..length]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static long DequeueNumber(this NativeQueue<byte> queue)
    {
        Span<byte> bytes = stackalloc byte[LongestNumber];
        int length = 0, offset = 0;
        do
        {
            bytes[length] = queue.Dequeue();
        }
        while (bytes[length++] >= 0x80);

        return Leb128.Read(bytes, ref offset);
    }
}
