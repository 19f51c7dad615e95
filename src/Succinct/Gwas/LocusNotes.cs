using Succinct.Basics;
using Succinct.Changes;
using Succinct.Genes;
using Succinct.Text;
using Succinct.Traversal;

namespace Succinct.Gwas;

/// <summary>Gives loci their genes, their changes and their correlations, on all threads.</summary>
internal static class LocusNotes
{
    public static TraitLocus[] Describe(List<TraitLocus> loci, GwasFindings findings)
    {
        GwasRun run = findings.Run;
        DocumentSet[] carriers = [.. loci.Select(locus => findings.Tests.CarriersOf(locus.Test))];
        using var changes = new PerWorker<ChangeFinder>(run.Job, () => new ChangeFinder(run.Corpus, run.Index, run.Genes));
        var geneFinders = new GeneFinder?[run.Job.Threads];
        var described = new TraitLocus[loci.Count];
        int done = 0;
        run.Job.ForEach(loci.Count, (i, worker) =>
        {
            (TraitLocus locus, bool isRaising) = (loci[i], findings.EffectOf(loci[i].Test).Beta >= 0);
            bool[] isOther = Opposed(carriers[i], isRaising, findings);
            Change? ChangeUnder(Stretch part) => changes[worker].Find(part.Record, part.Start, part.Placed(), isOther, ofOthers: !isRaising);
            Change? change = ChangeUnder(locus.Best.With(test => findings.EffectOf(test).Beta >= 0 == isRaising));
            described[i] = locus with
            {
                Genes = run.Genes is null ? [] : GenesOf(locus, geneFinders[worker] ??= new GeneFinder(run.Genes, run.Corpus.Alphabet), run.Corpus),
                Change = change,
                BestChange = change?.Items is [Change.Divergent] ? ChangeUnder(locus.Best.With(test => test == locus.Test)) : null,
                R2 = carriers.Take(i).Select(better => SquaredCorrelation(carriers[i], better, findings.Study.Samples)).DefaultIfEmpty().Max(),
            };
            run.Job.Report(Phase.FindingLoci, 0.5 + (0.5 * Interlocked.Increment(ref done) / loci.Count));
        });
        return described;
    }

    /// <summary>
    /// The documents whose allele stands against that of a test's carriers: those of the others whose trait lies on the other side of the mean.
    /// The rest may differ in a way that has nothing to do with the trait, and be more.
    /// </summary>
    private static bool[] Opposed(DocumentSet carriers, bool isRaising, GwasFindings findings)
    {
        (Study study, double mean) = (findings.Study, findings.Study.Values.Average());
        bool[] isOpposed = new bool[findings.Tests.Documents];
        foreach ((int document, double value) in study.Documents.Zip(study.Values))
        {
            isOpposed[document] = !carriers.Contains(document) && value < mean == isRaising;
        }

        return isOpposed;
    }

    /// <summary>Genes come from the stretch and not from the window, which may share nothing with the annotation's allele.</summary>
    private static Gene[] GenesOf(TraitLocus locus, GeneFinder finder, Corpus corpus)
    {
        IEnumerable<Gene> NearestFirst(Stretch stretch)
        {
            long middle = stretch.Seed.Start - stretch.Start + (stretch.Window / 2);
            return finder.Find(stretch.LettersIn(corpus), stretch.Placed())
                .OrderBy(hit => Math.Max(0, Math.Max(hit.Start - middle, middle + 1 - hit.End))).Select(hit => hit.Gene);
        }

        return [.. new[] { locus.Best, locus.Opposite }.OfType<Stretch>().SelectMany(NearestFirst).DistinctBy(gene => gene.Name)];
    }

    private static double SquaredCorrelation(DocumentSet first, DocumentSet second, double samples)
    {
        ((double own, double both), double other) = (first.Count(second.Words), second.Count(second.Words).All);
        return Math.Pow((samples * both) - (own * other), 2) / (own * (samples - own) * other * (samples - other));
    }
}
