using System.CommandLine;

namespace Succinct.Cli.Options;

/// <summary>The options that trade time for memory. None of them changes a result.</summary>
internal sealed class ResourceFlags
{
    public const string MaxMemoryName = "--max-memory";

    private readonly Option<int?> _sampleRate = Flag.Number(
        "--sample-rate",
        "Trade time for memory: a higher N is slower and smaller. See 'succinct tune' [default: chosen from the input]",
        IndexOptions.LargestSampleRate);

    private readonly Option<IndexForm?> _form = Flag.Choice<IndexForm>(
        "--index-form", "sampled indexes everything; parsed indexes shared DNA only once, which suits genomes of one species [default: auto]");

    private readonly Option<int?> _phraseLength = Flag.Number("--phrase-length", "The mean length of the pieces (phrases) that the parsed form cuts DNA into [default: 64]", least: 2);
    private readonly Option<int?> _triggerLength = Flag.Number(
        "--trigger-length", "The bases by which neighbouring phrases overlap [default: 20]", IndexOptions.LongestTrigger, least: 2);

    private readonly Option<int?> _threads = Flag.Threads();

    private readonly Option<long?> _maxMemory = Flag.Of<long?>(
        MaxMemoryName,
        "SIZE",
        "Keep peak memory under this, such as 500M or 8G [default: what the machine or its cgroup allows]",
        text => MemorySize.Parse(text));

    private readonly Option<bool> _plan = Flag.Switch("--plan", "Print the memory that the run would need, with its settings, as JSON, and stop");

    public void AddTo(Command command) => Array.ForEach<Option>([_sampleRate, _form, _phraseLength, _triggerLength, _threads, _maxMemory, _plan], command.Add);

    /// <summary>Adds only <c>--threads</c> and <c>--max-memory</c>, for a command that compares with the limit but does not enforce it.</summary>
    public void AddLimitsTo(Command command, string memoryDescription)
    {
        _maxMemory.Description = memoryDescription;
        Array.ForEach<Option>([_threads, _maxMemory], command.Add);
    }

    /// <summary>Adds only <c>--index-form</c> and <c>--trigger-length</c>, for a command that varies the other settings of the index itself.</summary>
    public void AddFormTo(Command command) => Array.ForEach<Option>([_form, _triggerLength], command.Add);

    public bool OnlyPlans(ParseResult parsed) => parsed.GetValue(_plan);

    public int Threads(ParseResult parsed) => parsed.GetValue(_threads) ?? Environment.ProcessorCount;

    public ResourceOptions Read(ParseResult parsed) => new()
    {
        MaxMemory = parsed.GetValue(_maxMemory),
        SampleRate = parsed.GetValue(_sampleRate),
        Form = parsed.GetValue(_form) ?? IndexForm.Auto,
        PhraseLength = parsed.GetValue(_phraseLength),
        TriggerLength = parsed.GetValue(_triggerLength),
        Threads = parsed.GetValue(_threads),
        MayCollectGarbage = true,
    };
}
