using Succinct.Basics;
using Succinct.Input.Reading;
using Succinct.Planning;
using Succinct.Text;
using Succinct.Text.Parsing;

namespace Succinct.Running;

/// <summary>Reads the sequence files of a request within its memory limit, and sets up their planning.</summary>
internal sealed class RequestReader
{
    private readonly RunRequest _request;

    public RequestReader(RunRequest request, Job job)
    {
        (_request, Limit) = (request, MemoryLimit.Of(request.Resources.MaxMemory));
        Job = job.WithThreads(request.Resources.ThreadsToRead(ThreadChoice.Readers(request.Resources, Limit.Bytes), request.Reading));
    }

    public MemoryLimit Limit { get; }

    public Job Job { get; }

    public Staging Holding => new(MemoryModel.StagingAllowance(Limit.Bytes), Parsing: ParsePolicy.Of(_request.Resources.Index));

    public static MemoryModel ModelOf(TextKind kind, ReadingCost reading, int databases, MiningOptions options, ResourceOptions resources) =>
        new(kind, reading, resources.MostThreads)
        {
            Databases = databases,
            Mining = options,
            Format = resources.Format,
            OutputIsCompressed = resources.OutputIsCompressed,
        };

    /// <summary>Reads the input to keep it, as far as it fits.</summary>
    public StagedInput Hold() => Stage(Holding);

    public StagedInput Stage(Staging staging) =>
        Checked(CorpusReader.Stage(_request.Databases, _request.Reading, Job, staging with { OnFound = _request.CheckDocuments }));

    /// <summary>Refuses a question or a format that does not suit an input's databases, and then frees the input.</summary>
    public StagedInput Checked(StagedInput input)
    {
        try
        {
            _request.Check(input.Databases, input.Strata);
            _request.Format.CheckSize(input.Databases);
            return input;
        }
        catch
        {
            input.Dispose();
            throw;
        }
    }

    public HeldPlanner PlannerOf(StagedInput input)
    {
        int databases = input.Strata?.Cells ?? input.Databases.Count;
        MemoryModel model = ModelOf(input.Kind, input.Cost, databases, _request.SelectionFor(input.Kind.Alphabet), _request.Resources);
        return new HeldPlanner(input, _request.Complete(model, input.Shape, input.Databases, input.Strata), _request.Resources, Limit, Job);
    }

    /// <param name="input">What <see cref="Hold"/> gave.</param>
    /// <param name="obstacle">Why the job cannot be split, for a refusal to say.</param>
    public SequenceRun Undivided(StagedInput input, string obstacle)
    {
        (long bytes, SequenceRun? run) = PlannerOf(input).PlanUndivided();
        return run ?? throw Limit.Refuse(bytes, _request.Resources.ThinningAdvice, $" It cannot be split: {obstacle}.");
    }
}
