using Succinct.Text;
using Succinct.Text.Parsing;

namespace Succinct.Traversal;

/// <summary>Is offered a string that passes, on the traversal's own thread and in no promised order.</summary>
/// <returns>Whether it has taken the string, which then goes no further.</returns>
internal delegate bool SetSink(in HeldString held);

/// <summary>A string with the documents that hold it. It is valid during one call.</summary>
internal readonly ref struct HeldString(Spot spot, int length, ulong order, ReadOnlySpan<int> frequencies, DocumentSet documents)
{
    public Spot Spot { get; } = spot;

    public int Length { get; } = length;

    /// <summary>Of two strings of one length, that with the lower number comes first in the alphabet. Equal numbers tell nothing.</summary>
    public ulong Order { get; } = order;

    public ReadOnlySpan<int> Frequencies { get; } = frequencies;

    public DocumentSet Documents { get; } = documents;
}

/// <summary>
/// Where a string starts: a position in the text, a place in a parse, or a position in its dictionary. The way from each of those to the
/// one before takes several cache misses, and most strings never need it.
/// </summary>
internal readonly record struct Spot(long Code)
{
    private const int EntryBits = 44;
    private const long DictionaryMark = 1L << 62;

    private bool IsInDictionary => Code >= DictionaryMark;

    public static Spot At(long position) => new(position);

    /// <summary>A place far into a very long phrase does not fit, and is turned into a position at once.</summary>
    public static Spot At(ParsePlace place, ParsedText text) =>
        new(place.Offset >> (63 - EntryBits) == 0 ? ~(((long)place.Offset << EntryBits) | place.Entry) : text.PositionOf(place));

    /// <summary>The string must end within its phrase.</summary>
    public static Spot InDictionary(long position) => new(DictionaryMark + position);

    public long PositionIn(IText text) => Code >= 0 && !IsInDictionary ? Code : ((ParsedText)text).PositionOf(PlaceIn((ParsedText)text));

    public ParsePlace PlaceIn(ParsedText text) => Code < 0 ? new ParsePlace(~Code & ((1L << EntryBits) - 1), (int)(~Code >> EntryBits))
        : IsInDictionary ? text.AnyPlaceOf(Code - DictionaryMark)
        : text.PlaceOf(Code);

    /// <inheritdoc cref="IText.CompareStrands"/>
    public int CompareStrands(ParsedText text, int length) =>
        IsInDictionary ? text.Dictionary.Text.CompareStrands(Code - DictionaryMark, length) : text.CompareStrands(PlaceIn(text), length);

    /// <summary>A word that starts with the string's first bases, as many as one window of a packed text holds.</summary>
    public ulong FirstBases(ParsedText text, int count) =>
        IsInDictionary ? text.Dictionary.Text.Window(Code - DictionaryMark) : text.OpeningAt(PlaceIn(text), count)[0];
}
