using Succinct.Genes;
using Succinct.Index;
using Succinct.Search;
using Succinct.Text;

namespace Succinct.Changes;

/// <summary>Describes the change at one stretch after another, finding the other allele through an index. It is not thread-safe.</summary>
/// <remarks>The corpus must be DNA or protein.</remarks>
internal sealed class ChangeFinder : IDisposable
{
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
            Locate(site, anchor, document => isOther[document] && !counted.Contains(document), places);
            Locate(site, anchor + 1, document => isOther[document] && !counted.Contains(document), places);
            foreach ((int document, List<AnchorPlace> held) in places)
            {
                if (anchor + 2 == Site.AnchorCount || (site.Closed(held) is { } link && site.IsFinal(link, anchor + 2)))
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

    private byte[] LettersOf(int record, long start, int length)
    {
        long first = Math.Max(0, start);
        byte[] letters = new byte[Math.Min(_corpus.Catalog.RecordLengths[record], start + length) - first];
        RecordText.Copy(_corpus, record, first, letters);
        return letters;
    }

    private void Locate(Site site, int anchor, Func<int, bool> isWanted, Dictionary<int, List<AnchorPlace>> places)
    {
        if (site.Anchor(anchor).IsEmpty || _search.Find(site.Anchor(anchor).ToArray()).Locus is not { Occurrences: > 0 } locus)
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
                    (int record, long start, bool isReverse) = RecordPlace.Of(_corpus, positions[i], site.AnchorLength);
                    places.TryAdd(documents[i], []);
                    places[documents[i]].Add(new AnchorPlace(anchor, record, start, isReverse));
                }
            }
        }
    }
}
