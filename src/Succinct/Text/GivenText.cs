using Succinct.Basics;

namespace Succinct.Text;

/// <summary>Reaches records by their places as given. For characters and words, those count code points, and a record has at most one segment.</summary>
internal static class GivenText
{
    public static long LengthOf(Corpus corpus, int record) => corpus.Text.Symbols is { } symbols
        ? SegmentOf(corpus, record) is int segment ? symbols.GivenLength(segment) : 0
        : corpus.Catalog.RecordLengths[record];

    /// <summary>The printed letters of the characters or words that start in a stretch of a record.</summary>
    public static byte[] Extract(Corpus corpus, int record, long start, long end)
    {
        if (start == end || SegmentOf(corpus, record) is not int segment)
        {
            return [];
        }

        SymbolMap symbols = corpus.Text.Symbols!;
        long origin = corpus.Text.Segments.StartOf(segment);
        int first = SymbolsBefore(symbols, origin, start);
        return corpus.Text.Print(symbols.After(origin, first), SymbolsBefore(symbols, origin, end) - first);
    }

    /// <summary>Where some characters or words end that start at a place of a record; null if the record has too few.</summary>
    public static long? EndOf(Corpus corpus, int record, long start, int length)
    {
        if (SegmentOf(corpus, record) is not int segment)
        {
            return null;
        }

        SymbolMap symbols = corpus.Text.Symbols!;
        long origin = corpus.Text.Segments.StartOf(segment);
        int first = SymbolsBefore(symbols, origin, start);
        return length <= symbols.From(origin) - first ? symbols.GivenEnd(symbols.After(origin, first), length) : null;
    }

    /// <summary>A record's first segment; null if it has none.</summary>
    public static int? SegmentOf(Corpus corpus, int record)
    {
        int count = corpus.Text.Segments.ForwardCount, segment = Numbers.CountWhile(count, segment => corpus.Catalog.SegmentRecords[segment] < record);
        return segment < count && corpus.Catalog.SegmentRecords[segment] == record ? segment : null;
    }

    private static int SymbolsBefore(SymbolMap symbols, long origin, long place) =>
        Numbers.CountWhile(symbols.From(origin), symbol => symbols.GivenStart(symbols.After(origin, symbol)) < place);
}
