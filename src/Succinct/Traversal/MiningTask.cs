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

    /// <summary>A string in fewer documents is of no use, even as a miss. It rises during a traversal, up to the test's minimum.</summary>
    public int MinimumTotal => Misses is { IsActive: true } watch ? Math.Min(watch.MinimumTotal, Test.MinimumTotal) : Test.MinimumTotal;

    /// <summary>Applies the test, and keeps the watch for misses informed.</summary>
    public Fate FateOf(ReadOnlySpan<int> frequencies)
    {
        bool passes = Test.Passes(frequencies);
        if (Misses is not { IsActive: true } watch)
        {
            return passes ? Fate.Passes : Fate.Fails;
        }

        if (passes)
        {
            watch.End();
            return Fate.Passes;
        }

        return watch.Wants(frequencies) ? Fate.Misses : Fate.Fails;
    }

    /// <summary>False where only the longest strings are wanted, and a longer one has been seen. Misses do not compete.</summary>
    public bool Admits(int total, int length) => Longest is null || total < Test.MinimumTotal || Longest.Admits(total, length);
}

/// <summary>A mining task with the suffix array that it runs on.</summary>
internal sealed record RowTask : MiningTask
{
    public RowTask(ISuffixArray index, MiningTask task)
        : base(task) => Index = index;

    public ISuffixArray Index { get; }
}
