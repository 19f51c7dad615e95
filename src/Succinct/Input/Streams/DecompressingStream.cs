using SharpCompress.Compressors;
using SharpCompress.Compressors.BZip2;

namespace Succinct.Input.Streams;

/// <summary>Undoes gzip, bzip2, xz or zstd, and turns whatever a library throws on damaged data into an input error.</summary>
internal sealed class DecompressingStream : ForwardStream
{
    public const int SignatureBytes = 10;

    private const int InputBufferBytes = 16 << 10;

    private readonly PeekableStream _source;
    private readonly Codec _codec;
    private readonly string _file;
    private Stream? _decoder;
    private bool _ended;

    private DecompressingStream(Stream source, Codec codec, string file) =>
        (_source, _codec, _file) = (new PeekableStream(source, InputBufferBytes), codec, file);

    private enum Codec
    {
        None,
        Gzip,
        Bzip2,
        Xz,
        Zstd,
    }

    /// <summary>What the decoder will keep in memory. Ask before the first read.</summary>
    public long DecoderBytes => _codec switch
    {
        Codec.Gzip => 1 << 20,
        Codec.Bzip2 => DecoderWindow.OfBzip2(_source.Peek(DecoderWindow.HeaderBytes)),
        Codec.Xz => DecoderWindow.OfXz(_source.Peek(DecoderWindow.HeaderBytes)),
        _ => DecoderWindow.OfZstd(_source.Peek(DecoderWindow.HeaderBytes)),
    };

    /// <summary>The decompressed content, or null when the source is not compressed.</summary>
    public static DecompressingStream? TryOpen(PeekableStream source, string file)
    {
        Codec codec = source.Peek(SignatureBytes) switch
        {
            [0x1F, 0x8B] or [0x1F, 0x8B, 8, ..] => Codec.Gzip,
            [0x42, 0x5A, 0x68, >= 0x31 and <= 0x39, 0x31, 0x41, 0x59, ..] => Codec.Bzip2,
            [0x42, 0x5A, 0x68, >= 0x31 and <= 0x39, 0x17, 0x72, 0x45, ..] => Codec.Bzip2,
            [0xFD, 0x37, 0x7A, 0x58, 0x5A, ..] => Codec.Xz,
            [0x28, 0xB5, 0x2F, 0xFD, ..] or [>= 0x50 and <= 0x5F, 0x2A, 0x4D, 0x18, ..] => Codec.Zstd,
            _ => Codec.None,
        };
        return codec == Codec.None ? null : new DecompressingStream(source, codec, file);
    }

    public override int Read(Span<byte> buffer)
    {
        try
        {
            while (!_ended && !buffer.IsEmpty)
            {
                _decoder ??= OpenDecoder();
                int read = _decoder.Read(buffer);
                if (read > 0)
                {
                    return read;
                }

                if (_decoder is WholeGzipStream { LacksEndBlock: true })
                {
                    throw new InputException($"{_file}: the bgzip data lacks its end block, so it may be truncated. Download or compress the file again.");
                }

                _decoder.Dispose();
                _decoder = null;
                _ended = !AnotherStreamFollows();
            }

            return 0;
        }
        catch (Exception exception) when (exception is not InputException && _decoder is CheckedXzStream { ExtraFilter: { } filter })
        {
            throw new InputException($"{_file}: the xz data uses the {filter} filter, which is not supported. Unpack it with xz -d.", exception);
        }
        catch (Exception exception) when (exception is not InputException)
        {
            throw new InputException(
                $"{_file}: the {_codec.ToString().ToLowerInvariant()} data is truncated or damaged. Download or compress the file again.", exception);
        }
    }

    protected override void Dispose(bool disposing)
    {
        _decoder?.Dispose();
        base.Dispose(disposing);
    }

    private static ZstdSharp.DecompressionStream OpenZstd(Stream source)
    {
        // Genomes are often compressed with --long, whose window the decoder refuses by default.
        const int LargestWindowBits = 31;
        var zstd = new ZstdSharp.DecompressionStream(source);
        zstd.SetParameter(ZstdSharp.Unsafe.ZSTD_dParameter.ZSTD_d_windowLogMax, LargestWindowBits);
        return zstd;
    }

    private Stream OpenDecoder()
    {
        // A lambda each, so that a library is loaded only when its format turns up.
        Func<PeekableStream, Stream> open = _codec switch
        {
            Codec.Gzip => static source => new WholeGzipStream(source),
            Codec.Bzip2 => static source => new BZip2Stream(new ExactStream(source), CompressionMode.Decompress, decompressConcatenated: false),
            Codec.Xz => static source => new CheckedXzStream(source),
            _ => static source => OpenZstd(source),
        };
        return open(_source);
    }

    /// <summary>Parallel compressors and <c>cat</c> put several streams in a file; xz may pad them with zeros.</summary>
    private bool AnotherStreamFollows()
    {
        while (_source.Peek(1) is [0, ..])
        {
            _source.ReadByte();
        }

        return !_source.Peek(1).IsEmpty;
    }
}
