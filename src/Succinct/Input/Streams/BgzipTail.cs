using System.Buffers.Binary;
using CommunityToolkit.HighPerformance.Buffers;

namespace Succinct.Input.Streams;

/// <summary>Keeps the last bytes of a gzip file, to tell whether bgzip was stopped while it wrote them.</summary>
/// <remarks>
/// An interrupted bgzip leaves valid gzip, but without the empty block that closes a BGZF file (SAM specification, section
/// 4.1.2). Only the last member is checked, because <c>cat</c> may have joined gzip and bgzip files.
/// </remarks>
internal sealed class BgzipTail : IDisposable
{
    private const int LargestBlock = 1 << 16;
    private const int HeaderBytes = 12;
    private const int FieldHeaderBytes = 4;

    private readonly MemoryOwner<byte> _bytes = MemoryOwner<byte>.Allocate(2 * LargestBlock);
    private int _filled;

    /// <summary>Whether the last member is a BGZF block with content.</summary>
    public bool IsUnfinished
    {
        get
        {
            ReadOnlySpan<byte> tail = _bytes.Span[.._filled];
            bool hasContent = tail is not [.., 0, 0, 0, 0];
            for (int start; hasContent && (start = tail.IndexOf(Signature)) >= 0; tail = tail[(start + 1)..])
            {
                if (BlockBytes(tail[start..]) == tail.Length - start)
                {
                    return true;
                }
            }

            return false;
        }
    }

    /// <summary>A deflated member whose only optional part is extra fields.</summary>
    private static ReadOnlySpan<byte> Signature => [0x1F, 0x8B, 8, 4];

    public void Append(ReadOnlySpan<byte> bytes)
    {
        bytes = bytes[Math.Max(0, bytes.Length - LargestBlock)..];
        if (_filled + bytes.Length > _bytes.Length)
        {
            _bytes.Span.Slice(_filled - LargestBlock, LargestBlock).CopyTo(_bytes.Span);
            _filled = LargestBlock;
        }

        bytes.CopyTo(_bytes.Span[_filled..]);
        _filled += bytes.Length;
    }

    public void Dispose() => _bytes.Dispose();

    /// <summary>The block size in a member's <c>BC</c> extra field, or zero if it has no such field.</summary>
    private static int BlockBytes(ReadOnlySpan<byte> member)
    {
        int end = member.Length < HeaderBytes ? 0 : Math.Min(member.Length, HeaderBytes + Number(member[(HeaderBytes - 2)..]));
        for (int field = HeaderBytes; field + FieldHeaderBytes + 2 <= end; field += FieldHeaderBytes + Number(member[(field + 2)..]))
        {
            if (member[field..] is [(byte)'B', (byte)'C', 2, 0, ..])
            {
                return Number(member[(field + FieldHeaderBytes)..]) + 1;
            }
        }

        return 0;
    }

    private static int Number(ReadOnlySpan<byte> bytes) => BinaryPrimitives.ReadUInt16LittleEndian(bytes);
}
