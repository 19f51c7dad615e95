using Succinct.Running;

namespace Succinct;

// Mining part by part.
public partial class RunPlan
{
    /// <summary>Whether the job is in parts. It is then run with <see cref="MineParts"/> or <see cref="FindMarkers"/>, and has no index to build.</summary>
    public bool IsSplit => _run.Plan.Gathering is not null;

    /// <summary>The peak of <see cref="MineParts"/> once every part's table is in the work folder; zero for an undivided run.</summary>
    public long GatherMemoryBytes => _run.Plan.Gathering?.Bytes ?? 0;

    /// <summary>The parts whose results the latest run found in the work folder.</summary>
    public int ReusedParts => (_run as SplitRun)?.ReusedParts ?? (_run as StreamedRun)?.ReusedParts ?? 0;

    /// <summary>Mines one part into the work folder. Where that holds the job's partition, no other part's documents are read.</summary>
    /// <param name="part">Its index in <see cref="Parts"/>.</param>
    /// <param name="databases">As for <see cref="SequenceSet.Read"/>.</param>
    /// <param name="criterion">What passes.</param>
    /// <param name="options">What is kept of that.</param>
    /// <param name="reading">Overrides for what is otherwise detected from the content.</param>
    /// <param name="resources">What the run may use. It must name a work folder.</param>
    /// <param name="progress">Told how far the call has come.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    /// <returns>Whether it had to be mined, since its table was missing, stale or damaged.</returns>
    /// <exception cref="MemoryLimitException">The part cannot fit.</exception>
    /// <exception cref="InputException">A file is missing, broken or past a limit.</exception>
    /// <exception cref="UsageException">The job cannot be split, or has no such part.</exception>
    public static bool MinePart(
        int part,
        IEnumerable<string> databases,
        Criterion criterion,
        MiningOptions? options,
        ReadOptions? reading,
        ResourceOptions resources,
        IProgress<PhaseProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(part);
        ArgumentNullException.ThrowIfNull(resources);
        MiningRequest request = MiningRequest.Of(databases, criterion, options, reading, resources);
        return SinglePart.Mine(part, request, request.StartJob(progress, cancellationToken));
    }

    /// <summary>Mines each part that has no table yet. The result gathers the tables, and lasts as long as the plan.</summary>
    /// <param name="progress">Told how far the work has come.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InvalidOperationException">The plan is not split.</exception>
    public MiningResult MineParts(IProgress<PhaseProgress>? progress = null, CancellationToken cancellationToken = default) =>
        IsSplit ? Mine(progress, cancellationToken) : throw new InvalidOperationException("This plan is not split.");
}
