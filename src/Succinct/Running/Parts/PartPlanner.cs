using Succinct.Basics;
using Succinct.Input.Reading;
using Succinct.Mining.Rules;
using Succinct.Planning;

namespace Succinct.Running.Parts;

/// <summary>Chooses a partition that fits. It prefers the one in the work folder, so that the tables there can be reused.</summary>
internal sealed class PartPlanner
{
    private readonly MiningRequest _request;
    private readonly StagedInput _input;
    private readonly MemoryLimit _limit;
    private readonly Job _job;
    private readonly WorkFolder? _folder;
    private readonly IReadOnlyList<FrequencyBounds> _bounds;
    private readonly Partitioner _partitioner;

    public PartPlanner(MiningRequest request, StagedInput input, WorkFolder? folder, MemoryLimit limit, Job job)
    {
        (_request, _input, _folder, _limit, _job) = (request, input, folder, limit, job);
        _bounds = request.Criterion.Bind(input.Databases).Bounds!;
        var survey = new Survey(input.Sources, input.Databases.Count, input.GroupOfDocument);
        _partitioner = new Partitioner(survey, input.Databases, _bounds, request.Options) { MostSlots = request.Resources.MostPartSlots };
    }

    /// <param name="otherBytes">What the job needs undivided or in parsed parts, where that is an option.</param>
    /// <exception cref="MemoryLimitException">No partition fits.</exception>
    public SampledParts Plan(long otherBytes)
    {
        var fresh = new PartitionSettings(
            _limit.Bytes, _request.Resources.SampleRate, ThreadChoice.Fewest(_request.Resources), _input.Kind, _input.Cost, _partitioner.BestAnchorDatabase());
        SampledParts runner = Inherited(fresh) ?? Fitting(WithThreadsThatFit(fresh)) ?? throw Refusal(fresh, otherBytes);
        _folder?.SavePartition(PartitionFile.Encode(_request.Arguments, runner.Partition));
        return runner;
    }

    /// <summary>Uses the most threads that need no extra parts and no higher sample rate.</summary>
    private PartitionSettings WithThreadsThatFit(PartitionSettings settings)
    {
        Plan? With(int threads) => settings with { Threads = threads } is var tried && _partitioner.LeastBytes(tried) <= tried.Limit
            ? Divide(tried).PlanFor(_request.Options, _request.Resources, threads, _limit.Bytes)
            : null;
        return _request.Resources.Threads is null && ThreadChoice.Fit(_request.Resources, _limit.Bytes, With) is { } plan
            ? settings with { Threads = plan.Threads }
            : settings;
    }

    /// <summary>Returns the saved partition if the remaining work fits. Otherwise it tries a new partition with the same anchor.</summary>
    private SampledParts? Inherited(PartitionSettings fresh)
    {
        if (_folder?.LoadPartition()?.Partition.Settings is not { } saved || !_partitioner.CanAnchor(saved.AnchorDatabase))
        {
            return null;
        }

        // Different settings replace the saved ones only under Repartition. Running on a machine with other memory or cores
        // does not.
        var sameAnchor = new Lazy<PartitionSettings>(() => WithThreadsThatFit(fresh with { AnchorDatabase = saved.AnchorDatabase }));
        bool binds = saved.Kind.Alphabet == fresh.Kind.Alphabet && saved.Kind.BothStrands == fresh.Kind.BothStrands
            && (!_request.Resources.Repartition || (saved.Limit, saved.SampleRate, saved.Threads) == (fresh.Limit, fresh.SampleRate, sameAnchor.Value.Threads));
        return (binds ? Fitting(saved) : null) ?? Fitting(sameAnchor.Value);
    }

    private SampledParts? Fitting(PartitionSettings settings) =>
        _partitioner.LeastBytes(settings) <= settings.Limit && Under(settings, _limit) is var runner && runner.BytesStillNeeded() <= _limit.Bytes
            ? runner
            : null;

    private SampledParts Under(PartitionSettings settings, MemoryLimit limit) => new(_request, Divide(settings), _folder, limit, _job);

    private Partition Divide(PartitionSettings settings) => new(settings, _input.Kind, _input.Cost, _input.Databases, _bounds, _partitioner.Divide(settings));

    private MemoryLimitException Refusal(PartitionSettings settings, long otherBytes)
    {
        // The memory for gathering depends on the number of parts, which depends on the limit. So a limit is tested before it
        // is suggested.
        SampledParts runner;
        long needed, peak = Math.Max(_limit.Bytes + 1, _partitioner.LeastBytes(settings));
        do
        {
            needed = MemoryLimit.RoundUp(peak);
            runner = Under(settings with { Limit = needed }, _limit with { Bytes = needed });
            peak = runner.Plan.PeakBytes;
        }
        while (peak > needed);

        Part anchor = runner.Partition.Anchor;
        return _limit.Refuse(
            Math.Min(needed, otherBytes),
            anchor.Shape.Documents == 1 ? _request.Resources.ThinningAdvice
            : $"ask for a higher minimum frequency, since each part is indexed with {Wording.Count(anchor.Shape.Documents, "document")} of {_input.Databases[anchor.Database].Name}");
    }
}
