using Succinct.Basics;
using Succinct.Markers;
using Succinct.Running;

namespace Succinct;

public partial class RunPlan
{
    /// <summary>Plans to find the regions that the first of two databases has and the second lacks.</summary>
    /// <remarks>
    /// Where it is cheaper, or the whole does not fit, only the first is indexed, and running the plan streams the second past it.
    /// The regions are the same. <see cref="Symbols"/> then counts the first alone, and <see cref="Databases"/> and
    /// <see cref="Report"/> are complete only after the run.
    /// </remarks>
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
        var request = MarkerRequest.Of(databases, options ?? new MarkerOptions(), reading, resources);
        MarkerRun planned = MarkerPreparation.Plan(request, request.StartJob(progress, cancellationToken));
        return new RunPlan<MarkerResult>(planned.Run, job =>
        {
            planned.Run.Check(request.SelectionFor(planned.Run.Plan.Kind.Alphabet));
            (MarkerFindings markers, Lifetime lifetime) = planned.Find(job);
            return new MarkerResult(markers, lifetime);
        });
    }

    /// <summary>Streams one part of the negatives of a plan from <see cref="ForMarkers"/>, and keeps its counts in the work folder.</summary>
    /// <param name="part">Its index in <see cref="Parts"/>.</param>
    /// <param name="progress">Told how far the call has come.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    /// <returns>Whether it had to be streamed, since its counts were missing, stale or damaged.</returns>
    /// <exception cref="UsageException">The plan has no work folder, or no such part.</exception>
    /// <exception cref="InputException">A file is missing, broken or past a limit.</exception>
    public bool StreamPart(int part, IProgress<PhaseProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(part);
        return _run is StreamedRun run ? run.StreamPart(part, new Job(Threads, progress, cancellationToken))
            : throw new UsageException("Only a plan for markers with a work folder has parts to stream.");
    }

    /// <summary>Runs a plan from <see cref="ForMarkers"/>. The result lasts as long as the plan.</summary>
    /// <param name="progress">Told how far the call has come.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    /// <exception cref="InvalidOperationException">The plan was made in another way.</exception>
    /// <exception cref="MemoryLimitException">More windows pass than the limit can hold, which no plan can foresee.</exception>
    public MarkerResult FindMarkers(IProgress<PhaseProgress>? progress = null, CancellationToken cancellationToken = default) =>
        (this as RunPlan<MarkerResult> ?? throw new InvalidOperationException("This plan was not made for markers.")).Run(progress, cancellationToken);
}
