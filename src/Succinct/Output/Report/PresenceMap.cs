using Succinct.Mining.Rules;
using Succinct.Text;
using Succinct.Traversal;

namespace Succinct.Output.Report;

/// <summary>Rows that are present in the same documents, and the documents that speak against them.</summary>
/// <param name="Best">The best of them.</param>
/// <param name="Cells">A digit for each column: absent, once, or 2 where the best of them is there more often.</param>
/// <param name="Favoured">The one of two databases where their support is clearly higher; otherwise null.</param>
/// <param name="Lacking">The documents of that database that lack them.</param>
/// <param name="Holding">The documents of the other that hold them.</param>
internal sealed record PresenceRow(Numbered Best, string Cells, int? Favoured, Dissenters Lacking, Dissenters Holding)
{
    public int Rows { get; set; }
}

/// <summary>How many documents disagree with their label, and the first of them.</summary>
internal readonly record struct Dissenters(int Count, int[] First);

/// <summary>Which documents hold the best rows. Rows that the same documents hold are joined.</summary>
internal sealed class PresenceMap
{
    private const int MostRows = 40;
    private const int MostColumns = 1000;
    private const int MostNamed = 30;

    /// <summary>With no larger a difference in support a row speaks for neither label. Rules that look for a difference need none.</summary>
    private readonly double _leastContrast;
    private readonly Corpus _corpus;
    private readonly int[] _documents;
    private readonly DistinctSets<int> _sets = new((rows, more) => rows + more, MostRows);

    public PresenceMap(Corpus corpus, Rule rule)
    {
        (_corpus, _leastContrast) = (corpus, rule is EmergingRule or SignificantRule ? 0 : 0.25);
        _documents = [.. corpus.MinedDocuments.OrderBy(document => corpus.DatabaseOfDocument[document])];
        int columns = Math.Min(MostColumns, _documents.Length);
        Columns = [.. Enumerable.Range(0, columns).Select(column => _documents[(long)column * _documents.Length / columns])];
    }

    /// <summary>The documents by database, evenly thinned where there are too many.</summary>
    public int[] Columns { get; }

    public List<PresenceRow> Rows { get; } = [];

    /// <summary>Takes rows best first, while the locator is at the row.</summary>
    public void Add(in Numbered row, DocumentTally tally, bool isOwnReverse)
    {
        (int number, int rows, bool isNew) = _sets.Add(SetKey.Of(tally.ToSet().Pack()), 1);
        if (number == DistinctSets<int>.NoNumber)
        {
            return;
        }

        if (isNew)
        {
            string cells = new([.. Columns.Select(document => (char)('0' + Math.Min(2, tally.Occurrences[document] >> (isOwnReverse ? 1 : 0))))]);
            int? favoured = FavouredBy(row.Match.Frequencies);

            // Negatives that were streamed have no names here, but the frequencies count them.
            Dissenters holding = Find(1 - favoured, tally, holds: true) with { Count = favoured is int side ? row.Match.Frequencies[1 - side] : 0 };
            Rows.Add(new PresenceRow(row, cells, favoured, Find(favoured, tally, holds: false), holding));
        }

        Rows[number].Rows = rows;
    }

    private int? FavouredBy(ReadOnlySpan<int> frequencies)
    {
        double contrast = _corpus.Databases is [var first, var second] ? ((double)frequencies[0] / first.Documents) - ((double)frequencies[1] / second.Documents) : 0;
        return contrast > _leastContrast ? 0 : contrast < -_leastContrast ? 1 : null;
    }

    private Dissenters Find(int? database, DocumentTally tally, bool holds)
    {
        IEnumerable<int> found = _documents.Where(document => _corpus.DatabaseOfDocument[document] == database && (tally.Occurrences[document] > 0) == holds);
        return new Dissenters(found.Count(), [.. found.Take(MostNamed)]);
    }
}
