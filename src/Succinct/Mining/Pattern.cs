using Succinct.Sequences;

namespace Succinct.Mining;

/// <summary>A string that was found. It points into the text, so a long one costs no more than a short one.</summary>
internal readonly struct Pattern(PackedText text, long position, int length, int[] frequencies)
{
    /// <summary>Where one of its occurrences starts.</summary>
    public long Position => position;

    public int Length => length;

    /// <summary>The documents that hold it, for each database.</summary>
    public ReadOnlySpan<int> Frequencies => frequencies;

    /// <summary>Fills <paramref name="letters"/> with its letters from <paramref name="offset"/> on.</summary>
    public void CopyTo(int offset, Span<byte> letters)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(offset);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(letters.Length, length - offset, nameof(letters));
        text.Unpack(position + offset, letters, text.Letters);
    }

    /// <summary>Its letters, read as UTF-8.</summary>
    public override string ToString()
    {
        byte[] letters = new byte[length];
        CopyTo(0, letters);
        return System.Text.Encoding.UTF8.GetString(letters);
    }
}
