using System.Collections;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using Succinct.Basics;
using Succinct.Index;
using Succinct.Traversal;

namespace Succinct.Mining;

/// <summary>Keeps the best string for each set of documents, which is known by a 128-bit hash.</summary>
/// <remarks>
/// Strings of the same documents have the same scores, so length and then order decide. There may be as many sets as strings.
/// So the strings wait in a spool, and their claims are dealt by hash into piles that are settled one at a time.
/// </remarks>
internal static class DistinctEdges
{
    private const int Piles = 256;
    private const int EdgesPerBatch = 1024;

    /// <summary>Takes edges in lexicographic order, and yields edges of one string each in that order.</summary>
    public static IEnumerable<KeptEdge> Select(IEnumerable<KeptEdge> edges, IIndex index, MiningTask task, Job job)
    {
        using var spool = new Spool(task.Options.Buffers.SpoolBytes);
        RecordQueue waiting = new(spool, 64 << 10);
        RecordQueue[] piles = [.. Enumerable.Range(0, Piles).Select(_ => new RecordQueue(spool, 4 << 10))];
        int count = 0;
        using (var finders = new PerWorker<DocumentFinder>(job, () => new DocumentFinder(index, task.DatabaseOfDocument, job.Cancellation)))
        {
            var sets = new UInt128[EdgesPerBatch];
            foreach (KeptEdge[] batch in edges.SelectMany(kept => LongestOf(kept, index)).Chunk(EdgesPerBatch))
            {
                job.ForEach(batch.Length, (i, worker) => sets[i] = XxHash128.HashToUInt128(
                    MemoryMarshal.AsBytes(finders[worker].Find(batch[i].LocusOf(batch[i].Edge.Longest), Numbers.Total(batch[i].Frequencies)))));
                foreach ((int i, KeptEdge kept) in batch.Index())
                {
                    int merit = task.Options.Patterns == PatternSelection.Minimal ? -kept.Edge.Longest : kept.Edge.Longest;
                    int row = count < int.MaxValue ? count++ : throw new UsageException($"--distinct takes at most {int.MaxValue} patterns. Tighten the thresholds.");
                    MemoryMarshal.Write(piles[(int)(sets[i] % Piles)].Add(Claim.Bytes), new Claim(sets[i], merit, row));
                    Save(kept, task, waiting);
                }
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

    /// <summary>The edge cut down to its longest string of the wanted strand, if it has one.</summary>
    private static IEnumerable<KeptEdge> LongestOf(KeptEdge kept, IIndex index) => Match.AllOf(kept, index.Text, longestFirst: true).Take(1)
        .Select(match => kept with { Edge = kept.Edge with { Shortest = match.Length, Longest = match.Length } });

    private static void Save(in KeptEdge kept, MiningTask task, RecordQueue waiting)
    {
        ReadOnlySpan<byte> documents = task.Options.CarriesDocuments ? kept.Documents : null;
        Span<byte> record = waiting.Add(EdgeRecord.Bytes(task.Databases) + documents.Length);
        EdgeRecord.Write(kept.Edge, kept.Frequencies, record);
        documents.CopyTo(record[^documents.Length..]);
    }

    private static BitArray Settle(RecordQueue[] piles, int count, Job job)
    {
        var winners = new BitArray(count);
        Dictionary<UInt128, (int Merit, int Row)> best = [];
        foreach (RecordQueue pile in piles)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            best.Clear();
            foreach (Claim claim in pile.Drain().Select(record => MemoryMarshal.Read<Claim>(record.Span)))
            {
                ref (int Merit, int Row) holder = ref CollectionsMarshal.GetValueRefOrAddDefault(best, claim.Set, out bool isHeld);
                holder = isHeld && holder.Merit >= claim.Merit ? holder : (claim.Merit, claim.Row);
            }

            foreach ((_, int row) in best.Values)
            {
                winners[row] = true;
            }
        }

        return winners;
    }

    [StructLayout(LayoutKind.Sequential, Pack = 4)]
    private readonly record struct Claim(UInt128 Set, int Merit, int Row)
    {
        public static int Bytes => System.Runtime.CompilerServices.Unsafe.SizeOf<Claim>();
    }
}
