using System.Diagnostics.CodeAnalysis;
using Succinct.Index;

namespace Succinct.Traversal;

/// <summary>What to mine from an index.</summary>
/// <param name="DatabaseOfDocument">Each document's database, or -1 where it is left out.</param>
/// <param name="Databases">The number of databases.</param>
/// <param name="Test">What passes.</param>
/// <param name="Options">Which of the passing strings are kept.</param>
internal record MiningTask(int[] DatabaseOfDocument, int Databases, IFrequencyTest Test, MiningOptions Options)
{
    /// <summary>Set where only the longest strings are wanted.</summary>
    public LongestSoFar? Longest { get; init; }

    /// <summary>If set, it sees each closed pattern that passes exactly once, on one strand, and says whether to keep it. Many threads call it.</summary>
    public Func<ReadOnlySpan<int>, bool>? Sieve { get; init; }

    /// <summary>Set where an empty result will have to be explained.</summary>
    public MissWatch? Misses { get; init; }

    /// <summary>The test to judge nodes by: the watch while that lasts, and then <see cref="Test"/>.</summary>
    public IFrequencyTest CurrentTest => Misses is { IsActive: true } watch ? watch : Test;

    /// <summary>Whether a string that was kept is meant for <see cref="Misses"/>, and not for the result.</summary>
    [MemberNotNullWhen(true, nameof(Misses))]
    public bool IsMiss(ReadOnlySpan<int> frequencies) => Misses is not null && Misses.IsMiss(frequencies);

    /// <summary>False where only the longest strings are wanted, and a longer one has been seen.</summary>
    public bool Admits(int total, int length) => Longest?.Admits(total, length) ?? true;
}

/// <summary>A mining task with the suffix array that it runs on.</summary>
internal sealed record RowTask : MiningTask
{
    public RowTask(ISuffixArray index, MiningTask task)
        : base(task) => Index = index;

    public ISuffixArray Index { get; }
}
