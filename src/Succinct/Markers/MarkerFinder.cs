using Succinct.Mining;
using Succinct.Text;

namespace Succinct.Markers;

/// <summary>Turns the windows that pass into regions of the positive documents.</summary>
/// <remarks>
/// The index tells which documents hold each window, and from that alone follows which document places it. Only those
/// documents are then read, each once, so no window's many other places are ever listed.
/// </remarks>
internal static class MarkerFinder
{
    private const int ChunkWindows = 1 << 16;

    /// <param name="windows">Every string of one length that passes.</param>
    /// <param name="options">Which regions are kept.</param>
    /// <param name="reserve">Called with the bytes that are about to be taken. It throws if they do not fit.</param>
    /// <param name="streamed">The negatives, if the index lacks them.</param>
    public static MarkerFindings Find(Findings windows, MarkerOptions options, Action<long> reserve, IStreamedNegatives? streamed = null)
    {
        (Corpus corpus, int window) = (windows.Corpus, windows.Options.MinLength);
        int minSpecific = options.MinSpecific ?? window;
        using var passing = new PassingWindows(windows, reserve, streamed);
        int[] owners = passing.Classes.ChooseOwners(windows.Job.Cancellation);
        long[] placed = new long[corpus.DatabaseOfDocument.Length];
        for (int number = 0; number < owners.Length; number++)
        {
            placed[owners[number]] += passing.Classes.WindowsOf(number);
        }

        reserve(WindowTable.BytesFor(placed));
        using var table = new WindowTable(corpus.Text, placed);
        byte[] room = [];
        passing.ForEach(passed =>
        {
            Span<byte> letters = Fit(ref room, corpus.Text.Symbols?.LettersOf(passed.Position, window) ?? window);
            corpus.Text.CopyLetters(passed.Position, letters);
            table.Add(owners[passed.Class], passed, new WindowHash(letters, corpus.Kind.BothStrands).Value);
        });

        int[][] segmentsOfOwners = [.. Enumerable.Range(0, corpus.Text.Segments.ForwardCount)
            .Where(segment => placed[DocumentOf(corpus, segment)] > 0).GroupBy(segment => DocumentOf(corpus, segment)).Select(segments => segments.ToArray())];
        var found = new (List<Region> Regions, DroppedRegions Dropped)[segmentsOfOwners.Length];
        windows.Job.ForEach(found.Length, owner =>
        {
            var joiner = new RegionJoiner(corpus, passing.Classes, window, minSpecific);
            Action<Findings, int, WindowTable, RegionJoiner> scan = corpus.Text.Symbols is null ? Scan : ScanSymbols;
            Array.ForEach(segmentsOfOwners[owner], segment => scan(windows, segment, table, joiner));
            joiner.EndRegion();
            found[owner] = (joiner.Regions, joiner.Dropped);
        });

        IEnumerable<Region> best = found.SelectMany(owner => owner.Regions).OrderByDescending(region => region.Specific).Take(options.Top ?? int.MaxValue);
        DroppedRegions dropped = found.Aggregate(default(DroppedRegions), (sum, owner) => sum + owner.Dropped);
        Region[] regions = RegionNotes.WithGenes(best, windows);
        regions = !options.FindsChanges ? regions : streamed?.WithChanges(regions, windows) ?? RegionNotes.WithChanges(regions, windows);
        return new MarkerFindings(windows, regions, minSpecific, options.Top, dropped)
        {
            HasChanges = options.FindsChanges,
            IsStreamed = streamed is not null,
            NearestStreamedMiss = passing.NearestMiss,
        };
    }

    private static int DocumentOf(Corpus corpus, int segment) => corpus.Catalog.RecordDocuments[corpus.Catalog.SegmentRecords[segment]];

    private static Span<byte> Fit(ref byte[] room, int length) => (room = room.Length < length ? new byte[length] : room).AsSpan(0, length);

    /// <summary>Does what <see cref="Scan"/> does for windows of characters or words, which are hashed one by one.</summary>
    private static void ScanSymbols(Findings windows, int segment, WindowTable table, RegionJoiner joiner)
    {
        (Corpus corpus, SymbolMap symbols, int window) = (windows.Corpus, windows.Corpus.Text.Symbols!, windows.Options.MinLength);
        long position = corpus.Text.Segments.StartOf(segment);
        (int document, int record) = (DocumentOf(corpus, segment), corpus.Catalog.SegmentRecords[segment]);
        byte[] room = [], scratch = [];
        for (int start = 0, last = symbols.From(position) - window; start <= last; start++, position = symbols.After(position, 1))
        {
            windows.Job.Cancellation.ThrowIfCancellationRequested();
            Span<byte> letters = Fit(ref room, symbols.LettersOf(position, window));
            corpus.Text.CopyLetters(position, letters);
            if (table.ClassOf(document, letters, new WindowHash(letters, bothStrands: false).Value, Fit(ref scratch, letters.Length)) is >= 0 and int number)
            {
                joiner.Add(record, start, new PassingWindow(position, number));
            }
        }
    }

    /// <summary>Hands over each window of a segment that its document places.</summary>
    private static void Scan(Findings windows, int segment, WindowTable table, RegionJoiner joiner)
    {
        (Corpus corpus, int window) = (windows.Corpus, windows.Options.MinLength);
        long start = corpus.Text.Segments.StartOf(segment), count = corpus.Text.Segments.EndOf(segment) - start - window + 1;
        if (count <= 0)
        {
            return;
        }

        (int document, int record, long offset) = (DocumentOf(corpus, segment), corpus.Catalog.SegmentRecords[segment], corpus.Catalog.SegmentOffsets[segment]);
        byte[] letters = new byte[Math.Min(count, ChunkWindows) + window], scratch = new byte[window];
        for (long done = 0; done < count; done += ChunkWindows)
        {
            windows.Job.Cancellation.ThrowIfCancellationRequested();
            int inChunk = (int)Math.Min(ChunkWindows, count - done);
            corpus.Text.CopyLetters(start + done, letters.AsSpan(0, inChunk + window - 1));
            var hash = new WindowHash(letters.AsSpan(0, window), corpus.Kind.BothStrands);
            for (int i = 0; i < inChunk; hash.Roll(letters[i], letters[i + window]), i++)
            {
                if (table.ClassOf(document, letters.AsSpan(i, window), hash.Value, scratch) is >= 0 and int number)
                {
                    joiner.Add(record, offset + done + i, new PassingWindow(start + done + i, number));
                }
            }
        }
    }
}
