namespace Succinct.Traversal;

/// <summary>
/// Collects strings that nearly pass, during the traversal that looks for those that do, so that an empty result needs no
/// second one. It ends at the first string that passes. Many threads use it at once.
/// </summary>
/// <remarks>
/// While it lasts, a traversal applies it in place of the task's test, and prunes by that test's thresholds only after a
/// call of <see cref="IgnoreBelow"/>. This is exact only for selections in which one string's fate does not depend on
/// whether others pass, such as the closed patterns.
/// </remarks>
internal abstract class MissWatch : IFrequencyTest
{
    private volatile bool _hasEnded;
    private int _ignoredBelow;

    public bool IsActive => !_hasEnded;

    /// <summary>Whether a whole traversal went by in which nothing passed, and no miss of interest was skipped.</summary>
    public bool IsComplete { get; private set; }

    /// <summary>It rises as nearer misses are seen, up to that of the task's test. So a value that was read earlier is still safe.</summary>
    public int MinimumTotal => Math.Max(_ignoredBelow, FewestOfInterest);

    /// <summary>The fewest documents of a miss that could still be worth keeping.</summary>
    protected abstract int FewestOfInterest { get; }

    /// <summary>Whether a string passes the task's test or is a miss worth keeping.</summary>
    public abstract bool Passes(ReadOnlySpan<int> frequencies);

    /// <summary>Whether a string fails the task's test.</summary>
    public abstract bool IsMiss(ReadOnlySpan<int> frequencies);

    /// <summary>Takes a miss that the selection keeps.</summary>
    /// <param name="edge">The string, on either strand.</param>
    /// <param name="frequencies">Its frequencies.</param>
    /// <param name="documents">Its packed documents, or nothing where its rows tell them.</param>
    public abstract void Add(in Edge edge, ReadOnlySpan<int> frequencies, ReadOnlySpan<byte> documents);

    /// <summary>Says, before a traversal starts, that it will skip the strings in fewer documents than this.</summary>
    public void IgnoreBelow(int total) => _ignoredBelow = total;

    public void FinishTraversal()
    {
        IsComplete |= IsActive && FewestOfInterest >= _ignoredBelow;
        End();
    }

    protected void End() => _hasEnded = true;
}
