namespace Succinct.Text;

/// <summary>Where a stretch of the text lies in the record that it came from.</summary>
/// <param name="Record">The record.</param>
/// <param name="Start">Its leftmost letter in the record as given, from 0.</param>
/// <param name="IsReverse">Whether the record holds its reverse complement there.</param>
internal readonly record struct RecordPlace(int Record, long Start, bool IsReverse)
{
    public static RecordPlace Of(Corpus corpus, long position, int length)
    {
        SegmentMap segments = corpus.Text.Segments;
        bool isReverse = position >= segments.ForwardLength;
        long forward = isReverse ? segments.Opposite(position, length) : position;
        int segment = segments.SegmentAt(forward);
        return new RecordPlace(corpus.Catalog.SegmentRecords[segment], corpus.Catalog.SegmentOffsets[segment] + forward - segments.StartOf(segment), isReverse);
    }

    public Occurrence ToOccurrence(Catalog catalog) => new(catalog.RecordDocuments[Record], Record, Start, IsReverse);
}
