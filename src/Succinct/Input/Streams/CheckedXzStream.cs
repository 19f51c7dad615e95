using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Security.Cryptography;
using SharpCompress.Compressors.Xz;

namespace Succinct.Input.Streams;

/// <summary>Reads one xz stream block by block, and verifies each block's checksum, which <see cref="XZStream"/> skips.</summary>
internal sealed class CheckedXzStream : ForwardStream
{
    private const ulong Crc32Polynomial = 0xEDB88320;
    private const ulong Crc64Polynomial = 0xC96C5795D7870F42;

    private readonly PeekableStream _source;
    private readonly ExactStream _input;
    private readonly XZHeader _header;
    private readonly ulong[] _crcTable;
    private readonly ulong _crcMask;
    private readonly IncrementalHash? _sha256;
    private XZBlock? _block;
    private ulong _crc;
    private bool _ended;

    public CheckedXzStream(PeekableStream source)
    {
        _source = source;
        _input = new ExactStream(source);
        _header = XZHeader.FromStream(_input);
        _sha256 = _header.BlockCheckType == CheckType.SHA256 ? IncrementalHash.CreateHash(HashAlgorithmName.SHA256) : null;
        bool isCrc32 = _header.BlockCheckType == CheckType.CRC32;
        _crcTable = CrcTable(isCrc32 ? Crc32Polynomial : Crc64Polynomial);
        _crc = _crcMask = isCrc32 ? uint.MaxValue : ulong.MaxValue;
    }

    /// <summary>The name of the current block's filter beside LZMA2, if it has one. The decoder supports few of them.</summary>
    public string? ExtraFilter { get; private set; }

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
                _block = new XZBlock(_input, _header.BlockCheckType, _header.BlockCheckSize);
            }

            int read = _block.Read(buffer);
            if (read > 0)
            {
                Digest(buffer[..read]);
                return read;
            }

            Verify(_input.Recent[^_header.BlockCheckSize..]);
            _block = null;
        }

        return 0;
    }

    protected override void Dispose(bool disposing)
    {
        _block?.Dispose();
        _input.Dispose();
        _sha256?.Dispose();
        base.Dispose(disposing);
    }

    // System.IO.Hashing has CRC-64 only in the other bit order, so one table serves both of xz's CRCs.
    private static ulong[] CrcTable(ulong polynomial)
    {
        ulong[] table = new ulong[256];
        for (uint value = 0; value < table.Length; value++)
        {
            table[value] = value;
            for (int bit = 0; bit < 8; bit++)
            {
                table[value] = (table[value] >> 1) ^ ((table[value] & 1) * polynomial);
            }
        }

        return table;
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Digest(ReadOnlySpan<byte> content)
    {
        _sha256?.AppendData(content);
        foreach (byte value in content)
        {
            _crc = _crcTable[(byte)_crc ^ value] ^ (_crc >> 8);
        }
    }

    private void Verify(ReadOnlySpan<byte> stored)
    {
        Span<byte> crc = stackalloc byte[sizeof(ulong)];
        BinaryPrimitives.WriteUInt64LittleEndian(crc, _crc ^ _crcMask);
        _crc = _crcMask;
        if (!stored.SequenceEqual(_sha256 is null ? crc[..stored.Length] : _sha256.GetHashAndReset()))
        {
            throw new InvalidDataException("A block's checksum does not match.");
        }
    }
}
