using Succinct.Index.Sampled;
using Succinct.Text;

namespace Succinct.Search;

/// <summary>Counts and locates the rows that a search found. One thread's tool.</summary>
internal sealed class Searcher(Corpus corpus, SampledIndex index) : IDisposable
{
    private DocumentLister? _lister;
    private RowScanner? _scanner;

    /// <summary>The stored total settles a pattern that is in all documents or none, and any where there is one database.</summary>
    public int[] Frequencies(PatternRows rows)
    {
        int[] frequencies = new int[corpus.Databases.Count];
        int documents = corpus.DatabaseOfDocument.Length;
        int total = rows.First == rows.End ? 0 : index.DocumentFrequencies?.Count(rows.First, rows.End) ?? int.MaxValue;
        if (total == documents)
        {
            return [.. corpus.Databases.Select(database => database.Documents)];
        }

        if (total == 0 || (total < documents && corpus.Databases[0].Documents == documents))
        {
            frequencies[0] = total;
            return frequencies;
        }

        foreach (int document in (_lister ??= new DocumentLister(index, documents)).List(rows.First, rows.End, total))
        {
            if (corpus.DatabaseOfDocument[document] is >= 0 and int database)
            {
                frequencies[database]++;
            }
        }

        return frequencies;
    }

    /// <summary>The occurrences in documents that are in some database. Every row is read only where some are in none.</summary>
    public long Occurrences(PatternRows rows, int length) => corpus.LeavesDocumentsOut ? Places(rows, length).LongCount() : rows.Occurrences;

    /// <summary>The occurrences by record and start.</summary>
    public List<RecordPlace> Locate(PatternRows rows, int length)
    {
        const int MostPlaces = 100_000_000;
        List<RecordPlace> places = rows.Occurrences <= MostPlaces
            ? [.. Places(rows, length)]
            : throw new UsageException($"A pattern has {rows.Occurrences} occurrences, and at most {MostPlaces} can be located. Give a longer one.");
        places.Sort((a, b) => (a.Record, a.Start).CompareTo((b.Record, b.Start)));
        return places;
    }

    public void Dispose()
    {
        _lister?.Dispose();
        _scanner?.Dispose();
    }

    private IEnumerable<RecordPlace> Places(PatternRows rows, int length)
    {
        for (long row = rows.First; row < rows.End;)
        {
            foreach (long position in (_scanner ??= new RowScanner(index)).Positions(row, rows.End).ToArray())
            {
                row++;
                var place = RecordPlace.Of(corpus, position, length);
                if (!(rows.IsOwnReverse && place.IsReverse) && corpus.DatabaseOfDocument[corpus.Catalog.RecordDocuments[place.Record]] >= 0)
                {
                    yield return place;
                }
            }
        }
    }
}
