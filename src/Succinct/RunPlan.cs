using Succinct.Basics;
using Succinct.Mining;
using Succinct.Output;
using Succinct.Planning;
using Succinct.Running;

namespace Succinct;

/// <summary>A way to run a job within a memory limit, with the peak that it will reach.</summary>
/// <remarks>
/// Planning reads the input once, within the limit, and keeps the sequences where they fit. The peak is that of a process
/// that does nothing else. One thread at a time may use a plan.
/// </remarks>
public partial class RunPlan : IDisposable
{
    private readonly PlannedRun _run;

    private protected RunPlan(PlannedRun run)
    {
        (_run, Symbols) = (run, run.Symbols);
        long InSymbols(long letters) => (long)((Int128)letters * Symbols / Math.Max(1, run.Plan.Symbols));
        Parts = [.. run.Plan.Parts.Select(part => new PlannedPart(InSymbols(part.Symbols), part.Layout.SampleRate, part.Bytes))];
    }

    /// <inheritdoc cref="SequenceSet.Alphabet"/>
    public Alphabet Alphabet => _run.Plan.Kind.Alphabet;

    /// <inheritdoc cref="SequenceSet.Strand"/>
    public Strand Strand => _run.Plan.Kind.Strand;

    /// <inheritdoc cref="SequenceSet.Symbols"/>
    public long Symbols { get; }

    /// <summary>The letters of the whole input, such as bases or residues, on one strand. Those that break a sequence, such as N, do not count.</summary>
    public long Letters => (Symbols / _run.Plan.Kind.Strands) - _run.Segments;

    /// <inheritdoc cref="SequenceSet.Databases"/>
    public IReadOnlyList<Database> Databases => _run.Databases;

    /// <inheritdoc cref="SequenceSet.Report"/>
    public ReadReport Report => _run.Report;

    /// <summary>The form of index that the run uses, which is never <see cref="IndexForm.Auto"/>.</summary>
    public IndexForm Form => _run.Plan.Form;

    /// <summary>The sample rate. For a run in parts, it is the highest rate of any part.</summary>
    public int SampleRate => Parts.Max(part => part.SampleRate);

    /// <summary>The peak resident memory of the whole run, in bytes.</summary>
    public long MemoryBytes => _run.Plan.PeakBytes;

    /// <summary>The threads of the run. Unless they were given, they are fewer than the cores where memory is tight.</summary>
    public int Threads => _run.Plan.Threads;

    /// <summary>The parts: the anchor and then the others, or in the parsed form the blocks and then the dictionary. An undivided run is its own only part.</summary>
    public IReadOnlyList<PlannedPart> Parts { get; }

    /// <summary>The size of each structure of the index that <see cref="Mine"/> uses. It is empty until that exists, and for a run in parts.</summary>
    public IReadOnlyList<IndexComponent> Components => _run.Components;

    /// <summary>The lifetime of what its results hold beside the index.</summary>
    internal Lifetime? OfResults { get; init; }

    /// <summary>Plans to mine databases: undivided where that fits, or else part by part. A work folder gets the partition.</summary>
    /// <param name="databases">As for <see cref="SequenceSet.Read"/>, or one saved index.</param>
    /// <param name="criterion">What passes.</param>
    /// <param name="options">What is kept of that.</param>
    /// <param name="reading">Overrides for what is otherwise detected from the content.</param>
    /// <param name="resources">What the run may use.</param>
    /// <param name="progress">Told how far the call has come.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    /// <exception cref="MemoryLimitException">The job cannot fit.</exception>
    /// <exception cref="InputException">A file is missing, broken or past a limit.</exception>
    /// <exception cref="UsageException">The options contradict each other or the data.</exception>
    public static RunPlan ForMining(
        IEnumerable<string> databases,
        Criterion criterion,
        MiningOptions? options = null,
        ReadOptions? reading = null,
        ResourceOptions? resources = null,
        IProgress<PhaseProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        MiningRequest request = MiningRequest.Of(databases, criterion, options, reading, resources);
        MiningRun run = Preparation.ForMining(request, request.StartJob(progress, cancellationToken));
        return new RunPlan<MiningResult>(run, job =>
        {
            run.Check(request.Options);
            (Findings findings, Lifetime lifetime) = run.Mine(request, job);
            return new MiningResult(findings, lifetime, run.Symbols);
        });
    }

