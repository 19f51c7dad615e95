using Succinct.Index;
using Succinct.Planning;

namespace Succinct;

/// <summary>What a run may use. No choice changes an answer.</summary>
public sealed record ResourceOptions
{
    /// <summary>What the machine, its cgroup or <c>ulimit -v</c> allows, in bytes.</summary>
    public static long DefaultMaxMemory => MemoryLimit.Of(null).Bytes;

    /// <summary>The most resident memory of the process, in bytes; what the machine or its cgroup allows when null.</summary>
    public long? MaxMemory { get; init; }

    /// <summary>
    /// One suffix-array value is kept per this many text positions. When null, the default is raised as far as the limit
    /// requires, up to 64.
    /// </summary>
    public int? SampleRate { get; init; }

    /// <summary>What the index is built over. A split job keeps the form of its work folder, and takes the sampled one if no other fits.</summary>
    public IndexForm Form { get; init; }

    /// <inheritdoc cref="IndexOptions.PhraseLength"/>
    public int? PhraseLength { get; init; }

    /// <inheritdoc cref="IndexOptions.TriggerLength"/>
    public int? TriggerLength { get; init; }

    /// <summary>
    /// The threads of every phase, which override those of the other options. When null, a plan uses no more threads than the
    /// other options give for reading and for mining, or than there are cores, and fewer where memory is tight.
    /// </summary>
    public int? Threads { get; init; }

    /// <summary>The format that the patterns will be written in. Those that tell where they occur cannot be mined part by part.</summary>
    public OutputFormat Format { get; init; }

    /// <summary>Whether the patterns will go to an <see cref="OutputFile"/> that compresses, which takes memory of its own.</summary>
    public bool OutputIsCompressed { get; init; }

    /// <summary>Whether to mine part by part even where the whole would fit. For markers, whether to stream the negatives however few they are.</summary>
    public bool Split { get; init; }

    /// <summary>A folder to keep the partition and each part's table in, and to reuse them from. It implies <see cref="Split"/>.</summary>
    public string? WorkFolder { get; init; }

    /// <summary>
    /// For markers, how many parts to divide the negatives into, which implies that they are streamed. When null, a work folder keeps
    /// the number that it has, or else gets a part for every four gigabytes. Other jobs choose their own parts.
    /// </summary>
    public int? Parts { get; init; }

    /// <summary>Whether to partition again under these options. Otherwise a partition that is already in the work folder is kept.</summary>
    public bool Repartition { get; init; }

    /// <summary>
    /// Whether a run in parts may force a garbage collection after each part. That pauses the whole process, but without it
    /// what one part leaves on the heap may add a few megabytes to the next one's peak.
    /// </summary>
    public bool MayCollectGarbage { get; init; }

    internal IndexOptions Index => new() { Form = Form, SampleRate = SampleRate, PhraseLength = PhraseLength, TriggerLength = TriggerLength, Threads = Threads };

    internal bool MustSplit => Split || WorkFolder is not null;

    /// <summary>Lets tests make parts far smaller than any limit would.</summary>
    internal long MostPartSlots { get; init; } = long.MaxValue;

    /// <summary>The most threads that a plan may choose. Tests set it to plan for another machine.</summary>
    internal int Cores { get; init; } = Environment.ProcessorCount;

    internal int MostThreads => Threads ?? Cores;

    internal string? ThinningAdvice => SampleRate < IndexLayout.SparsestAutomaticRate ? "leave out --sample-rate" : null;

    /// <summary>The same resources for a job whose own options may give its threads.</summary>
    internal ResourceOptions Heeding(int? threads) => threads is int most ? this with { Cores = most } : this;

    /// <summary>Some threads, or fewer where the options of reading give fewer.</summary>
    internal int ThreadsToRead(int threads, ReadOptions reading) => Math.Min(threads, Threads ?? reading.Threads ?? threads);
}
