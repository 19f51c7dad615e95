using Succinct.Algebra;
using Succinct.Basics;
using Succinct.Bits;
using Succinct.Gwas;
using Succinct.Planning;
using Succinct.Running;

namespace Succinct;

public partial class RunPlan
{
    /// <summary>Plans to find the loci that go with a trait once relatedness is allowed for. Such a job is never split.</summary>
    /// <param name="databases">As for <see cref="SequenceSet.Read"/>, or one saved index. Without a table, they are two groups.</param>
    /// <param name="options">The model, and the limit on p.</param>
    /// <param name="reading">Its table gives the trait. A column of numbers with over two values is a measurement, unless it has a cutoff.</param>
    /// <param name="resources">What the run may use.</param>
    /// <param name="progress">Told how far the call has come.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    /// <exception cref="MemoryLimitException">The job cannot fit.</exception>
    /// <exception cref="InputException">A file is missing or broken, or the trait, the covariates or the kinship cannot be modelled.</exception>
    /// <exception cref="UsageException">The options contradict each other or the data, or there are too many samples.</exception>
    public static RunPlan<GwasResult> ForGwas(
        IEnumerable<string> databases,
        GwasOptions? options = null,
        ReadOptions? reading = null,
        ResourceOptions? resources = null,
        IProgress<PhaseProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        var request = GwasRequest.Of(databases, options ??= new GwasOptions(), reading, resources);
        Job planning = request.StartJob(progress, cancellationToken);
        UndividedRun run = Preparation.Undivided(request, planning);
        var held = new AllocationGroup();
        var ofResults = new Lifetime(held.Dispose, typeof(GwasResult));
        try
        {
            run.Check(request.SelectionFor(run.Plan.Kind.Alphabet));
            request.Format.CheckNames(run.Corpus);
            var study = Study.Of(run.Corpus, options, request.Reading.Groups?.Path);
            SymmetricMatrix? kinship = options.Kinship is { } path ? Kinship.Read(path, study.NamesIn(run.Corpus), held, planning) : null;
            var limit = MemoryLimit.Of(request.Resources.MaxMemory);
            void Reserve(long bytes) => limit.Reserve(bytes, "raise --min-frequency or lower the limit on p");
            GwasResult Answer(Job job)
            {
                using Lifetime.Hold hold = ofResults.Enter();
                IndexedCorpus indexed = run.Index(job);
                held.Add(indexed.Lifetime.Enter);
                return new GwasResult(new GwasFindings(new GwasRun(indexed.Corpus, indexed.Index, options, Reserve, job), study, kinship, held), ofResults);
            }

            return new RunPlan<GwasResult>(run, Answer) { OfResults = ofResults };
        }
        catch
        {
            ofResults.End();
            run.Dispose();
            throw;
        }
    }
}
