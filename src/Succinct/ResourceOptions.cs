using Succinct.Planning;

namespace Succinct;

/// <summary>What a run may use. No choice changes an answer.</summary>
public sealed record ResourceOptions
{
    /// <summary>What the machine or its cgroup allows, in bytes.</summary>
    public static long DefaultMaxMemory => MemoryLimit.Of(null).Bytes;

    /// <summary>The most resident memory of the process, in bytes; what the machine or its cgroup allows when null.</summary>
    public long? MaxMemory { get; init; }

    /// <summary>Every how many positions a suffix-array value is kept. When null, the default is thinned as far as the limit asks, down to 64.</summary>
    public int? SampleRate { get; init; }

    /// <summary>The threads of every phase, which override those of the other options; all cores when null.</summary>
    public int? Threads { get; init; }
}
