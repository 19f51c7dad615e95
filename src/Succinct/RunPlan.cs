using Succinct.Basics;
using Succinct.Input.Packing;
using Succinct.Input.Reading;
using Succinct.Output.Occurrences;
using Succinct.Planning;
using Succinct.Running;
using Succinct.Running.Parts;
using Succinct.Text;

namespace Succinct;

/// <summary>A way to run a job within a memory limit, with the peak that it will reach.</summary>
/// <remarks>
/// Planning reads the input once, within the limit, and keeps the sequences where they fit. The peak is that of a process
/// that does nothing else. One thread at a time may use a plan.
/// </remarks>
public sealed partial class RunPlan : IDisposable
{
    private readonly TextKind _kind;
    private readonly Sizing _sizing;
    private readonly int _threads;
    private SequenceSet? _sequences;

    private RunPlan(MemoryModel model, TextShape shape, IReadOnlyList<Database> databases, ReadReport report, Sizing sizing)
    {
        (_kind, _threads, _sizing) = (model.Kind, model.Threads, sizing);
        (Symbols, Databases, Report) = (shape.Slots * _kind.Strands, databases, report);
        Parts = [new PlannedPart(Symbols, sizing.SampleRate, sizing.Bytes)];
    }

    /// <inheritdoc cref="SequenceSet.Alphabet"/>
    public Alphabet Alphabet => _kind.Alphabet;

    /// <inheritdoc cref="SequenceSet.Strand"/>
    public Strand Strand => _kind.Strand;

    /// <inheritdoc cref="SequenceSet.Symbols"/>
    public long Symbols { get; }

    /// <inheritdoc cref="SequenceSet.Databases"/>
    public IReadOnlyList<Database> Databases { get; }

    /// <inheritdoc cref="SequenceSet.Report"/>
    public ReadReport Report { get; }

    /// <summary>The sample rate; of parts, the sparsest.</summary>
    public int SampleRate => _sizing.SampleRate;

    /// <summary>The peak resident memory of the whole run, in bytes.</summary>
    public long MemoryBytes => _sizing.Bytes;

    /// <summary>The parts, the anchor first. An undivided run is its own only part.</summary>
    public IReadOnlyList<PlannedPart> Parts { get; }

    /// <summary>Plans to mine databases: undivided where that fits, or else part by part. A work folder gets the partition.</summary>
    /// <param name="databases">As for <see cref="SequenceSet.Read"/>.</param>
    /// <param name="criterion">What passes.</param>
    /// <param name="options">What is kept of that.</param>
    /// <param name="reading">What is not to be decided by the content.</param>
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
        return ForMining(request, new Job(request.Resources.Threads, progress, cancellationToken));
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
        options.Check();
        if (resources is { Split: true } or { WorkFolder: not null })
        {
            throw MiningRequest.CannotSplit("a saved index is mined as a whole");
        }

