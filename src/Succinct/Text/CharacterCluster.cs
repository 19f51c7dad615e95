using System.Collections.Concurrent;
using System.Globalization;
using System.Text;

namespace Succinct.Text;

/// <summary>What a character is to a word.</summary>
internal enum WordRole
{
    Separator,
    Apostrophe,
    Cased,
    CapitalSigma,
    Uncased,

    /// <summary>A letter that is passed over in deciding whether a sigma is final.</summary>
    Modifier,

    /// <summary>A soft hyphen, a joiner or another invisible format character. By rule WB4 of Unicode's annex 29 it divides no word.</summary>
    Ignored,
}

/// <summary>A character with the marks that follow it, in the forms that are indexed. Normalisation never reaches across two of them.</summary>
internal sealed class CharacterCluster
{
    private const int PageSize = 256;
    private const int MostRemembered = 1 << 13;
    private const int LongestRemembered = 8;

    private static readonly CharacterCluster?[]?[] Singles = new CharacterCluster?[0x110000 / PageSize][];
    private static readonly ConcurrentDictionary<string, CharacterCluster> Remembered = new(StringComparer.Ordinal);
    private static int _remembered;

    private CharacterCluster(string given)
    {
        string composed = Normalisation.Compose(given);

        // Words drop a format character, but keep the marks that follow it.
        string visible = Rune.GetRuneAt(composed, 0) is var start && IsFormat(start) ? composed[start.Utf16SequenceLength..] : composed;
        Rune first = visible == "" ? start : Rune.GetRuneAt(visible, 0);

        // The dotted capital I is the only letter whose lower case is longer, and the invariant culture leaves it alone.
        string lower = visible.Replace("\u0130", "i\u0307", StringComparison.Ordinal).ToLowerInvariant();
        lower = lower == visible ? lower : Normalisation.Compose(lower);
        (Composed, Lower) = (Encoding.UTF8.GetBytes(composed), Encoding.UTF8.GetBytes(lower));
        (GivenLength, LowerLength) = (given.EnumerateRunes().Count(), lower.EnumerateRunes().Count());
        Role = Rune.GetUnicodeCategory(first) switch
        {
            _ when visible == "" => WordRole.Ignored,
            _ when composed is "'" or "\u2019" => WordRole.Apostrophe,
            _ when first.Value == '\u03A3' => WordRole.CapitalSigma,
            <= UnicodeCategory.TitlecaseLetter => WordRole.Cased,
            UnicodeCategory.ModifierLetter => WordRole.Modifier,
            _ => Rune.IsLetter(first) || Rune.IsNumber(first) || IsMark(first) ? WordRole.Uncased : WordRole.Separator,
        };
    }

    /// <summary>Its normalisation form C, in UTF-8.</summary>
    public byte[] Composed { get; }

    /// <summary>The same as a word has it: in lower case, and without a format character.</summary>
    public byte[] Lower { get; }

    /// <summary>The code points that were given.</summary>
    public int GivenLength { get; }

    /// <summary>The code points of <see cref="Lower"/>.</summary>
    public int LowerLength { get; }

    public WordRole Role { get; }

    public static CharacterCluster Of(Rune single) =>
        (Singles[single.Value / PageSize] ??= new CharacterCluster?[PageSize])[single.Value % PageSize] ??= new CharacterCluster(single.ToString());

    public static CharacterCluster Of(ReadOnlySpan<char> several)
    {
        if (!Remembered.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(several, out CharacterCluster? cluster))
        {
            string given = several.ToString();
            cluster = new CharacterCluster(given);
            if (given.Length <= LongestRemembered && _remembered < MostRemembered && Remembered.TryAdd(given, cluster))
            {
                Interlocked.Increment(ref _remembered);
            }
        }

        return cluster;
    }

    /// <summary>Whether a character belongs to the cluster of the one before. Beside marks, the vowels of Hangul and Kirat Rai compose.</summary>
    public static bool Joins(Rune before, Rune next) => next.Value switch
    {
        < 0x300 => false,
        >= 0x1161 and <= 0x11C2 => before.Value is (>= 0x1100 and <= 0x11FF) or (>= 0xAC00 and <= 0xD7A3),
        0x16D67 or 0x16D68 => before.Value is >= 0x16D63 and <= 0x16D69,
        _ => IsMark(next),
    };

    /// <summary>The zero-width space is the one format character that is there to divide words.</summary>
    private static bool IsFormat(Rune character) => character.Value != 0x200B && Rune.GetUnicodeCategory(character) == UnicodeCategory.Format;

    private static bool IsMark(Rune character) =>
        Rune.GetUnicodeCategory(character) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark or UnicodeCategory.EnclosingMark;
}
