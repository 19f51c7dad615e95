using Succinct.Basics;
using Succinct.Mining;
using Succinct.Text;

namespace Succinct.Genes;

/// <summary>Names the genes of a stream of rows, on all threads.</summary>
internal static class GeneNaming
{
    private const int BatchRows = 4096;
    private const int SliceRows = 16;

    /// <summary>The patterns in their order, each with its genes. Those are null where there is no annotation.</summary>
    public static IEnumerable<(Match Match, Gene[]? Genes)> WithGenes(this Findings findings) => findings.Options.Annotation is { } annotation
        ? Name(findings.Matches, annotation.IndexFor(findings.Corpus.Alphabet, findings.Job), (finder, match) => finder.Find(match), findings.Job)
        : findings.Matches.Select(match => (match, (Gene[]?)null));

    public static IEnumerable<(T Row, Gene[]? Genes)> Name<T>(IEnumerable<T> rows, GeneIndex index, Func<GeneFinder, T, Gene[]> find, Job job)
    {
        using var finders = new PerWorker<GeneFinder>(job, () => new GeneFinder(index));
        var genes = new Gene[BatchRows][];
        foreach (T[] batch in rows.Chunk(BatchRows))
        {
            job.ForEach((batch.Length + SliceRows - 1) / SliceRows, (slice, worker) =>
            {
                for (int row = slice * SliceRows; row < Math.Min(batch.Length, (slice + 1) * SliceRows); row++)
                {
                    genes[row] = find(finders[worker], batch[row]);
                }
            });
            for (int row = 0; row < batch.Length; row++)
            {
                yield return (batch[row], genes[row]);
            }
        }
    }
}
