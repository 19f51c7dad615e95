namespace Succinct.Traversal;

/// <summary>
/// Collects strings that nearly pass, during the traversal that looks for those that do, so that an empty result needs no
/// second one. It ends at the first string that passes. Many threads use it at once.
/// </summary>
/// <remarks>
/// While it lasts, a traversal applies it in place of the task's test, and must not prune by that test's thresholds. This is
/// exact only for selections in which one string's fate does not depend on whether others pass, such as the closed patterns.
/// </remarks>
internal abstract class MissWatch : IFrequencyTest
{
    private volatile bool _hasEnded;

    public bool IsActive => !_hasEnded;

    /// <summary>Whether a whole traversal went by in which nothing passed.</summary>
    public bool IsComplete { get; private set; }

    /// <summary>It rises as nearer misses are seen, up to that of the task's test. So a value that was read earlier is still safe.</summary>
    public abstract int MinimumTotal { get; }

    /// <summary>Whether a string passes the task's test or is a miss worth keeping.</summary>
    public abstract bool Passes(ReadOnlySpan<int> frequencies);

    /// <summary>Takes a string that the selection keeps and that fails the task's test.</summary>
    /// <param name="edge">The string, on either strand.</param>
    /// <param name="frequencies">Its frequencies.</param>
    /// <param name="documents">Its packed documents, or nothing where its rows tell them.</param>
    public abstract void Add(in Edge edge, ReadOnlySpan<int> frequencies, ReadOnlySpan<byte> documents);

    public void FinishTraversal()
    {
        IsComplete |= IsActive;
        End();
    }

    protected void End() => _hasEnded = true;
}
