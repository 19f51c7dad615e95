namespace Succinct.Traversal;

/// <summary>
/// Collects closed patterns that fail, during the traversal that looks for those that pass, so that an empty result needs no
/// second one. It ends at the first string that passes. Many threads use it at once.
/// </summary>
/// <remarks>While it lasts, a traversal prunes by its minimum and not by the test's. It sees the same patterns under every selection.</remarks>
internal abstract class MissWatch
{
    private volatile bool _hasEnded;

    public bool IsActive => !_hasEnded;

    /// <summary>Whether a whole traversal went by in which nothing passed.</summary>
    public bool IsComplete { get; private set; }

    /// <summary>The fewest documents of a miss that could still be worth keeping. It never falls, so a value that was read earlier is still safe.</summary>
    public abstract int MinimumTotal { get; }

    /// <summary>Whether it will ask which documents hold a miss.</summary>
    public virtual bool NeedsDocuments => true;

    /// <summary>Whether a string that fails is worth keeping, if it is closed.</summary>
    public abstract bool Wants(ReadOnlySpan<int> frequencies);

    /// <summary>Takes a closed pattern that it wants.</summary>
    /// <param name="edge">The string, on either strand.</param>
    /// <param name="frequencies">Its frequencies.</param>
    /// <param name="documents">Its packed documents, or nothing where its rows tell them.</param>
    public abstract void Add(in Edge edge, ReadOnlySpan<int> frequencies, ReadOnlySpan<byte> documents);

    public void FinishTraversal()
    {
        IsComplete |= IsActive;
        End();
    }

    public void End() => _hasEnded = true;
}

/// <summary>What a string's frequencies make of it.</summary>
internal enum Fate
{
    Fails,

    /// <summary>It fails, and the <see cref="MissWatch"/> wants it.</summary>
    Misses,
    Passes,
}
