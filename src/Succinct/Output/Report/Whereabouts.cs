using System.Text;
using Succinct.Basics;
using Succinct.Mining;
using Succinct.Search;
using Succinct.Text;
using Succinct.Traversal;

namespace Succinct.Output.Report;

/// <summary>Finds which documents hold the best rows, and where they lie along one of them, the reference.</summary>
internal sealed class Whereabouts
{
    /// <summary>
    /// The most occurrences to decode. Short patterns can occur billions of times, and those that would exceed this are not
    /// located.
    /// </summary>
    private const long MostOccurrences = 20_000_000;

    private const int MostPlacesKept = 20_000;

    private readonly Action<int> _meter;

    /// <param name="findings">The index and the names.</param>
    /// <param name="best">The rows, best first.</param>
    public Whereabouts(Findings findings, IReadOnlyList<Numbered> best)
    {
        (Corpus corpus, long occurrences) = (findings.Corpus, MostOccurrences);
        foreach (Numbered row in best)
        {
            if (row.Match.Locus.Occurrences <= occurrences)
            {
                occurrences -= row.Match.Locus.Occurrences;
                Located.Add(row);
            }
        }

        using var locator = new Locator(corpus, findings.Index, findings.Job.Cancellation);
        _meter = findings.Job.Meter(Phase.Reporting, 2L * Located.Count);
        Presence = new PresenceMap(corpus, findings.Rule);
        int favourite = MapPresence(locator, corpus);
        Reference = findings.Options.Reference is { } name ? FindReference(corpus, name) : favourite;
        (Track, FirstRecord) = Track.Of(corpus, Reference);
        Located.ForEach(row => Place(row, locator, corpus.Catalog));
    }

    public List<Numbered> Located { get; } = [];

    public PresenceMap Presence { get; }

    /// <summary>The document that was chosen, or else the one that holds most of the best rows.</summary>
    public int Reference { get; }

    public Track Track { get; }

    /// <summary>The first places on the reference, best row first.</summary>
    public List<TrackPoint> Places { get; } = [];

    /// <summary>One occurrence for each located pattern's row: on the reference if it has one, else the input's first.</summary>
    public Dictionary<long, RecordPlace> Examples { get; } = [];

    private int FirstRecord { get; }

    /// <exception cref="UsageException">No document that is mined has that name.</exception>
    public static int FindReference(Corpus corpus, string name)
    {
        byte[] wanted = Encoding.UTF8.GetBytes(name);
        IEnumerable<int> mined = corpus.MinedDocuments;
        return mined.FirstOrDefault(document => corpus.Catalog.DocumentName(document).SequenceEqual(wanted), -1) is >= 0 and int found ? found
            : throw new UsageException($"--reference: no sample that is mined is named {Wording.Quote(name)}. Choose one of: "
                + $"{Wording.Some(mined.Select(document => Encoding.UTF8.GetString(corpus.Catalog.DocumentName(document))))}.");
    }

    /// <returns>The document that holds most letters of the rows, among those that hold the best. For regions, that of the best.</returns>
    private int MapPresence(Locator locator, Corpus corpus)
    {
        long[] letters = new long[corpus.DatabaseOfDocument.Length];
        int[]? candidates = Located is [{ Region: { } region }, ..] ? [corpus.Catalog.RecordDocuments[region.Record]] : null;
        foreach (Numbered row in Located)
        {
            _meter(1);
            locator.MoveTo(row.Match.Locus);
            DocumentTally tally = locator.Tally();
            candidates ??= tally.Documents.ToArray();
            foreach (int document in tally.Documents)
            {
                letters[document] += row.Length;
            }

            Presence.Add(row, tally, locator.IsOwnReverse);
        }

        return (candidates ?? Presence.Columns).MaxBy(document => letters[document]);
    }

    /// <summary>A region of another document is shown where the reference has its typical window.</summary>
    private void Place(Numbered row, Locator locator, Catalog catalog)
    {
        _meter(1);
        if (row.Region is { } region && catalog.RecordDocuments[region.Record] == Reference)
        {
            Track.Add(new TrackPoint(row, region.Record - FirstRecord, region.Start, region.GivenLength, row.Genes));
            return;
        }

        locator.MoveTo(row.Match.Locus);
        bool isOnReference = false;
        foreach (RecordPlace place in locator.Places())
        {
            Examples.TryAdd(row.Row, place);
            if (catalog.RecordDocuments[place.Record] == Reference)
            {
                (Examples[row.Row], isOnReference) = (isOnReference ? Examples[row.Row] : place, true);
                var point = new TrackPoint(row, place.Record - FirstRecord, place.Start, place.Covers(row.Match.Length), row.Genes);
                Track.Add(point);
                if (Places.Count < MostPlacesKept)
                {
                    Places.Add(point);
                }
            }
        }
    }
}
