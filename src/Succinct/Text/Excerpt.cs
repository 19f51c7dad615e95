namespace Succinct.Text;

/// <summary>A representative part of a corpus, for trial runs. The choice is deterministic.</summary>
/// <param name="Documents">The documents taken, database by database.</param>
/// <param name="Share">How much of each is taken, from its start.</param>
/// <param name="Lengths">The forward symbols of every document of the corpus.</param>
internal sealed record Excerpt(int[] Documents, double Share, long[] Lengths)
{
    private const double Shrink = 0.95;

    public static Excerpt Choose(Corpus corpus, long symbols)
    {
        SegmentMap segments = corpus.Text.Segments;
        long[] lengths = new long[corpus.DatabaseOfDocument.Length];
        for (int segment = 0; segment < segments.ForwardCount; segment++)
        {
            lengths[segments.DocumentAt(segments.EndOf(segment))] += segments.EndOf(segment) - segments.EndOf(segment - 1);
        }

        int[][] databases = [.. Enumerable.Range(0, lengths.Length).GroupBy(document => corpus.DatabaseOfDocument[document]).Select(group => group.ToArray())];
        int[] all = [.. databases.SelectMany(documents => documents)];
        if (symbols >= segments.Length)
        {
            return new Excerpt(all, 1, lengths);
        }

        // Prefer whole documents. They keep the repeats between related genomes, and the running time depends on those.
        double share = (double)symbols / segments.Length, room = share * segments.ForwardLength;
        for (double tried = share; ; tried *= Shrink)
        {
            int[] spaced = [.. databases.SelectMany(documents => EvenlySpaced(documents, tried))];
            long taken = spaced.Sum(document => lengths[document]);
            if (taken <= room && taken >= room / 2)
            {
                return new Excerpt(spaced, 1, lengths);
            }

            if (taken <= room || spaced.Length == databases.Length)
            {
                return new Excerpt(all, share, lengths);
            }
        }
    }

    /// <summary>The forward symbols to take of a document: no fewer than a letter and its end mark.</summary>
    public long SymbolsOf(int document) => Math.Max(2, (long)(Lengths[document] * Share));

    private static IEnumerable<int> EvenlySpaced(int[] documents, double share)
    {
        int count = Math.Max(1, (int)Math.Round(documents.Length * share));
        return Enumerable.Range(0, count).Select(i => documents[((2L * i) + 1) * documents.Length / (2L * count)]);
    }
}
