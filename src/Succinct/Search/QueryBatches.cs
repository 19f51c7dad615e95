using Succinct.Basics;
using Succinct.Index.Sampled;
using Succinct.Text;

namespace Succinct.Search;

/// <summary>Answers many patterns on all threads, in order and in bounded memory.</summary>
internal static class QueryBatches
{
    private const int Lanes = 64;
    private const int BatchesPerThread = 64;

    /// <summary>Past this many patterns, most blocks of a saved index will be touched, and threads share their checking better at once.</summary>
    private const int WorthVerifyingAll = 1024;

    public static IEnumerable<(byte[] Pattern, PatternRows Rows, T Answer)> Run<T>(
        IEnumerable<byte[]> patterns, Corpus corpus, SampledIndex index, Job job, Func<Searcher, byte[], PatternRows, T> answer)
    {
        var search = new PatternSearch(corpus.Alphabet, index);
        using var searchers = new PerWorker<Searcher>(job, () => new Searcher(corpus, index));
        foreach (byte[][] round in patterns.Chunk(Lanes * BatchesPerThread * job.Threads))
        {
            if (round.Length > WorthVerifyingAll)
            {
                index.Verify(job);
            }

            var rows = new PatternRows[round.Length];
            var answers = new T[round.Length];
            job.ForEach((round.Length + Lanes - 1) / Lanes, (batch, worker) =>
            {
                int first = batch * Lanes, end = Math.Min(round.Length, first + Lanes);
                search.Find(round.AsSpan(first..end), rows.AsSpan(first..end));
                for (int i = first; i < end; i++)
                {
                    answers[i] = answer(searchers[worker], round[i], rows[i]);
                }
            });
            foreach ((byte[], PatternRows, T) answered in round.Zip(rows, answers))
            {
                yield return answered;
            }
        }
    }
}
