using Succinct.Basics;

namespace Succinct.Input;

/// <summary>The sizes past which input is refused.</summary>
internal static class Limits
{
    public const int StretchLetters = 2_000_000_000;

    /// <summary>The most segments, and equally the most records and the most documents.</summary>
    public const int Items = 1_000_000_000;

    public const long Symbols = (1L << 40) - 1;

    /// <summary>A parse indexes only its distinct phrases, so it may stand for more.</summary>
    public const long ParsedSymbols = (1L << 44) - 1;

    public const int Databases = 10_000;

    /// <summary>The longest header, and the longest line of a list.</summary>
    public const int LineBytes = 16 << 20;

    public const int TableBytes = 256 << 20;

    public const int ArchiveEntries = 200_000;

    /// <summary>How deep folders are searched, on disk and in archives.</summary>
    public const int FolderDepth = 100;

    public static void Check(long count, long limit, string things)
    {
        if (count > limit)
        {
            throw new InputException($"The input has more than {Wording.Number(limit)} {things}, which is the limit. Divide it between several runs.");
        }
    }
}
