using Succinct.Basics;
using Succinct.Text;

namespace Succinct.Genes;

/// <summary>Names the genes of a stream of rows, on all threads.</summary>
internal static class GeneNaming
{
    private const int BatchRows = 4096;
    private const int SliceRows = 16;

    /// <summary>The rows in their order, each with the genes that <paramref name="find"/> gets from a finder.</summary>
    public static IEnumerable<(T Row, Gene[]? Genes)> Name<T>(
        IEnumerable<T> rows, GeneSet genes, Alphabet alphabet, Func<GeneFinder, T, GeneHit[]> find, Job job)
    {
        var finders = new GeneFinder?[job.Threads];
        var named = new Gene[BatchRows][];
        foreach (T[] batch in rows.Chunk(BatchRows))
        {
            job.ForEach((batch.Length + SliceRows - 1) / SliceRows, (slice, worker) =>
            {
                for (int row = slice * SliceRows; row < Math.Min(batch.Length, (slice + 1) * SliceRows); row++)
                {
                    named[row] = Array.ConvertAll(find(finders[worker] ??= new GeneFinder(genes, alphabet), batch[row]), hit => hit.Gene);
                }
            });
            for (int row = 0; row < batch.Length; row++)
            {
                yield return (batch[row], named[row]);
            }
        }
    }
}
