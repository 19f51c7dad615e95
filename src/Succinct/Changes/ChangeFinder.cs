using Succinct.Genes;
using Succinct.Index;
using Succinct.Search;
using Succinct.Text;

namespace Succinct.Changes;

/// <summary>Describes the change at one stretch after another, finding the other allele through an index. It is not thread-safe.</summary>
/// <remarks>The corpus must be DNA or protein.</remarks>
internal sealed class ChangeFinder : IDisposable
{
    private const int NearAnchors = 4;

    private readonly SearchHit[] _anchors = new SearchHit[Site.AnchorCount];
    private readonly Corpus _corpus;
    private readonly PatternSearch _search;
    private readonly IOccurrenceReader _occurrences;
    private readonly GeneFinder? _genes;

    public ChangeFinder(Corpus corpus, IIndex index, GeneSet? genes)
    {
        (_corpus, _search, _genes) = (corpus, new PatternSearch(corpus.Alphabet, index), genes is null ? null : new GeneFinder(genes, corpus.Alphabet));
        _occurrences = index.OpenOccurrences();
    }

    /// <summary>Says what a stretch of a record has in place of the commonest allele of some other documents; null if none can be told.</summary>
    /// <param name="record">The record.</param>
    /// <param name="start">Where the stretch starts in it, from 0.</param>
    /// <param name="windows">The stretch's passing windows.</param>
    /// <param name="isOther">For each document, whether it is on the other side.</param>
    /// <param name="ofOthers">Says what those have in place of the record's allele instead.</param>
    public Change? Find(int record, long start, PlacedWindows windows, bool[] isOther, bool ofOthers = false)
    {
        var site = new Site(_corpus, record, start, windows);
        var tally = new AlleleTally(site);
        Dictionary<int, List<AnchorPlace>> places = [];
        HashSet<int> counted = [];
        int others = isOther.AsSpan().Count(true);
        for (int anchor = 0; anchor < Site.AnchorCount && counted.Count < others; anchor += 2)
        {
            // Most sites need only their nearest anchors, and the others are searched for together.
            if (anchor is 0 or NearAnchors)
            {
                Search(site, anchor, anchor == 0 ? NearAnchors : Site.AnchorCount);
            }

            Locate(anchor, site.AnchorLength, document => isOther[document] && !counted.Contains(document), places);
            Locate(anchor + 1, site.AnchorLength, document => isOther[document] && !counted.Contains(document), places);
            foreach ((int document, List<AnchorPlace> held) in places)
            {
                bool hasNew = held[^1].Anchor >= anchor;
                if (anchor + 2 == Site.AnchorCount || (hasNew && site.Closed(held) is { } link && site.IsFinal(link, anchor + 2)))
                {
                    tally.Add(document, held, LettersOf);
                    counted.Add(document);
                    places.Remove(document);
                }
            }
        }

        return tally.Finish(others, _genes, ofOthers);
    }

    public void Dispose() => _occurrences.Dispose();

    private byte[] LettersOf(long record, long start, int length)
    {
        long first = Math.Max(0, start);
        byte[] letters = new byte[Math.Min(_corpus.Catalog.RecordLengths[(int)record], start + length) - first];
        RecordText.Copy(_corpus, (int)record, first, letters);
        return letters;
    }

    /// <summary>An anchor that the site lacks is searched for as a break, which is found nowhere.</summary>
    private void Search(Site site, int first, int end) => _search.Find(
        [.. Enumerable.Range(first, end - first).Select(anchor => site.Anchor(anchor).IsEmpty ? [site.Break] : site.Anchor(anchor).ToArray())],
        _anchors.AsSpan(first..end));

    private void Locate(int anchor, int length, Func<int, bool> isWanted, Dictionary<int, List<AnchorPlace>> places)
    {
        if (_anchors[anchor].Locus is not { Occurrences: > 0 } locus)
        {
            return;
        }

        _occurrences.MoveTo([locus]);
        while (_occurrences.Read(out ReadOnlySpan<long> positions, out ReadOnlySpan<int> documents))
        {
            for (int i = 0; i < positions.Length; i++)
            {
                if (isWanted(documents[i]))
                {
                    (int record, long start, bool isReverse) = RecordPlace.Of(_corpus, positions[i], length);
                    places.TryAdd(documents[i], []);
                    places[documents[i]].Add(new AnchorPlace(anchor, record, start, isReverse));
                }
            }
        }
    }
}
