using System.IO.Compression;
using Succinct.Bits;

namespace Succinct.Output;

/// <summary>Compresses blocks on several threads, each as a gzip member of its own (RFC 1952, section 2.2).</summary>
/// <remarks>Blocks have a fixed size, so the bytes depend neither on the threads nor on how the writes were cut.</remarks>
internal sealed class ParallelGzipStream : WriteOnlyStream
{
    public const int BlockBytes = 1 << 18;

    private const int BlocksPerTrim = 16;

    // Level 1 has fixed Huffman codes only, which waste most of each byte on DNA.
    private static readonly ZLibCompressionOptions Level = new() { CompressionLevel = 2 };

    private readonly Stream _target;
    private OrderedWork<Block>? _blocks;
    private int _threads;
    private long _blocksWritten;

    public ParallelGzipStream(Stream target, int threads) => (_target, _threads) = (target, threads);

    /// <summary>A gzip member with no content: a header, an empty final block, and a checksum and length of zero.</summary>
    private static ReadOnlySpan<byte> EmptyMember => [0x1F, 0x8B, 8, 0, 0, 0, 0, 0, 0, 0xFF, 3, 0, 0, 0, 0, 0, 0, 0, 0, 0];

    private OrderedWork<Block> Blocks => _blocks ??= new OrderedWork<Block>(_threads, () => new Block(), block => block.Compress(), Finish);

    /// <summary>The blocks in flight, zlib's state for each thread, and what malloc keeps between two trims.</summary>
    public static long BytesFor(int threads) => (8L + threads) << 20;

    public void LimitThreads(int threads) =>
        _threads = _blocks is null ? Math.Min(_threads, threads) : throw new InvalidOperationException("Compression has begun.");

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        while (!buffer.IsEmpty)
        {
            buffer = buffer[Blocks.Next.Take(buffer)..];
            if (Blocks.Next.Filled == BlockBytes)
            {
                Blocks.Start();
            }
        }
    }

    /// <summary>Writes the last blocks. Disposing without this drops them.</summary>
    public void Complete()
    {
        if (Blocks.Next.Filled > 0)
        {
            Blocks.Start();
        }

        Blocks.FinishAll();
        if (_blocksWritten == 0)
        {
            _target.Write(EmptyMember);
        }
    }

    protected override void Dispose(bool disposing)
    {
        _blocks?.Dispose();
        base.Dispose(disposing);
    }

    private void Finish(Block block)
    {
        block.MoveTo(_target);

        // zlib allocates new state for each member. Without trimming, the fragmented heap would grow by tens of megabytes.
        if (++_blocksWritten % BlocksPerTrim == 0)
        {
            Pages.TrimHeap();
        }
    }

    private sealed class Block : IDisposable
    {
        private readonly byte[] _plain = new byte[BlockBytes];
        private readonly MemoryStream _compressed = new();

        public int Filled { get; private set; }

        public int Take(ReadOnlySpan<byte> bytes)
        {
            int count = Math.Min(bytes.Length, BlockBytes - Filled);
            bytes[..count].CopyTo(_plain.AsSpan(Filled));
            Filled += count;
            return count;
        }

        public void Compress()
        {
            using var member = new GZipStream(_compressed, Level, leaveOpen: true);
            member.Write(_plain, 0, Filled);
        }

        public void MoveTo(Stream target)
        {
            _compressed.WriteTo(target);
            _compressed.SetLength(0);
            Filled = 0;
        }

        public void Dispose() => _compressed.Dispose();
    }
}
