using Succinct.Basics;
using Succinct.Changes;
using Succinct.Genes;
using Succinct.Mining;

namespace Succinct.Markers;

/// <summary>Gives regions their genes and their changes, on all threads.</summary>
internal static class RegionNotes
{
    public static Region[] WithGenes(IEnumerable<Region> regions, Findings windows)
    {
        GeneHit[] Find(GeneFinder finder, Region region) => finder.Find(region.LettersIn(windows.Corpus), region.Windows);
        return windows.Options.Genes is not { } genes ? [.. regions]
            : [.. GeneNaming.Name(regions, genes, windows.Corpus.Alphabet, Find, windows.Job).Select(named => named.Row with { Genes = named.Genes })];
    }

    /// <summary>Compares each region with the second database of the index.</summary>
    public static Region[] WithChanges(Region[] regions, Findings windows)
    {
        bool[] isNegative = Array.ConvertAll(windows.Corpus.DatabaseOfDocument, database => database == 1);
        using var finders = new PerWorker<ChangeFinder>(windows.Job, () => new ChangeFinder(windows.Corpus, windows.Index, windows.Options.Genes));
        var changed = new Region[regions.Length];
        windows.Job.ForEach(regions.Length, (i, worker) =>
            changed[i] = regions[i] with { Change = finders[worker].Find(regions[i].Record, regions[i].Start, regions[i].Windows, isNegative) });
        return changed;
    }
}
