using System.Buffers.Binary;
using Succinct.Bits;

namespace Succinct.Input.Streams;

/// <summary>Reads from a header of compressed data how much its decoder will keep in memory.</summary>
internal static class DecoderWindow
{
    public const int HeaderBytes = 64;
    public const long OfGzip = 1 << 20;

    /// <summary>The decoder's code, once compiled, and its tables.</summary>
    private const long Library = 6 << 20;

    public static long OfBzip2(ReadOnlySpan<byte> header) => Library + ((header[3] - '0') * 600_000L);

    /// <summary>
    /// Reads the dictionary size of a block's last filter, LZMA2. It follows the filter's ID and the length of its
    /// properties.
    /// </summary>
    public static long OfXz(ReadOnlySpan<byte> block)
    {
        block = block.IsEmpty ? block : block[..Math.Min(4 * block[0], block.Length)];
        int filter = block.LastIndexOf((ReadOnlySpan<byte>)[0x21, 1]);
        if (filter < 0 || block[(filter + 2)..] is not [<= 40 and byte size, ..])
        {
            return Library;
        }

        long mantissa = 2L | (size & 1L);
        int exponent = (size / 2) + 11;
        return Library + (mantissa << exponent);
    }

    /// <summary>
    /// Reads a frame's window size. In a single-segment frame, that is the size of the content (RFC 8878, section
    /// 3.1.1.1).
    /// </summary>
    public static long OfZstd(ReadOnlySpan<byte> header)
    {
        // No frame that is shorter than this has much content.
        if (header is not [0x28, _, _, _, byte flags, byte window, ..] || header.Length < 17)
        {
            return Library;
        }

        bool isSingleSegment = (flags & 0x20) != 0;
        if (!isSingleSegment)
        {
            long mantissa = 8L + (window & 7);
            int exponent = (window >> 3) + 7;
            return Library + (mantissa << exponent);
        }

        int dictionaryIdBytes = (1 << (flags & 3)) >> 1;
        int sizeBits = 8 << (flags >> 6);
        ulong contentSize = BinaryPrimitives.ReadUInt64LittleEndian(header[(5 + dictionaryIdBytes)..]) & Word.Lowest(sizeBits);
        return Library + (long)Math.Min(contentSize, 1UL << 31);
    }
}
