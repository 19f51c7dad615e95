using Succinct.Index;
using Succinct.Text;
using Succinct.Traversal;

namespace Succinct.Search;

/// <summary>Counts what a search found, from the stored document frequencies where they are enough.</summary>
internal static class HitCounter
{
    public static PatternCount Count(in SearchHit hit, Corpus corpus, IIndex index, Locator locator)
    {
        int[] frequencies = new int[corpus.Databases.Count];
        int documents = corpus.DatabaseOfDocument.Length;
        int? stored = hit.Places == 0 ? 0 : index.StoredFrequency(hit.Locus);
        if (stored == 0 || (stored is not null && corpus.Databases[0].Documents == documents))
        {
            frequencies[0] = stored.Value;
            return new PatternCount(frequencies, hit.Places);
        }

        if (stored == documents && !corpus.LeavesDocumentsOut)
        {
            return new PatternCount([.. corpus.Databases.Select(database => database.Documents)], hit.Places);
        }

        // Every occurrence must be read only where some lie in documents that do not count.
        locator.MoveTo(hit);
        DocumentTally tally = locator.Tally(enough: corpus.LeavesDocumentsOut ? int.MaxValue : stored ?? documents);
        long occurrences = 0;
        foreach (int document in tally.Documents)
        {
            frequencies[corpus.DatabaseOfDocument[document]]++;
            occurrences += tally.Occurrences[document];
        }

        return new PatternCount(frequencies, corpus.LeavesDocumentsOut ? occurrences / (hit.IsOwnReverse ? 2 : 1) : hit.Places);
    }
}
