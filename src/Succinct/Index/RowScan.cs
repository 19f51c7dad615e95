namespace Succinct.Index;

/// <summary>The nodes of the suffix tree that a traversal will judge, and how an index has chosen to supply their rows.</summary>
/// <param name="Shortest">Nodes of a smaller depth are not judged.</param>
/// <param name="Longest">A greater depth counts as this one.</param>
/// <param name="FewestRows">Nodes with fewer rows are not judged.</param>
internal readonly record struct RowScan(int Shortest, int Longest, int FewestRows)
{
    /// <summary>Whether spaced rows are probed first, so that the stretches without a wanted node are never decoded.</summary>
    public bool Probes { get; init; }

    /// <summary>Whether the wanted nodes are so shallow or so few that their depths are read from the text, with no LCP array.</summary>
    public bool ComparesText { get; init; }

    /// <summary>Every wanted node holds at least two of any rows that lie this far apart.</summary>
    public int ProbeSpacing => FewestRows / 2;
}
