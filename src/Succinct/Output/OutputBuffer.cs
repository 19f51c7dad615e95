using System.Globalization;

namespace Succinct.Output;

/// <summary>Gathers small pieces of UTF-8 into large writes. What is not flushed is not written.</summary>
internal sealed class OutputBuffer(Stream stream, int capacity = 1 << 16)
{
    private const int LongestNumber = 32;
    private const string ScoreFormat = "g6";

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

    /// <summary>Writes six significant digits, as C's <c>%g</c> does.</summary>
    public void WriteScore(double score)
    {
        if (double.IsFinite(score) && score >= 0)
        {
            score.TryFormat(Room(LongestNumber), out int written, ScoreFormat, CultureInfo.InvariantCulture);
            _filled += written;
        }
        else
        {
            Write(double.IsFinite(score) ? System.Text.Encoding.ASCII.GetBytes(ScoreText(score)) : double.IsNaN(score) ? "nan"u8 : "inf"u8);
        }
    }

    /// <summary>Formats a score as a string. A negative score is the logarithm of a number that is too small for a double.</summary>
    public static string ScoreText(double score)
    {
        if (score is >= 0 or double.NaN)
        {
            return double.IsFinite(score) ? score.ToString(ScoreFormat, CultureInfo.InvariantCulture) : double.IsNaN(score) ? "nan" : "inf";
        }

        double exponent = Math.Floor(score), mantissa = Math.Round(Math.Pow(10, score - exponent), 5);
        return string.Create(CultureInfo.InvariantCulture, $"{ScoreText(mantissa < 10 ? mantissa : 1)}e{(long)exponent + (mantissa < 10 ? 0 : 1)}");
    }

    /// <summary>Writes the id of the pattern in a row, counted from 1.</summary>
    public void WriteId(long row)
    {
        Write('p');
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
