using System.Collections;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Succinct.Basics;
using Succinct.Index;
using Succinct.Text;
using Succinct.Traversal;

namespace Succinct.Mining;

/// <summary>Keeps the best string for each set of documents.</summary>
/// <remarks>
/// Strings of the same documents have the same scores, so length and then order decide. There may be as many sets as strings,
/// so the traversal drops the beaten strings of only as many sets as fit. The rest wait in a spool, and their claims are dealt
/// by set into piles that are settled one at a time.
/// </remarks>
internal static class DistinctEdges
{
    private const int Piles = 256;
    private const int MostSetsInTraversal = 1 << 17;

    /// <summary>The sets that the traversal keeps, a second spool, batches of patterns with their documents, and each thread's finder.</summary>
    public static long BytesFor(TextShape text, MiningBuffers buffers, int threads)
    {
        // The collector frees the batches and the piles' buffers only some time after their last use.
        const long Uncollected = 22 << 20, FinderBytes = 2 << 20;
        long sets = (long)MostSetsInTraversal * DistinctSets<Claim>.BytesPerSet;
        return Math.Min(buffers.SpoolBytes + Uncollected + sets, 4 * Spool.MostBytesOf(text.Slots)) + (NodeSets.BatchStrings * text.Documents / 8)
            + RowBlock.BytesOfThreads(threads, FinderBytes, text.Slots) + (threads * DocumentTally.BytesFor(text.Documents));
    }

    /// <summary>Yields edges of one string each, in lexicographic order.</summary>
    /// <param name="traverse">Gives a task's edges in that order.</param>
    /// <param name="index">The index that it traverses.</param>
    /// <param name="task">The question.</param>
    /// <param name="job">Threads, progress and cancellation.</param>
    public static IEnumerable<KeptEdge> Select(Func<MiningTask, IEnumerable<KeptEdge>> traverse, IIndex index, MiningTask task, Job job)
    {
        using var spool = new Spool(task.Options.Buffers.SpoolBytes);
        RecordQueue waiting = new(spool, 64 << 10);
        RecordQueue[] piles = [.. Enumerable.Range(0, Piles).Select(_ => new RecordQueue(spool, 4 << 10))];
        var best = new DistinctSets<Claim>(Claim.Better, MostSetsInTraversal);
        bool IsBeaten(in HeldString held)
        {
            var claim = new Claim(MeritOf(held.Length, task), held.Order);
            return best.Add(SetKey.Of(held.Documents.Pack()), claim).Summary != claim;
        }

        IEnumerable<Match> longest = traverse(task with { Demand = task.Demand with { CarriesDocuments = true, OpenSink = () => IsBeaten } })
            .SelectMany(kept => Match.AllOf(kept, index.Text, longestFirst: true).Take(1));
        var sets = new SetKey[NodeSets.BatchStrings];
        void FindSet(in HeldString held, int place, int worker) => sets[place] = SetKey.Of(held.Documents.Pack());
        int count = 0;
        foreach (Match[] batch in NodeSets.InBatches(longest, index, task.DatabaseOfDocument, job, FindSet))
        {
            foreach ((int i, Match match) in batch.Index())
            {
                int row = count < int.MaxValue ? count++
                    : throw new UsageException($"--distinct takes at most {int.MaxValue} patterns. Tighten the thresholds.");
                var dealt = new Dealt(sets[i], new Claim(MeritOf(match.Length, task), (ulong)row));
                MemoryMarshal.Write(piles[sets[i].High % Piles].Add(Unsafe.SizeOf<Dealt>()), dealt);
                Save(match, task, waiting);
            }
        }

        BitArray winners = Settle(piles, count, job);
        int edgeBytes = EdgeRecord.Bytes(task.Databases);
        foreach (ReadOnlyMemory<byte> record in waiting.Drain().Where((_, row) => winners[row]))
        {
            job.Cancellation.ThrowIfCancellationRequested();
            yield return new KeptEdge(EdgeRecord.EdgeOf(record.Span), EdgeRecord.FrequenciesOf(record.Span[..edgeBytes]).ToArray())
            {
                Documents = record.Length > edgeBytes ? record[edgeBytes..].ToArray() : null,
                IsWantedStrand = true,
            };
        }
    }

    private static int MeritOf(int length, MiningTask task) => task.Options.Patterns == PatternSelection.Minimal ? -length : length;

    private static void Save(in Match match, MiningTask task, RecordQueue waiting)
    {
        Locus locus = match.Locus;
        ReadOnlySpan<byte> documents = task.CarriesDocuments ? locus.Documents : null;
        Span<byte> record = waiting.Add(EdgeRecord.Bytes(task.Databases) + documents.Length);
        EdgeRecord.Write(new Edge(locus.FirstRow, locus.Occurrences, locus.Position, locus.Length, locus.Length), match.Frequencies, record);
        documents.CopyTo(record[^documents.Length..]);
    }

    private static BitArray Settle(RecordQueue[] piles, int count, Job job)
    {
        var winners = new BitArray(count);
        var best = new DistinctSets<Claim>(Claim.Better);
        foreach (RecordQueue pile in piles)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            foreach ((SetKey set, Claim claim) in pile.Drain().Select(record => MemoryMarshal.Read<Dealt>(record.Span)))
            {
                best.Add(set, claim);
            }

            Array.ForEach(best.TakeAll(), claim => winners[(int)claim.Order] = true);
        }

        return winners;
    }

    [StructLayout(LayoutKind.Sequential, Pack = 4)]
    private readonly record struct Claim(int Merit, ulong Order)
    {
        public static Claim Better(Claim first, Claim second) =>
            (first.Merit != second.Merit ? first.Merit > second.Merit : first.Order <= second.Order) ? first : second;
    }

    [StructLayout(LayoutKind.Sequential, Pack = 4)]
    private readonly record struct Dealt(SetKey Set, Claim Claim);
}
