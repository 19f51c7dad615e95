using Succinct.Basics;
using Succinct.Mining;
using Succinct.Planning;
using Succinct.Running;
using Succinct.Running.Parts;
using Succinct.Text;

namespace Succinct;

// Mining part by part.
public sealed partial class RunPlan
{
    private readonly PartRunner? _runner;
    private readonly List<Lifetime> _gathered = [];

    private RunPlan(PartRunner runner, TextShape shape, ReadReport report)
    {
        Partition partition = runner.Partition;
        (_runner, _kind) = (runner, partition.Kind);
        (Symbols, Databases, Report) = (shape.Slots * _kind.Strands, partition.Databases, report);
        Parts = [.. runner.Parts.Select((sizing, part) => new PlannedPart(partition.JointShape(part).Slots * _kind.Strands, sizing.SampleRate, sizing.Bytes))];
        _sizing = new Sizing(Parts.Max(part => part.SampleRate), 0, runner.PeakBytes);
        GatherMemoryBytes = runner.Gathering.Bytes;
    }

    /// <summary>Whether the job is run with <see cref="MineParts"/> rather than <see cref="BuildIndex"/>.</summary>
    public bool IsSplit => _runner is not null;

    /// <summary>The peak of <see cref="MineParts"/> once every part's table is in the work folder; zero for an undivided run.</summary>
    public long GatherMemoryBytes { get; }

    /// <summary>The tables that the latest <see cref="MineParts"/> found in the work folder.</summary>
    public int ReusedParts { get; private set; }

    /// <summary>Mines one part into the work folder. Where that holds the job's partition, no other part's documents are read.</summary>
    /// <param name="part">Its index in <see cref="Parts"/>.</param>
    /// <param name="databases">As for <see cref="SequenceSet.Read"/>.</param>
    /// <param name="criterion">What passes.</param>
    /// <param name="options">What is kept of that.</param>
    /// <param name="reading">What is not to be decided by the content.</param>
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
        var folder = new WorkFolder(resources.WorkFolder ?? throw new UsageException("--part needs --work-dir, to keep the part's table in."));
        var job = new Job(resources.Threads, progress, cancellationToken);
        if (folder.LoadPartition() is var (arguments, saved) && arguments == request.Arguments && part < saved.Parts.Count && request.HasBoundsOf(saved))
        {
            try
            {
                return new PartRunner(request, saved, folder, MemoryLimit.Of(resources.MaxMemory), job).Save(part, job);
            }
            catch (InputException)
            {
                // The input has changed since it was divided. Reading all of it mends that, or meets the fault again.
            }
        }

        using RunPlan plan = ForMining(request, job);
        return part < plan.Parts.Count
            ? plan._runner!.Save(part, job)
            : throw new UsageException($"--part {part + 1} does not exist: the job has {Wording.Count(plan.Parts.Count, "part")}. --plan lists them.");
    }

    /// <summary>Mines each part that has no table yet. The result gathers the tables, and lasts as long as the plan.</summary>
    /// <param name="progress">Told how far the work has come.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InvalidOperationException">The plan is not split.</exception>
    public MiningResult MineParts(IProgress<PhaseProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        (Findings findings, Lifetime lifetime, ReusedParts) =
            (_runner ?? throw new InvalidOperationException("This plan is not split.")).MineAll(Report, progress, cancellationToken);
        _gathered.Add(lifetime);
        return new MiningResult(findings, lifetime, explain: () => []) { IsGathered = true };
    }
}
