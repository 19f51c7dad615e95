using Succinct.Basics;
using Succinct.Output;
using Succinct.Running;

namespace Succinct;

public sealed partial class RunPlan
{
    private MarkerOptions? _markers;

    /// <summary>Plans to find the regions that the first of two databases has and the second lacks. Such a job is never split.</summary>
    /// <param name="databases">As for <see cref="SequenceSet.Read"/>, or one saved index.</param>
    /// <param name="options">Which windows pass, and which regions are kept.</param>
    /// <param name="reading">Overrides for what is otherwise detected from the content.</param>
    /// <param name="resources">What the run may use.</param>
    /// <param name="progress">Told how far the call has come.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    /// <exception cref="MemoryLimitException">The job cannot fit.</exception>
    /// <exception cref="InputException">A file is missing, broken or past a limit.</exception>
    /// <exception cref="UsageException">The options contradict each other or the data.</exception>
    public static RunPlan ForMarkers(
        IEnumerable<string> databases,
        MarkerOptions? options = null,
        ReadOptions? reading = null,
        ResourceOptions? resources = null,
        IProgress<PhaseProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        options ??= new MarkerOptions();
        MarkerWriter.Check(resources?.Format ?? OutputFormat.Tsv);

        // The alphabet is not known yet, and DNA has the longer window.
        RunPlan plan = ForMining(databases, options.Criterion, options.SelectionFor(Alphabet.Dna), reading, resources, progress, cancellationToken);
        plan._markers = options;
        return plan;
    }

    /// <summary>Runs a plan from <see cref="ForMarkers"/>. The result lasts as long as the plan.</summary>
    /// <param name="progress">Told how far the call has come.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    /// <exception cref="InvalidOperationException">The plan was made in another way.</exception>
    /// <exception cref="MemoryLimitException">More windows pass than the limit can hold, which no plan can foresee.</exception>
    public MarkerResult FindMarkers(IProgress<PhaseProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        MarkerOptions options = _markers ?? throw new InvalidOperationException("This plan was not made for markers.");
        (_, Lifetime lifetime) = _pipeline.Mine(progress, cancellationToken);
        var job = new Job(_pipeline.Plan.Threads, progress, cancellationToken);
        return new MarkerResult(MarkerRun.Find(_pipeline.Indexed!, options, _pipeline.Request!.Resources.MaxMemory, job), lifetime);
    }
}
