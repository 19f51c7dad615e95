using System.Buffers.Binary;

namespace Succinct.Input.Streams;

/// <summary>Passes zstd data on to its decoder, and notes each frame's window on the way (RFC 8878, section 3.1).</summary>
/// <remarks>It only steps from header to header. Whatever it cannot follow is left to the decoder to refuse.</remarks>
internal sealed class ZstdFrames(PeekableStream source, Action<long> onWindow) : ForwardStream
{
    private const int BlockHeaderBytes = 3;

    private long _untilHeader;
    private bool _isInFrame;
    private int _checksumBytes;

    public override int Read(Span<byte> buffer)
    {
        if (_untilHeader == 0)
        {
            _untilHeader = _isInFrame ? BlockBytes() : FrameHeaderBytes();
        }

        int read = source.Read(buffer[..(int)Math.Min(buffer.Length, _untilHeader)]);
        _untilHeader -= read;
        return read;
    }

    private long FrameHeaderBytes()
    {
        ReadOnlySpan<byte> header = source.Peek(DecoderWindow.HeaderBytes);
        if (header is [>= 0x50 and <= 0x5F, 0x2A, 0x4D, 0x18, _, _, _, _, ..])
        {
            // A skippable frame, such as pzstd puts before each real one.
            return 8L + BinaryPrimitives.ReadUInt32LittleEndian(header[4..]);
        }

        if (header is not [0x28, 0xB5, 0x2F, 0xFD, byte flags, ..])
        {
            return long.MaxValue;
        }

        onWindow(DecoderWindow.OfZstd(header));
        (_isInFrame, _checksumBytes) = (true, flags & 4);
        bool isSingleSegment = (flags & 0x20) != 0;
        int sizeBytes = flags >> 6 != 0 ? 1 << (flags >> 6) : isSingleSegment ? 1 : 0;
        return 5 + (isSingleSegment ? 0 : 1) + ((1 << (flags & 3)) >> 1) + sizeBytes;
    }

    private long BlockBytes()
    {
        const int RunOfOneByte = 1;
        if (source.Peek(BlockHeaderBytes) is not [byte low, byte middle, byte high, ..])
        {
            return long.MaxValue;
        }

        _isInFrame = (low & 1) == 0;
        int content = ((low >> 1) & 3) == RunOfOneByte ? 1 : (low >> 3) | (middle << 5) | (high << 13);
        return BlockHeaderBytes + content + (_isInFrame ? 0 : _checksumBytes);
    }
}
