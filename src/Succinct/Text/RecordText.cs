namespace Succinct.Text;

/// <summary>Puts a record together again from its segments.</summary>
internal static class RecordText
{
    /// <summary>Fills <paramref name="letters"/> from a start in the record. What broke the sequence comes back as N, or X in protein.</summary>
    public static void Copy(Corpus corpus, int record, long start, Span<byte> letters)
    {
        (Catalog catalog, IText text) = (corpus.Catalog, corpus.Text);
        letters.Fill((byte)(corpus.Alphabet == Alphabet.Dna ? 'N' : 'X'));
        bool StartsBefore(int segment, long place) => (catalog.SegmentRecords[segment], catalog.SegmentOffsets[segment]).CompareTo((record, place)) < 0;
        int segment = 0;
        for (int after = text.Segments.ForwardCount; after - segment > 1;)
        {
            int middle = (segment + after) >>> 1;
            (segment, after) = StartsBefore(middle, start + 1) ? (middle, after) : (segment, middle);
        }

        long end = start + letters.Length;
        for (; segment < text.Segments.ForwardCount && StartsBefore(segment, end); segment++)
        {
            long offset = catalog.SegmentOffsets[segment], first = Math.Max(start, offset);
            long count = Math.Min(end, offset + text.Segments.EndOf(segment) - text.Segments.StartOf(segment)) - first;
            if (catalog.SegmentRecords[segment] == record && count > 0)
            {
                long position = text.Segments.StartOf(segment) + first - offset;
                text.CopyLetters(position, letters.Slice((int)(first - start), (int)count));
            }
        }
    }
}
