namespace Succinct.Text;

/// <summary>Where a stretch of the text lies in the record that it came from.</summary>
/// <param name="Record">The record.</param>
/// <param name="Start">Its leftmost letter in the record as given, from 0.</param>
/// <param name="IsReverse">Whether the record holds its reverse complement there.</param>
internal readonly record struct RecordPlace(int Record, long Start, bool IsReverse)
{
    /// <summary>The code points that some characters or words cover in the record. It is zero in other alphabets, which keep lengths.</summary>
    public int GivenLength { get; private init; }

    public static RecordPlace Of(Corpus corpus, long position, int length)
    {
        RecordPlace place = OfLetters(corpus, position, length);
        if (corpus.Text.Symbols is not { } symbols)
        {
            return place;
        }

        long start = symbols.GivenStart(position);
        return place with { Start = start, GivenLength = int.CreateSaturating(symbols.GivenEnd(position, length) - start) };
    }

    /// <summary>What a string of some symbols covers of the record.</summary>
    public int Covers(int length) => GivenLength > 0 ? GivenLength : length;

    public Occurrence ToOccurrence(Catalog catalog) => new(catalog.RecordDocuments[Record], Record, Start, IsReverse);

    private static RecordPlace OfLetters(Corpus corpus, long position, int length)
    {
        SegmentMap segments = corpus.Text.Segments;
        bool isReverse = position >= segments.ForwardLength;
        long forward = isReverse ? segments.Opposite(position, length) : position;
        int segment = segments.SegmentAt(forward);
        return new RecordPlace(corpus.Catalog.SegmentRecords[segment], corpus.Catalog.SegmentOffsets[segment] + forward - segments.StartOf(segment), isReverse);
    }
}
