namespace Succinct.Input.Streams;

/// <summary>Shows the next bytes without using them up, which a pipe cannot do by itself. It does not own its source.</summary>
internal sealed class PeekableStream(Stream source, int bufferBytes) : ForwardStream
{
    private readonly byte[] _buffer = new byte[bufferBytes];
    private int _start;
    private int _end;
    private long _fetched;

    public override long Position
    {
        get => _fetched - (_end - _start);
        set => throw new NotSupportedException();
    }

    /// <summary>At least <paramref name="count"/> coming bytes, unless the stream ends sooner.</summary>
    public ReadOnlySpan<byte> Peek(int count)
    {
        int held = _end - _start;
        if (held < count)
        {
            _buffer.AsSpan(_start, held).CopyTo(_buffer);
            int read = source.ReadAtLeast(_buffer.AsSpan(held), count - held, throwOnEndOfStream: false);
            (_start, _end) = (0, held + read);
            _fetched += read;
        }

        return _buffer.AsSpan(_start.._end);
    }

    public override int ReadByte() => _start < _end || !Peek(1).IsEmpty ? _buffer[_start++] : -1;

    public override int Read(Span<byte> buffer)
    {
        if (_start == _end && buffer.Length >= _buffer.Length)
        {
            int read = source.Read(buffer);
            _fetched += read;
            return read;
        }

        int count = Math.Min(Peek(1).Length, buffer.Length);
        _buffer.AsSpan(_start, count).CopyTo(buffer);
        _start += count;
        return count;
    }
}
