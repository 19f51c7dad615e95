using System.Globalization;
using Succinct.Mining.Rules;

namespace Succinct.Output;

/// <summary>Gathers small pieces of UTF-8 into large writes. What is not flushed is not written.</summary>
internal sealed class OutputBuffer(Stream stream, int capacity = 1 << 16)
{
    private const int LongestNumber = 32;

    private readonly byte[] _bytes = new byte[capacity];
    private int _filled;

    public void Write(char ascii)
    {
        Room(1)[0] = (byte)ascii;
        _filled++;
    }

    public void Write(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length > _bytes.Length)
        {
            Flush();
            stream.Write(bytes);
            return;
        }

        bytes.CopyTo(Room(bytes.Length));
        _filled += bytes.Length;
    }

    public void Write(long number)
    {
        number.TryFormat(Room(LongestNumber), out int written, default, CultureInfo.InvariantCulture);
        _filled += written;
    }

    /// <inheritdoc cref="Score.Format"/>
    public void WriteScore(double score)
    {
        if (double.IsFinite(score))
        {
            score.TryFormat(Room(LongestNumber), out int written, Score.Digits, CultureInfo.InvariantCulture);
            _filled += written;
        }
        else
        {
            WriteAscii(Score.Format(score));
        }
    }

    public void WriteAscii(string text) => _filled += System.Text.Encoding.ASCII.GetBytes(text, Room(text.Length));

    /// <summary>Writes the id of a row, which is counted from 1.</summary>
    public void WriteId(char letter, long row)
    {
        Write(letter);
        Write(row);
    }

    /// <summary>Returns space to write into, up to the capacity. Call <see cref="Advance"/> with the number of bytes written.</summary>
    public Span<byte> Room(int bytes)
    {
        if (_filled + bytes > _bytes.Length)
        {
            Flush();
        }

        return _bytes.AsSpan(_filled);
    }

    public void Advance(int bytes) => _filled += bytes;

    public void Flush()
    {
        stream.Write(_bytes, 0, _filled);
        _filled = 0;
    }
}
