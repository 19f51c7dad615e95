using System.Buffers.Binary;
using System.Runtime.InteropServices;
using SharpCompress.Compressors.Xz;

namespace Succinct.Input.Streams;

/// <summary>Reads one xz stream block by block, to learn each block's window and filters. The decoder verifies the checksums.</summary>
internal sealed class XzBlocks : ForwardStream
{
    private readonly PeekableStream _source;
    private readonly Action<long> _onWindow;
    private readonly ExactStream _input;
    private readonly XZHeader _header;
    private XZBlock? _block;
    private bool _ended;

    /// <param name="source">The data.</param>
    /// <param name="onWindow">Told what each block's decoder keeps in memory.</param>
    /// <param name="hasSha256">Whether the system can compute SHA-256.</param>
    /// <exception cref="PlatformNotSupportedException">The data is checked by SHA-256, and the system cannot compute it.</exception>
    public XzBlocks(PeekableStream source, Action<long> onWindow, Func<bool> hasSha256)
    {
        (_source, _onWindow, _input) = (source, onWindow, new ExactStream(source));
        _header = XZHeader.FromStream(_input);
        if (_header.BlockCheckType == CheckType.SHA256 && !hasSha256())
        {
            throw new PlatformNotSupportedException();
        }
    }

    /// <summary>The name of the current block's filter beside LZMA2, if it has one. The decoder supports few of them.</summary>
    public string? ExtraFilter { get; private set; }

    /// <summary>On Linux, .NET hashes with OpenSSL, and aborts the process if it finds none of these.</summary>
    public static bool SystemHasSha256() => !OperatingSystem.IsLinux()
        || Array.Exists(["libssl.so.3", "libssl.so.1.1", "libssl.so.4"], name => NativeLibrary.TryLoad(name, out _));

    public override int Read(Span<byte> buffer)
    {
        while (!_ended && !buffer.IsEmpty)
        {
            // The index, which follows the last block, starts with a zero.
            if (_block is null && _source.Peek(1) is [0, ..])
            {
                _ = XZIndex.FromStream(_input, indexMarkerAlreadyVerified: false);
                _ = XZFooter.FromStream(_input);
                _ended = true;
                break;
            }

            if (_block is null)
            {
                ExtraFilter = FirstExtraFilter();
                _onWindow(DecoderWindow.OfXz(_source.Peek(DecoderWindow.HeaderBytes)));
                _block = new XZBlock(_input, _header.BlockCheckType, _header.BlockCheckSize);
            }

            int read = _block.Read(buffer);
            if (read > 0)
            {
                return read;
            }

            _block.Dispose();
            _block = null;
        }

        return 0;
    }

    protected override void Dispose(bool disposing)
    {
        _block?.Dispose();
        _input.Dispose();
        base.Dispose(disposing);
    }

    /// <summary>Reads the coming block's header (section 3.1 of the xz format). A damaged one is left to the decoder.</summary>
    private string? FirstExtraFilter()
    {
        const byte Lzma2 = 0x21;
        int length = _source.Peek(1) is [byte size, ..] ? 4 * size : 0;
        ReadOnlySpan<byte> header = _source.Peek(length + sizeof(uint));
        if (length == 0 || header.Length < length + sizeof(uint)
            || System.IO.Hashing.Crc32.HashToUInt32(header[..length]) != BinaryPrimitives.ReadUInt32LittleEndian(header[length..]))
        {
            return null;
        }

        // Each of the two top flags announces a size, whose last byte has no high bit.
        ReadOnlySpan<byte> filters = header[2..length];
        for (int sizes = byte.PopCount((byte)(header[1] >> 6)); sizes > 0; sizes--)
        {
            filters = filters[(filters.IndexOfAnyInRange((byte)0, (byte)0x7F) + 1)..];
        }

        string[] names = ["delta", "x86", "PowerPC", "IA-64", "ARM", "ARM-Thumb", "SPARC", "ARM64", "RISC-V"];
        return filters is [not Lzma2 and byte id, ..] ? names.ElementAtOrDefault(id - 3) ?? $"0x{id:X2}" : null;
    }
}
