using System.Runtime.CompilerServices;

namespace Succinct.Basics;

/// <summary>Unsigned numbers at seven bits a byte, the low bits first. The high bit of a byte says that more follow.</summary>
internal static class Leb128
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Write(long number, Span<byte> bytes, ref int offset)
    {
        for (; number >= 0x80; number >>= 7)
        {
            bytes[offset++] = (byte)(number | 0x80);
        }

        bytes[offset++] = (byte)number;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Read(ReadOnlySpan<byte> bytes, ref int offset)
    {
        long number = 0;
        for (int shift = 0; ; shift += 7)
        {
            long next = bytes[offset++];
            number |= (next & 0x7F) << shift;
            if (next < 0x80)
            {
                return number;
            }
        }
    }
}
