using Succinct.Basics;
using Succinct.Index;
using Succinct.Mining.Rules;
using Succinct.Traversal;

namespace Succinct.Mining;

/// <summary>Finds the repeats that fsm-lite reports, with the documents of all databases pooled.</summary>
internal static class FsmLiteRepeats
{
    /// <summary>The selection that <see cref="Repeats"/> describes.</summary>
    public static MiningOptions SelectionOf(FsmLiteOptions options) =>
        new() { Patterns = PatternSelection.All, OnlyRepeats = true, CarriesDocuments = true, MinLength = options.MinLength, MaxLength = options.MaxLength };

    /// <summary>The repeats in lexicographic order, each as its larger strand. The work starts with the enumeration.</summary>
    public static IEnumerable<Match> Find(IIndex index, int[] databaseOfDocument, FsmLiteOptions options, Job job)
    {
        int[] pooled = Array.ConvertAll(databaseOfDocument, database => Math.Min(database, 0));
        int documents = pooled.AsSpan().Count(0);
        if (options.MinSamples > documents)
        {
            return [];
        }

        var range = new FrequencyRange(Threshold.Count(options.MinSamples), Threshold.Count(options.MaxSamples));
        var task = new MiningTask(pooled, 1, new FrequentRule([new Database("samples", documents)], [range]), SelectionOf(options));
        return Miner.KeptEdges(index, task, job).Select(kept => new Match(index.Text, kept.LocusOf(kept.Edge.Longest), kept.Frequencies));
    }
}
