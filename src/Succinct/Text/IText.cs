using Succinct.Basics;

namespace Succinct.Text;

/// <summary>The letters of all segments, by position, however they are stored. Any number of threads may read it.</summary>
internal interface IText : IDisposable
{
    SegmentMap Segments { get; }

    /// <summary>The symbols: letters and end marks, on every strand.</summary>
    long Length { get; }

    /// <summary>The byte that each code stands for, in ascending order.</summary>
    ReadOnlySpan<byte> Letters { get; }

    long Bytes { get; }

    /// <summary>Where its characters or words lie. It is null where each letter is a symbol.</summary>
    SymbolMap? Symbols => null;

    /// <summary>Copies the letters of a stretch that lies within one segment.</summary>
    void CopyLetters(long start, Span<byte> letters);

    /// <summary>Compares a stretch with its reverse complement. The text must have both strands.</summary>
    /// <returns>Negative where the stretch is the smaller, and zero where it is its own reverse complement.</returns>
    int CompareStrands(long start, int length);

    /// <summary>Starts loading the letters at a position, where that helps.</summary>
    void Prefetch(long position);
}

/// <summary>What holds for a text whether or not its symbols are single letters.</summary>
internal static class Spellings
{
    /// <summary>How many of the text's letters are smaller than a byte.</summary>
    public static int CodesBelow(this IText text, int letter) => letter > byte.MaxValue ? text.Letters.Length : text.Letters.CountBelow((byte)letter);

    /// <summary>The symbols from a position up to the next end mark.</summary>
    public static int SymbolsFrom(this IText text, long position) => text.Symbols?.From(position) ?? text.Segments.LettersFrom(position);

    /// <summary>The letters that are printed for some symbols.</summary>
    public static (long Start, int Letters) Printed(this IText text, long position, int symbols) => text.Symbols?.Printed(position, symbols) ?? (position, symbols);

    /// <summary>Copies those letters, or the first of them.</summary>
    public static byte[] Print(this IText text, long position, int symbols, int mostLetters = int.MaxValue)
    {
        (long start, int count) = text.Printed(position, symbols);
        byte[] letters = new byte[Math.Min(count, mostLetters)];
        text.CopyLetters(start, letters);
        return letters;
    }
}

/// <summary>Tests that are built on <see cref="IText.CompareStrands"/>.</summary>
internal static class Strands
{
    /// <summary>Whether a stretch is no larger than its reverse complement. Always true if only one strand counts.</summary>
    public static bool IsCanonical(this IText text, long start, int length) => !text.Segments.BothStrands || text.CompareStrands(start, length) <= 0;

    /// <summary>Whether both strands count and a stretch is its own reverse complement. Each occurrence is then found twice.</summary>
    public static bool IsOwnReverse(this IText text, long start, int length) =>
        text.Segments.BothStrands && length % 2 == 0 && text.CompareStrands(start, length) == 0;
}