    /// <summary>Plans to index the samples of a list, and to call <see cref="SequenceIndex.WriteFsmLite"/>.</summary>
    /// <param name="list">A sample list, as fsm-lite takes it.</param>
    /// <param name="options">The thresholds.</param>
    /// <param name="resources">What the run may use.</param>
    /// <param name="progress">Told how far the call has come.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    /// <exception cref="MemoryLimitException">The job cannot fit.</exception>
    /// <exception cref="InputException">A file is missing, broken or past a limit, or pyseer would misread a sample's name.</exception>
    /// <exception cref="UsageException">The thresholds contradict each other.</exception>
    public static RunPlan ForFsmLite(
        string list,
        FsmLiteOptions? options = null,
        ResourceOptions? resources = null,
        IProgress<PhaseProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        var request = FsmLiteRequest.Of(list, options ?? new FsmLiteOptions(), resources ?? new ResourceOptions());
        var plan = new RunPlan(Preparation.OfSequences(request, request.StartJob(progress, cancellationToken)));
        try
        {
            plan.CheckNames(OutputFormat.Pyseer);
            return plan;
        }
        catch
        {
            plan.Dispose();
            throw;
        }
    }

    /// <summary>Plans to mine an index that is already built or opened, which costs its own size.</summary>
    /// <param name="index">The index.</param>
    /// <param name="options">What is kept of the patterns.</param>
    /// <param name="resources">What the run may use. The sample rate is the index's own.</param>
    /// <exception cref="MemoryLimitException">The job cannot fit.</exception>
    public static RunPlan ForIndex(SequenceIndex index, MiningOptions? options = null, ResourceOptions? resources = null)
    {
        ArgumentNullException.ThrowIfNull(index);
        options ??= new MiningOptions();
        Plan plan = Preparation.PlanForIndex(index.Indexed, options, (resources ?? new ResourceOptions()).Heeding(options.Threads));
        return new RunPlan(new IndexRun(plan, index.Indexed, ownsIndex: false));
    }

    /// <summary>Plans to index databases and save the index. One of them may be a saved index, whose databases then come first.</summary>
    /// <inheritdoc cref="ForMining"/>
    public static RunPlan ForSaving(
        IEnumerable<string> databases,
        ReadOptions? reading = null,
        ResourceOptions? resources = null,
        IProgress<PhaseProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        resources ??= new ResourceOptions();
        var job = new Job(resources.Threads, progress, cancellationToken);
        return new RunPlan(Preparation.ForSaving([.. databases], reading ?? new ReadOptions(), resources, job));
    }

    /// <summary>Refuses names of documents that a format cannot carry, before the index is built. Writing checks them too, before it mines.</summary>
    /// <param name="format">The format that results will be written in.</param>
    /// <exception cref="InputException">The format's readers would misread a name.</exception>
    public void CheckNames(OutputFormat format) => _run.WithCorpus(ResultFormat.Of(format).CheckNames);

    /// <inheritdoc cref="SequenceIndex.WarningsFor"/>
    public IReadOnlyList<string> WarningsFor(OutputFormat format)
    {
        IReadOnlyList<string> warnings = [];
        _run.WithCorpus(corpus => warnings = ResultFormat.Of(format).WarningsOfNames(corpus));
        return warnings;
    }

    /// <summary>
    /// Runs a plan from <see cref="ForMining"/>, whether it is undivided, in parts or on a saved index. The result lasts as long
    /// as the plan, and the traversal starts when it is enumerated or written.
    /// </summary>
    /// <param name="progress">Told how far the work has come.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InvalidOperationException">The plan was made in another way.</exception>
    public MiningResult Mine(IProgress<PhaseProgress>? progress = null, CancellationToken cancellationToken = default) =>
        (this as RunPlan<MiningResult> ?? throw new InvalidOperationException("This plan was made without a criterion.")).Run(progress, cancellationToken);

    /// <summary>Builds the index as planned. The plan may be disposed before it.</summary>
    /// <param name="progress">Told how far the call has come.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    /// <exception cref="InvalidOperationException">The plan is split, or is for an index that exists already.</exception>
    public SequenceIndex BuildIndex(IProgress<PhaseProgress>? progress = null, CancellationToken cancellationToken = default) => _run is SequenceRun sequences
        ? new(sequences.Build(new Job(Threads, progress, cancellationToken)))
        : throw new InvalidOperationException("This plan has no sequences to index.");

    /// <summary>Frees the results of <see cref="Mine"/>, and the sequences once no index that was built from them is left.</summary>
    public void Dispose()
    {
        OfResults?.End();
        _run.Dispose();
        GC.SuppressFinalize(this);
    }
}

/// <summary>A plan whose type tells what running it gives.</summary>
/// <typeparam name="TResult">The result.</typeparam>
public sealed class RunPlan<TResult> : RunPlan
{
    private readonly Func<Job, TResult> _answer;

    internal RunPlan(PlannedRun run, Func<Job, TResult> answer)
        : base(run) => _answer = answer;

    /// <summary>Builds the index, unless that exists, and runs the job. The result lasts as long as the plan.</summary>
    /// <param name="progress">Told how far the work has come.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="MemoryLimitException">The job finds more than the limit can hold, which no plan can foresee.</exception>
    public TResult Run(IProgress<PhaseProgress>? progress = null, CancellationToken cancellationToken = default) =>
        _answer(new Job(Threads, progress, cancellationToken));
}
