using System.Buffers;
using System.Runtime.CompilerServices;
using System.Text;
using CommunityToolkit.HighPerformance.Buffers;

namespace Succinct.Input.Streams;

/// <summary>
/// The lines of a file, decompressed and in UTF-8, ended by LF, CRLF or CR. They come in pieces no longer than the
/// buffer, so that a chromosome on one line costs no memory.
/// </summary>
internal sealed class LineReader : IDisposable
{
    public const int BufferBytes = 64 << 10;

    private const int MostCompressionLayers = 3;
    private const int PeekBytes = 16;

    private readonly List<Stream> _layers = [];
    private readonly MemoryOwner<byte> _buffer = MemoryOwner<byte>.Allocate(BufferBytes);
    private readonly bool _leavesSourceOpen;
    private ArrayBufferWriter<byte>? _longLine;
    private int _start;
    private int _end;
    private bool _sourceEnded;
    private bool _afterCarriageReturn;

    /// <summary>Takes over the source, unless it is to be left open.</summary>
    /// <param name="source">The file's bytes as stored.</param>
    /// <param name="file">Its name in messages.</param>
    /// <param name="anyBytes">Whether zero bytes may be content, and so are no sign of UTF-16.</param>
    /// <param name="leaveOpen">Whether the source still belongs to the caller.</param>
    public LineReader(Stream source, string file, bool anyBytes, bool leaveOpen = false)
    {
        _leavesSourceOpen = leaveOpen;
        _layers.Add(source);
        try
        {
            var content = new PeekableStream(source, PeekBytes);
            for (int i = 0; i < MostCompressionLayers && DecompressingStream.TryOpen(content, file) is { } decompressed; i++)
            {
                _layers.Add(decompressed);
                content = new PeekableStream(decompressed, PeekBytes);
            }

            Encoding? wide = TextEncodings.WideEncodingOf(content.Peek(PeekBytes), needsMark: anyBytes);
            _layers.Add(wide is null ? content : Encoding.CreateTranscodingStream(content, wide, Encoding.UTF8));
            Refill();
            _start = Ahead.StartsWith(TextEncodings.Utf8Mark) ? TextEncodings.Utf8Mark.Length : 0;
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>The most that decompression has kept in memory so far.</summary>
    public long DecoderBytes => _layers.Sum(layer => (layer as DecompressingStream)?.DecoderBytes ?? 0);

    /// <summary>Called after each buffer of input, for progress and cancellation.</summary>
    public Action? Refilled { get; set; }

    /// <summary>The bytes that are buffered but not yet read: at first, the start of the file.</summary>
    public ReadOnlySpan<byte> Ahead => _buffer.Span[_start.._end];

    /// <summary>The current line's number, from 1.</summary>
    public long Number { get; private set; }

    /// <summary>Whether the current line has more pieces.</summary>
    public bool LineContinues { get; private set; }

    /// <summary>Whether opening the file again would give the same bytes. False for a pipe and for a caller's stream.</summary>
    public bool CanReopen => !_leavesSourceOpen && _layers[0].CanSeek;

    /// <summary>How much of the stored file has been read; 0 for a pipe.</summary>
    public double Fraction => _layers[0] is { CanSeek: true, Length: > 0 and long length } file ? Math.Min(1, (double)file.Position / length) : 0;

    /// <summary>Moves to the next line and gives its first piece: the whole line, or a buffer's worth.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool NextLine(out ReadOnlySpan<byte> piece)
    {
        while (LineContinues)
        {
            NextPiece();
        }

        if (_end - _start < 2)
        {
            Refill();
        }

        if (_afterCarriageReturn && _start < _end && _buffer.Span[_start] == '\n')
        {
            _start++;
        }

        _afterCarriageReturn = false;
        if (_start == _end)
        {
            piece = default;
            return false;
        }

        Number++;
        piece = NextPiece();
        return true;
    }

    /// <summary>The next piece of the current line, valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<byte> NextPiece()
    {
        int length = Ahead.IndexOfAny((byte)'\n', (byte)'\r');
        if (length < 0)
        {
            Refill();
            length = Ahead.IndexOfAny((byte)'\n', (byte)'\r');
        }

        ReadOnlySpan<byte> ahead = Ahead;
        if (length < 0)
        {
            _start = _end;
            LineContinues = !_sourceEnded;
            return ahead;
        }

        _start += length + 1;
        _afterCarriageReturn = ahead[length] == '\r';
        LineContinues = false;
        return ahead[..length];
    }

    /// <summary>Joins a piece and the rest of its line.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<byte> WholeLine(ReadOnlySpan<byte> piece) => LineContinues ? GatherLine(piece) : piece;

    public void Dispose()
    {
        int firstOwned = _leavesSourceOpen ? 1 : 0;
        for (int i = _layers.Count - 1; i >= firstOwned; i--)
        {
            _layers[i].Dispose();
        }

        _layers.Clear();
        _buffer.Dispose();
    }

    private ReadOnlySpan<byte> GatherLine(ReadOnlySpan<byte> piece)
    {
        _longLine ??= new ArrayBufferWriter<byte>();
        _longLine.ResetWrittenCount();
        _longLine.Write(piece);
        while (LineContinues)
        {
            _longLine.Write(NextPiece());
            if (_longLine.WrittenCount > Limits.LineBytes)
            {
                throw new LineFaultException($"the line is over {Limits.LineBytes >> 20} MiB, the limit for all but sequence. Check the file's line ends.");
            }
        }

        return _longLine.WrittenSpan;
    }

    private void Refill()
    {
        if (!_sourceEnded)
        {
            int held = _end - _start;
            Ahead.CopyTo(_buffer.Span);
            int wanted = BufferBytes - held;
            int read = _layers[^1].ReadAtLeast(_buffer.Span[held..], wanted, throwOnEndOfStream: false);
            (_start, _end, _sourceEnded) = (0, held + read, read < wanted);
            Refilled?.Invoke();
        }
    }
}
