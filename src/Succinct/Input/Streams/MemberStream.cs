using System.IO.Hashing;

namespace Succinct.Input.Streams;

/// <summary>Reads a member of an archive, and checks its length and checksum, which the readers of zip and tar do not.</summary>
/// <param name="source">The content as the archive's reader gives it.</param>
/// <param name="length">The stated length.</param>
/// <param name="crc">A zip's stated checksum. A tar has none, and its reader still needs the source afterwards.</param>
/// <param name="damaged">Makes the error that names the archive.</param>
internal sealed class MemberStream(Stream source, long length, uint? crc, Func<Exception, InputException> damaged) : ForwardStream
{
    private readonly Crc32? _crc = crc is null ? null : new Crc32();
    private long _read;

    public override int Read(Span<byte> buffer)
    {
        try
        {
            int read = source.Read(buffer);
            _read += read;
            _crc?.Append(buffer[..read]);
            return read > 0 || buffer.IsEmpty || (_read == length && _crc?.GetCurrentHashAsUInt32() == crc) ? read : throw new EndOfStreamException();
        }
        catch (Exception exception) when (exception is IOException or InvalidDataException)
        {
            throw damaged(exception);
        }
    }

    protected override void Dispose(bool disposing)
    {
        if (crc is not null)
        {
            source.Dispose();
        }

        base.Dispose(disposing);
    }
}
