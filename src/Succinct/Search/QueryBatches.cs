using Succinct.Basics;
using Succinct.Index;
using Succinct.Text;

namespace Succinct.Search;

/// <summary>Answers many patterns on all threads, in order and in bounded memory.</summary>
internal static class QueryBatches
{
    private const int Lanes = 64;
    private const int BatchesPerThread = 64;

    /// <summary>
    /// With more patterns than this, most blocks of a saved index will be read. It is then faster to verify them all first, in
    /// parallel.
    /// </summary>
    private const int WorthVerifyingAll = 1024;

    public static IEnumerable<(byte[] Pattern, SearchHit Hit, T Answer)> Run<T>(
        IEnumerable<byte[]> patterns, Corpus corpus, IIndex index, Job job, Func<Locator, byte[], SearchHit, T> answer)
    {
        var search = new PatternSearch(corpus.Alphabet, index);
        using var locators = new PerWorker<Locator>(job, () => new Locator(corpus, index, job.Cancellation));
        foreach (byte[][] round in patterns.Chunk(Lanes * BatchesPerThread * job.Threads))
        {
            if (round.Length > WorthVerifyingAll)
            {
                index.Verify(job);
            }

            var hits = new SearchHit[round.Length];
            var answers = new T[round.Length];
            job.ForEach((round.Length + Lanes - 1) / Lanes, (batch, worker) =>
            {
                int first = batch * Lanes, end = Math.Min(round.Length, first + Lanes);
                search.Find(round.AsSpan(first..end), hits.AsSpan(first..end));
                for (int i = first; i < end; i++)
                {
                    answers[i] = answer(locators[worker], round[i], hits[i]);
                }
            });
            foreach ((byte[], SearchHit, T) answered in round.Zip(hits, answers))
            {
                yield return answered;
            }
        }
    }
}