        using Lifetime.Hold hold = index.Lifetime.Enter();
        PackedText text = index.Corpus.Text;
        var model = new MemoryModel(index.Corpus.Kind, default, new Job(resources?.Threads).Threads)
        {
            Databases = index.Databases.Count,
            Mining = options,
            Format = resources?.Format ?? default,
            OutputIsCompressed = resources is { OutputIsCompressed: true },
        };
        var shape = new TextShape(
            index.Corpus.DatabaseOfDocument.Length, 0, 0, text.Segments.ForwardCount, text.Segments.ForwardLength, TandemProbe.Find(text));
        var sizing = new Sizing(index.SampleRate, 0, model.PeakWith(index.Components.Sum(component => component.Bytes) + (4 * shape.Documents), shape));
        var limit = MemoryLimit.Of(resources?.MaxMemory);
        return sizing.Bytes <= limit.Bytes
            ? new RunPlan(model, shape, index.Databases, index.Report, sizing)
            : throw limit.Refuse(sizing.Bytes, "mine the sequence files, since a saved index cannot be split");
    }

    /// <summary>Plans to index databases and save the index.</summary>
    /// <inheritdoc cref="ForMining(IEnumerable{string}, Criterion, MiningOptions?, ReadOptions?, ResourceOptions?, IProgress{PhaseProgress}?, CancellationToken)"/>
    public static RunPlan ForSaving(
        IEnumerable<string> databases,
        ReadOptions? reading = null,
        ResourceOptions? resources = null,
        IProgress<PhaseProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        resources ??= new ResourceOptions();
        if (resources is { Split: true } or { WorkFolder: not null })
        {
            throw MiningRequest.CannotSplit("an index is built as a whole");
        }

        var job = new Job(resources.Threads, progress, cancellationToken);
        var limit = MemoryLimit.Of(resources.MaxMemory);
        using StagedInput input = CorpusReader.Stage([.. databases], reading ?? new ReadOptions(), job, new Staging(MemoryModel.StagingAllowance(limit.Bytes)));
        var model = new MemoryModel(input.Kind, input.Cost, job.Threads);
        Sizing sizing = model.Fit(input.Shape, resources.SampleRate, limit.Bytes);
        return sizing.Bytes <= limit.Bytes ? Undivided(input, model, sizing) : throw limit.Refuse(sizing.Bytes, resources.ThinningMend);
    }

    /// <summary>Refuses names of documents that a format cannot carry, before the index is built. Writing checks them too, before it mines.</summary>
    /// <param name="format">The format that results will be written in.</param>
    /// <exception cref="InputException">The format's readers would misread a name.</exception>
    public void CheckNames(OutputFormat format)
    {
        if (format == OutputFormat.Pyseer && _sequences is not null)
        {
            using Lifetime.Hold hold = _sequences.Lifetime.Enter();
            PyseerLines.CheckNames(_sequences.Corpus);
        }
    }

    /// <summary>Builds the index as planned. The plan may be disposed before it.</summary>
    /// <param name="progress">Told how far the call has come.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    /// <exception cref="InvalidOperationException">The plan is split, or is for an index that exists already.</exception>
    public SequenceIndex BuildIndex(IProgress<PhaseProgress>? progress = null, CancellationToken cancellationToken = default) => SequenceIndex.Build(
        _sequences ?? throw new InvalidOperationException("This plan has no sequences to index."), _sizing.ToOptions(_threads), progress, cancellationToken);

    /// <summary>Frees the results of parts, and the sequences once no index that was built from them is left.</summary>
    public void Dispose()
    {
        _sequences?.Dispose();
        _gathered.ForEach(lifetime => lifetime.End());
    }

    private static RunPlan ForMining(MiningRequest request, Job job)
    {
        ResourceOptions resources = request.Resources;
        var limit = MemoryLimit.Of(resources.MaxMemory);
        WorkFolder? folder = resources.WorkFolder is null ? null : new WorkFolder(resources.WorkFolder);
        Staging staging = request.MustSplit
            ? new(Allowance: 0, Hashes: folder is not null, OnPipe: file => MiningRequest.CannotSplit(MiningRequest.ReadOnce(file)))
            : new(MemoryModel.StagingAllowance(limit.Bytes));
        using StagedInput input = CorpusReader.Stage(request.Databases, request.Reading, job, staging);
        request.Criterion.Check(input.Databases);
        long undividedBytes = long.MaxValue;
        if (!request.MustSplit)
        {
            var model = new MemoryModel(input.Kind, input.Cost, job.Threads)
            {
                Databases = input.Databases.Count,
                Mining = request.Options,
                Format = resources.Format,
                OutputIsCompressed = resources.OutputIsCompressed,
            };
            Sizing sizing = model.Fit(input.Shape, resources.SampleRate, limit.Bytes);
            if ((undividedBytes = sizing.Bytes) <= limit.Bytes)
            {
                return Undivided(input, model, sizing);
            }

            StagedFile? pipe = input.Sources.SelectMany(sample => sample.Files).FirstOrDefault(file => !file.CanReopen);
            if ((request.Obstacle ?? (pipe is null ? null : MiningRequest.ReadOnce(pipe.Name))) is { } obstacle)
            {
                throw limit.Refuse(undividedBytes, resources.ThinningMend, $" It cannot be split: {obstacle}.");
            }
        }

        // Only the measurements are needed from here on.
        input.Dispose();
        return new RunPlan(new PartPlanner(request, input, folder, limit, job).Plan(undividedBytes), input.Shape, input.Report);
    }

    private static RunPlan Undivided(StagedInput input, MemoryModel model, Sizing sizing) =>
        new(model, input.Shape, input.Databases, input.Report, sizing) { _sequences = new SequenceSet(input.ToCorpus()) };
}
