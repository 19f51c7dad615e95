using Succinct.Mining;
using Succinct.Search;
using Succinct.Text;

namespace Succinct.Output.Report;

/// <summary>Finds which documents hold the best patterns, and where they lie along a few of them.</summary>
internal sealed class Whereabouts
{
    public const int MostMappedPatterns = 40;
    public const int MostMappedDocuments = 1000;
    public const int MostTracks = 6;

    /// <summary>
    /// The most occurrences to decode. Short patterns can occur billions of times, and those that would exceed this are not
    /// located.
    /// </summary>
    public const long MostOccurrences = 20_000_000;

    /// <param name="findings">The index and the names.</param>
    /// <param name="best">The patterns, best first.</param>
    /// <param name="occurrences">How many may be decoded.</param>
    public Whereabouts(Findings findings, IReadOnlyList<Numbered> best, long occurrences = MostOccurrences)
    {
        Corpus corpus = findings.Corpus;
        int[] documents = [.. Enumerable.Range(0, corpus.DatabaseOfDocument.Length)
            .Where(document => corpus.DatabaseOfDocument[document] >= 0).OrderBy(document => corpus.DatabaseOfDocument[document])];
        int columns = Math.Min(MostMappedDocuments, documents.Length);
        MappedDocuments = [.. Enumerable.Range(0, columns).Select(column => documents[(long)column * documents.Length / columns])];
        foreach (Numbered pattern in best)
        {
            if (pattern.Match.Locus.Occurrences <= occurrences)
            {
                occurrences -= pattern.Match.Locus.Occurrences;
                Located.Add(pattern);
            }
        }

        using var locator = new Locator(corpus, findings.Index, findings.Job.Cancellation);
        long[] letters = MapPresence(locator, corpus.DatabaseOfDocument.Length);
        Tracks = [.. documents.Where(document => letters[document] > 0).OrderByDescending(document => letters[document]).Take(MostTracks)
            .Select(document => new Track(corpus.Catalog, document))];
        FillTracks(locator, corpus.Catalog);
    }

    public List<Numbered> Located { get; } = [];

    /// <summary>The heat map's columns: by database, and evenly thinned where there are too many.</summary>
    public int[] MappedDocuments { get; }

    /// <summary>For the first of <see cref="Located"/>, a digit for each column: absent, once, or 2 for more often.</summary>
    public List<string> Presence { get; } = [];

    /// <summary>The documents that hold most letters of the located patterns.</summary>
    public Track[] Tracks { get; }

    /// <summary>One occurrence for each located pattern's row: on the earliest track that has it, else the input's first.</summary>
    public Dictionary<long, RecordPlace> Examples { get; } = [];

    /// <returns>For each document, the summed lengths of the patterns that it holds.</returns>
    private long[] MapPresence(Locator locator, int documents)
    {
        long[] letters = new long[documents];
        foreach (Numbered pattern in Located)
        {
            locator.MoveTo(pattern.Match.Locus);
            DocumentTally tally = locator.Tally();
            foreach (int document in tally.Documents)
            {
                letters[document] += pattern.Match.Length;
            }

            if (Presence.Count < MostMappedPatterns)
            {
                int halving = locator.IsOwnReverse ? 1 : 0;
                Presence.Add(new string([.. MappedDocuments.Select(document => (char)('0' + Math.Min(2, tally.Occurrences[document] >> halving)))]));
            }
        }

        return letters;
    }

    private void FillTracks(Locator locator, Catalog catalog)
    {
        int[] documents = Array.ConvertAll(Tracks, track => track.Document);
        foreach (Numbered pattern in Located)
        {
            locator.MoveTo(pattern.Match.Locus);
            uint? exampleTrack = null;
            foreach (RecordPlace place in locator.Places())
            {
                int track = Array.IndexOf(documents, catalog.RecordDocuments[place.Record]);
                if (track >= 0)
                {
                    Tracks[track].Add(place, pattern.Match.Length);
                }

                // As an unsigned number, -1 (no track) sorts after every real track.
                if (exampleTrack is null || (uint)track < exampleTrack)
                {
                    (exampleTrack, Examples[pattern.Row]) = ((uint)track, place);
                }
            }
        }
    }
}
