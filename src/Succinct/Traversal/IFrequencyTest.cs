namespace Succinct.Traversal;

/// <summary>Decides from a string's frequencies whether it passes. Many threads call it at once.</summary>
internal interface IFrequencyTest
{
    /// <summary>No string in fewer documents than this passes, which spares most nodes the test. It is at least one.</summary>
    int MinimumTotal { get; }

    bool Passes(ReadOnlySpan<int> frequencies);
}
