using System.CommandLine;

namespace Succinct.Cli.Options;

/// <summary>Time against memory. None of these changes a result.</summary>
internal sealed class ResourceFlags
{
    private const int MostThreads = 1024;

    private readonly Option<int?> _sampleRate = Flag.Number(
        "--sample-rate", "Keep every Nth suffix-array value: higher is smaller and slower, 1 is plain arrays [default: by the alphabet]", IndexOptions.LargestSampleRate);

    private readonly Option<int?> _threads = Flag.Number("--threads", "Threads to use [default: all cores]", MostThreads);

    public void AddTo(Command command) => Array.ForEach<Option>([_sampleRate, _threads], command.Add);

    public int Threads(ParseResult parsed) => parsed.GetValue(_threads) ?? Environment.ProcessorCount;

    public IndexOptions Index(ParseResult parsed) => new() { SampleRate = parsed.GetValue(_sampleRate), Threads = Threads(parsed) };
}
