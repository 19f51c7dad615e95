using System.IO.Compression;

namespace Succinct.Input.Streams;

/// <summary>Reads gzip and bgzip of any number of members, and throws unless the last one is whole.</summary>
/// <remarks>
/// <see cref="GZipStream"/> accepts a truncated file, and its strict mode can only be turned on for the whole process. So a
/// known member, the seal, is appended to the input. It decodes correctly only if the input ended between members.
/// </remarks>
internal sealed class WholeGzipStream : ForwardStream
{
    private readonly Feed _feed;
    private readonly GZipStream _gzip;
    private bool _ended;

    public WholeGzipStream(PeekableStream source)
    {
        _feed = new Feed(source);
        _gzip = new GZipStream(_feed, CompressionMode.Decompress);
    }

    /// <summary>Whether the data ends like the output of an interrupted bgzip. Valid once everything has been read.</summary>
    public bool LacksEndBlock => _feed.Tail.IsUnfinished;

    private static ReadOnlySpan<byte> SealText => "whole"u8;

    /// <summary><see cref="SealText"/> as a gzip member.</summary>
    private static ReadOnlySpan<byte> SealMember =>
        [0x1F, 0x8B, 0x08, 0x00, 0x00, 0x00, 0x00, 0x00, 0x02, 0x03, 0x2B, 0xCF, 0xC8, 0xCF, 0x49, 0x05, 0x00, 0x4F, 0x29, 0x59, 0xC4, 0x05, 0x00, 0x00, 0x00];

    public override int Read(Span<byte> buffer)
    {
        if (_ended || buffer.IsEmpty)
        {
            return 0;
        }

        // The inflater asks for input only when it has no output left, so no read mixes content with the seal.
        int read = _gzip.Read(buffer);
        if (read > 0 && !_feed.SourceEnded)
        {
            return read;
        }

        _ended = true;
        if (!_feed.SourceEnded && _feed.FedOnlyZeros)
        {
            // The inflater stopped after a whole member, at padding such as tape and tar leave.
            return 0;
        }

        Span<byte> rest = stackalloc byte[SealText.Length + 1];
        rest = rest[.._gzip.ReadAtLeast(rest, rest.Length, throwOnEndOfStream: false)];
        bool sealIsIntact = SealText.StartsWith(buffer[..read]) && SealText[read..].SequenceEqual(rest);
        return sealIsIntact ? 0 : throw new EndOfStreamException();
    }

    protected override void Dispose(bool disposing)
    {
        _gzip.Dispose();
        _feed.Tail.Dispose();
        base.Dispose(disposing);
    }

    private sealed class Feed(PeekableStream source) : ForwardStream
    {
        private int _sealBytesFed;

        public bool SourceEnded { get; private set; }

        /// <summary>Whether the last bytes given out were all zero. Zeros that end a buffer are given out by themselves.</summary>
        public bool FedOnlyZeros { get; private set; }

        public BgzipTail Tail { get; } = new();

        public override int Read(Span<byte> buffer)
        {
            ReadOnlySpan<byte> ahead = SourceEnded ? [] : source.Peek(1);
            int beforeZeros = ahead.LastIndexOfAnyExcept((byte)0) + 1;
            FedOnlyZeros = beforeZeros == 0;
            int read = ahead.IsEmpty ? 0 : source.Read(buffer[..Math.Min(buffer.Length, FedOnlyZeros ? ahead.Length : beforeZeros)]);
            Tail.Append(buffer[..read]);
            if (read == 0)
            {
                SourceEnded = true;
                read = Math.Min(buffer.Length, SealMember.Length - _sealBytesFed);
                SealMember.Slice(_sealBytesFed, read).CopyTo(buffer);
                _sealBytesFed += read;
            }

            return read;
        }
    }
}
