namespace Succinct.Traversal;

/// <summary>Decides from a string's frequencies whether it passes. Many threads call it at once.</summary>
internal interface IFrequencyTest
{
    /// <summary>A string in fewer documents than this cannot pass, so most nodes need no test. It is at least one.</summary>
    int MinimumTotal { get; }

    bool Passes(ReadOnlySpan<int> frequencies);

    /// <summary>False only if no string can pass whose frequencies are all at least these. It spares a traversal work.</summary>
    bool MayPassWithMore(ReadOnlySpan<int> frequencies) => true;
}
