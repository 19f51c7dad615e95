namespace Succinct.Input.Streams;

/// <summary>Gives every byte asked for, or throws. It does not own its source.</summary>
/// <remarks>
/// The bzip2 and xz decoders read through this, since their formats mark their own end. The xz decoder mistakes a short read
/// for the end of the file, and can loop for ever at the real end.
/// </remarks>
internal sealed class ExactStream(PeekableStream source) : ForwardStream
{
    private readonly long _origin = source.Position;

    public override long Position
    {
        get => source.Position - _origin;
        set => throw new NotSupportedException();
    }

    public override int ReadByte() => source.ReadByte() is >= 0 and int value ? value : throw new EndOfStreamException();

    public override int Read(Span<byte> buffer)
    {
        source.ReadExactly(buffer);
        return buffer.Length;
    }
}
