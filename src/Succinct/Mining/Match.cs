using Succinct.Text;
using Succinct.Traversal;

namespace Succinct.Mining;

/// <summary>One string of an edge. It points into the text, so a long one costs no more than a short one.</summary>
internal readonly struct Match(PackedText text, Edge edge, int length, int[] frequencies)
{
    /// <summary>Where one of its occurrences starts.</summary>
    public long Position => edge.Position;

    /// <summary>The first of the rows that are its occurrences.</summary>
    public long FirstRow => edge.FirstRow;

    public long EndRow => edge.EndRow;

    public int Length => length;

    /// <summary>The documents that hold it, for each database.</summary>
    public ReadOnlySpan<int> Frequencies => frequencies;

    /// <summary>The support that it was found for, where a rule asks for each in turn.</summary>
    public int ForSupport { get; init; }

    public Match WithoutFrequencies() => new(text, edge, length, []);

    /// <summary>Fills <paramref name="letters"/> with its letters from <paramref name="offset"/> on.</summary>
    public void CopyTo(int offset, Span<byte> letters)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(offset);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(letters.Length, length - offset, nameof(letters));
        text.Unpack(Position + offset, letters, text.Letters);
    }

    public byte[] ToBytes()
    {
        byte[] letters = new byte[length];
        CopyTo(0, letters);
        return letters;
    }
}
