using Succinct.Basics;
using Succinct.Index;
using Succinct.Traversal;

namespace Succinct.Mining;

/// <summary>The stage that turns mined strings into their sets of documents, on all threads.</summary>
/// <remarks>A consumer that needs no order gets most sets straight from the traversal. <see cref="DistinctSets{T}"/> numbers them.</remarks>
internal static class NodeSets
{
    public const int BatchStrings = 32 * SliceStrings;

    /// <summary>One thread takes this many strings of a batch, from a multiple of it on.</summary>
    public const int SliceStrings = 64;

    /// <param name="held">The string.</param>
    /// <param name="place">Its place in its batch.</param>
    /// <param name="worker">The calling thread's number.</param>
    public delegate void Visitor(in HeldString held, int place, int worker);

    /// <summary>Takes each string, and may not turn one down.</summary>
    public delegate void Taker(in HeldString held);

    /// <summary>Mines, and hands every string to a taker in no promised order. Each thread opens a taker of its own.</summary>
    public static void HandOver(Findings findings, Func<Taker> openTaker)
    {
        SetSink OpenSink()
        {
            Taker take = openTaker();
            return (in held) =>
            {
                take(held);
                return true;
            };
        }

        var takers = new Taker?[findings.Job.Threads];
        IEnumerable<Match> rest = findings.Mine(new Demand { OpenSink = OpenSink });
        foreach (Match[] _ in InBatches(rest, findings.Index, findings.Corpus.DatabaseOfDocument, findings.Job, Take))
        {
        }

        void Take(in HeldString held, int place, int worker) => (takers[worker] ??= openTaker())(held);
    }

    /// <summary>Gives the strings in their order, in batches. Each string has been visited by the time that its batch comes.</summary>
    public static IEnumerable<Match[]> InBatches(IEnumerable<Match> strings, IIndex index, int[] databaseOfDocument, Job job, Visitor visit)
    {
        using var finders = new PerWorker<DocumentFinder>(job, () => new DocumentFinder(index, databaseOfDocument, job.Cancellation));
        var loci = new Locus[BatchStrings];
        foreach (Match[] batch in strings.Chunk(BatchStrings))
        {
            job.ForEach((batch.Length + SliceStrings - 1) / SliceStrings, (slice, worker) =>
            {
                int first = slice * SliceStrings, end = Math.Min(batch.Length, first + SliceStrings);
                for (int i = first; i < end; i++)
                {
                    loci[i] = batch[i].Locus;
                }

                for (int i = first; i < end; i++)
                {
                    finders[worker].MoveTo(loci.AsSpan(i..end));
                    ReadOnlySpan<int> frequencies = batch[i].Frequencies;
                    DocumentSet documents = finders[worker].Documents(frequencies.Total());
                    visit(new HeldString(Spot.At(loci[i].Position), loci[i].Length, (ulong)loci[i].FirstRow, frequencies, documents), i, worker);
                }
            });
            yield return batch;
        }
    }
}
